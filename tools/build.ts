// node tools/build.ts [--js] [PACKAGE…]    --js leaves out the declarations, which take most of the time.
import { spawnSync } from "node:child_process"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { packages, root } from "./workspace.ts"

const { values, positionals } = parseArgs({ options: { js: { type: "boolean" } }, allowPositionals: true })
const all = packages()
const unknown = positionals.find((name) => !all.some(({ id }) => id === name))
if (unknown) {
  console.error(`There is no package "${unknown}". Choose from: ${all.map(({ id }) => id).join(", ")}.`)
  process.exit(2)
}

const tsup = join(root, "node_modules/tsup/dist/cli-default.js")
for (const { id, directory } of all) {
  if (positionals.length > 0 && !positionals.includes(id)) continue
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsup, "--config", join(root, "tsup.config.ts")], {
    cwd: directory,
    env: { ...process.env, PGBARGE_BUILD_TYPES: String(!values.js) },
    encoding: "utf8",
  })
  console.error(status === 0 ? `Built ${id}` : `${stdout}${stderr}Can't build ${id}`)
  if (status !== 0) process.exitCode = 1
}
