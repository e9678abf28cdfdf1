import { execFile } from "node:child_process"
import { rmSync } from "node:fs"
import { join } from "node:path"
import { promisify } from "node:util"
import { makeScratchFolder } from "./server-user.ts"

/** Installs conda-forge's packages in a folder that goes when this process ends. micromamba keeps the downloads. */
export const installFromCondaForge = async (...packages: ReadonlyArray<string>): Promise<string> => {
  const folder = makeScratchFolder("conda")
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }))
  const prefix = join(folder, "installed")
  const args = ["create", "--yes", "--quiet", "--prefix", prefix, "--override-channels", "--channel", "conda-forge"]
  try {
    await promisify(execFile)("micromamba", [...args, ...packages], { timeout: 300_000 })
  } catch (cause) {
    const isMissing = (cause as NodeJS.ErrnoException).code === "ENOENT"
    const remedy = isMissing ? "Install micromamba, and put it on the PATH." : "micromamba's own message follows."
    throw new Error(`Can't install ${packages.join(" and ")} from conda-forge. ${remedy}`, { cause })
  }
  return prefix
}
