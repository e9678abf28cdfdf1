// Runs publint and Are The Types Wrong on what `npm run pack` wrote.
import { spawnSync } from "node:child_process"
import { join } from "node:path"
import { packages, root, tarballOf } from "../workspace.ts"

const linters = [
  ["publint", "--strict"],
  // `require` of an ES module works on the Node versions that we support.
  ["attw", "--profile", "esm-only", "--no-definitely-typed"],
] as const

for (const entry of packages()) {
  for (const [linter, ...flags] of linters) {
    const program = join(root, "tools/node_modules/.bin", linter)
    const { status, stdout, stderr, error } = spawnSync(program, [tarballOf(entry), ...flags], { encoding: "utf8" })
    console.log(`${linter} ${entry.manifest.name}: ${status === 0 ? "ok" : `failed\n${error ?? stdout + stderr}`}`)
    if (status !== 0) process.exitCode = 1
  }
}
