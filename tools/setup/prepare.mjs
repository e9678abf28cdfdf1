// npm runs this when it installs pgbarge from a git address, in a clone where it has installed the root's dependencies.
import { spawnSync } from "node:child_process"
import { root } from "./installers.mjs"
import { toolchain } from "./toolchain.mjs"

// pnpm runs it too, when it installs the workspace, which has no use for the bundle.
if (!process.env.npm_config_user_agent?.startsWith("pnpm/")) {
  const options = { cwd: root, env: toolchain(["node"]), stdio: ["ignore", 2, 2] }
  process.exit(spawnSync("node", ["tools/build.ts", "--root"], options).status ?? 1)
}
