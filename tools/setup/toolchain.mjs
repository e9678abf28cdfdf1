import { execFileSync, spawnSync } from "node:child_process"
import { mkdirSync, rmSync, symlinkSync } from "node:fs"
import { delimiter, dirname, join, resolve } from "node:path"

export const root = resolve(import.meta.dirname, "../..")

const local = join(root, ".local/toolchain")
const bin = join(local, "bin")

// The `node` package only fetches one of these, in an install script that npm may refuse to run.
const isAppleSilicon = process.platform === "darwin" && process.arch === "arm64"
export const nodePackage = `${isAppleSilicon ? "node-bin" : "node"}-${process.platform}-${process.arch}`

const tools = {
  node: { name: nodePackage, version: "24.21.0", program: "bin/node", willDo: (major) => major >= 24 },
  pnpm: { name: "pnpm", version: "10.34.10", program: "bin/pnpm.cjs", willDo: (major) => major === 10 },
}

const majorVersion = (command, env) => {
  // A Corepack shim would otherwise stop to download pnpm.
  const options = { env: { ...env, COREPACK_ENABLE_NETWORK: "0" }, cwd: root, encoding: "utf8", timeout: 30_000 }
  return Number(/^v?(\d+)\./.exec(spawnSync(command, ["--version"], options).stdout ?? "")?.[1])
}

const install = (command) => {
  const { name, version, program } = tools[command]
  const prefix = join(local, command)
  console.error(`Installing ${command} ${version} in .local/`)
  for (const path of [prefix, join(bin, command)]) rmSync(path, { recursive: true, force: true })
  for (const path of [prefix, bin]) mkdirSync(path, { recursive: true })
  const flags = ["--global=false", "--no-save", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]
  execFileSync("npm", ["install", "--prefix", prefix, ...flags, `${name}@${version}`], { stdio: ["ignore", 2, 2] })
  // The link comes last, so an install that was cut short is done again.
  symlinkSync(join("..", command, "node_modules", name, program), join(bin, command))
}

/**
 * An environment whose PATH has these tools, installed from npm where the machine's won't do.
 * @param {ReadonlyArray<keyof typeof tools>} commands
 */
export const toolchain = (commands) => {
  const path = [bin, join(root, "node_modules/.bin"), process.env.PATH, dirname(process.execPath)]
  const env = { ...process.env, PATH: path.join(delimiter) }
  for (const command of commands) if (!tools[command].willDo(majorVersion(command, env))) install(command)
  return env
}
