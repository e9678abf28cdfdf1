import { spawnSync } from "node:child_process"
import { mkdirSync, rmSync, symlinkSync } from "node:fs"
import { delimiter, dirname, join } from "node:path"
import { fromBestSource, fromCondaForge, fromNpm, root, toolsFolder } from "./installers.mjs"

const bin = join(toolsFolder, "bin")

// The `node` package only fetches one of these, in an install script that npm may refuse to run.
const isAppleSilicon = process.platform === "darwin" && process.arch === "arm64"
export const nodePackage = `${isAppleSilicon ? "node-bin" : "node"}-${process.platform}-${process.arch}`

const tools = {
  node: {
    // As Vitest and tsup ask, and the tools' own `await using`.
    willDo: (major, minor) => (major === 24 && minor >= 11) || major >= 26,
    install: () =>
      fromBestSource({
        // The one on the PATH has been tried.
        machine: () => undefined,
        "conda-forge": () => join(fromCondaForge(["nodejs=24"]), "bin/node"),
        npm: () => join(fromNpm(nodePackage, "24.21.0"), "bin/node"),
      }),
  },
  // npm is where its makers publish it.
  pnpm: { willDo: (major) => major === 10, install: () => join(fromNpm("pnpm", "10.34.10"), "bin/pnpm.cjs") },
}

const versionOf = (command, env) => {
  // A Corepack shim would otherwise stop to download pnpm.
  const options = { env: { ...env, COREPACK_ENABLE_NETWORK: "0" }, cwd: root, encoding: "utf8", timeout: 30_000 }
  const [, ...numbers] = /^v?(\d+)\.(\d+)/.exec(spawnSync(command, ["--version"], options).stdout ?? "") ?? []
  return numbers.map(Number)
}

/**
 * An environment whose PATH has these tools, installed where the machine's won't do.
 * @param {ReadonlyArray<keyof typeof tools>} commands
 */
export const toolchain = (commands) => {
  const path = [bin, join(root, "node_modules/.bin"), process.env.PATH, dirname(process.execPath)]
  const env = { ...process.env, PATH: path.join(delimiter) }
  for (const command of commands) {
    if (tools[command].willDo(...versionOf(command, env))) continue
    const program = tools[command].install()
    mkdirSync(bin, { recursive: true })
    rmSync(join(bin, command), { force: true })
    symlinkSync(program, join(bin, command))
  }
  return env
}
