// node tools/setup/run.mjs COMMAND [ARGUMENT…]
// Runs a command with Node 24, pnpm 10 and the locked dependencies in place. It needs only Node 20 and npm itself.
import { execFileSync, spawn } from "node:child_process"
import { createHash } from "node:crypto"
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { constants } from "node:os"
import { join } from "node:path"
import { root } from "./installers.mjs"
import { toolchain } from "./toolchain.mjs"

const installDependencies = (env) => {
  const folders = [".", "test", "tools", ...readdirSync(join(root, "packages")).map((name) => `packages/${name}`)]
  const inputs = ["pnpm-lock.yaml", "pnpm-workspace.yaml", ...folders.map((folder) => `${folder}/package.json`)]
  const hash = createHash("sha256").update(root)
  for (const file of inputs.map((path) => join(root, path)).filter(existsSync)) hash.update(readFileSync(file))
  const fingerprint = hash.digest("hex")
  const stamp = join(root, "node_modules/.pgbarge-installed")
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint) return

  console.error("Installing dependencies")
  const flags = [
    "--frozen-lockfile",
    "--prod=false",
    "--config.confirm-modules-purge=false",
    "--config.update-notifier=false",
  ]
  execFileSync("pnpm", ["install", ...flags, "--reporter=append-only"], { cwd: root, env, encoding: "utf8" })
  writeFileSync(stamp, fingerprint)
}

const setUp = () => {
  try {
    const env = toolchain(["node", "pnpm"])
    installDependencies(env)
    return env
  } catch (error) {
    console.error(`${error.stdout ?? ""}The set-up failed. ${error.message}`)
    process.exit(1)
  }
}

const [command, ...args] = process.argv.slice(2)
const child = spawn(command, args, { cwd: root, env: setUp(), stdio: "inherit" })
// The terminal sends Ctrl-C to the child as well, and a second one would read as "stop at once".
process.on("SIGINT", () => {})
process.on("SIGTERM", () => child.kill("SIGTERM"))
child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]))
