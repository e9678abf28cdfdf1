import { execFileSync } from "node:child_process"
import { existsSync } from "node:fs"

/** Installs Debian packages, unless the programs that they bring are there. */
export const ensureInstalled = (programs: ReadonlyArray<string>, packages: ReadonlyArray<string>): void => {
  const missing = programs.find((program) => !existsSync(program))
  if (!missing) return
  const install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", ...packages]
  const asRoot = [...(process.getuid?.() === 0 ? [] : ["sudo", "-n"]), "env", "DEBIAN_FRONTEND=noninteractive"]
  try {
    for (const command of [["apt-get", "update", "-qq"], install]) {
      execFileSync(asRoot[0]!, [...asRoot.slice(1), ...command], { stdio: ["ignore", 2, 2] })
    }
  } catch (cause) {
    throw new Error(`${missing} is missing and couldn't be installed. As root, run: ${install.join(" ")}`, { cause })
  }
}
