// node tools/build.ts [--js] [--root] [PACKAGE…]
//   --js     leaves out the declarations, which take most of the time
//   --root   builds the root's dist/ instead: all of pgbarge in one bundle, for installs from git
import { spawnSync } from "node:child_process"
import { createHash } from "node:crypto"
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { packages, root, withDependencies } from "./workspace.ts"

const { values, positionals } = parseArgs({
  options: { js: { type: "boolean" }, root: { type: "boolean" } },
  allowPositionals: true,
})

const fingerprint = (name: string): string => {
  const sources = withDependencies(name).map(({ id }) => `packages/${id}/{package.json,src/**/*.*}`)
  const hash = createHash("sha256")
  for (const file of globSync([...sources, "pnpm-lock.yaml", "tsup.config.ts", "tsconfig*.json"], {
    cwd: root,
  }).sort()) {
    hash.update(file).update(readFileSync(join(root, file)))
  }
  return hash.digest("hex")
}

const built: Array<string> = []

const build = (id: string, name: string, directory: string): void => {
  const stamps = join(root, "node_modules/.cache/pgbarge")
  const stamp = join(stamps, id)
  const entry = join(directory, "dist/index.js")
  const inputs = fingerprint(name)
  const state = (): string => `${inputs} ${statSync(entry, { throwIfNoEntry: false })?.mtimeMs}`
  const hasTypesIfWanted = values.js || existsSync(join(directory, "dist/index.d.ts"))
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === state() && hasTypesIfWanted) return

  rmSync(join(directory, "dist"), { recursive: true, force: true })
  const tsup = [join(root, "node_modules/tsup/dist/cli-default.js"), "--config", join(root, "tsup.config.ts")]
  const env = { ...process.env, PGBARGE_BUILD_TYPES: String(!values.js) }
  const { status, stdout, stderr } = spawnSync(process.execPath, tsup, { cwd: directory, env, encoding: "utf8" })
  if (status !== 0) {
    console.error(`${stdout}${stderr}Can't build ${name}`)
    process.exitCode = 1
    return
  }
  built.push(id)
  mkdirSync(stamps, { recursive: true })
  writeFileSync(stamp, state())
}

const ids = packages().map(({ id }) => id)
const unknown = positionals.find((id) => !ids.includes(id))
if (unknown) {
  console.error(`There is no package "${unknown}". Choose from: ${ids.join(", ")}.`)
  process.exit(2)
}
if (values.root) build("root", "pgbarge", root)
else {
  for (const { id, manifest, directory } of packages()) {
    if (positionals.length === 0 || positionals.includes(id)) build(id, manifest.name, directory)
  }
}
if (built.length > 0) console.error(`Built ${built.join(", ")}`)
