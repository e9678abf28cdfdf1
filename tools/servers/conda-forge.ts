import { mkdirSync } from "node:fs"
import { fromCondaForge, toolsFolder } from "../setup/installers.mjs"
import { serverUserCanReach } from "./server-user.ts"

/** Installs conda-forge's packages, once, where the server's user can run them. Gives the folder that holds `bin`. */
export const installFromCondaForge = (...packages: ReadonlyArray<string>): string => {
  mkdirSync(toolsFolder, { recursive: true })
  // They know their own place, so no copy would serve for a checkout under /root.
  return fromCondaForge(packages, serverUserCanReach(toolsFolder) ? toolsFolder : "/var/cache/pgbarge")
}
