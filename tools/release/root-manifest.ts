// node tools/release/root-manifest.ts [--write]
// An install from git gets the root's manifest and one bundle of pgbarge with our packages in it. So the root must
// depend on whatever those packages do, and have their @types to build the declarations.
// It has that package's name too, which is why test/ and tools/ link to packages/pgbarge by its path.
import { join } from "node:path"
import { type Manifest, readManifest, root, withDependencies } from "../workspace.ts"
import { syncFile } from "./generated-file.ts"

const bundled = withDependencies("pgbarge").map(({ manifest }) => manifest)
const ours = new Set(bundled.map(({ name }) => name))
const pgbarge = bundled.at(-1) as Manifest & { readonly description: string; readonly bin: object }
const current = readManifest(root)

const sorted = (entries: ReadonlyArray<readonly [string, string]>): Record<string, string> =>
  Object.fromEntries(Object.entries(Object.fromEntries(entries)).sort(([a], [b]) => (a < b ? -1 : 1)))

const collect = (pick: (manifest: Manifest) => Manifest["dependencies"]): Array<[string, string]> =>
  bundled.flatMap((manifest) => Object.entries(pick(manifest) ?? {})).filter(([name]) => !ours.has(name))

const needed = collect((manifest) => manifest.dependencies)
const clash = needed.find(([name, range]) => needed.some((other) => other[0] === name && other[1] !== range))
if (clash) throw new Error(`The packages ask for different ranges of ${clash[0]}; a user's tree must hold one copy.`)

// A driver is its adapter's peer, and pgbarge's own dependency, which wins.
const dependencies = sorted([...collect((manifest) => manifest.peerDependencies), ...needed])
const types = collect((manifest) => manifest.devDependencies).filter(([name]) => name.startsWith("@types/"))
const devDependencies = sorted([
  ...types.filter(([name]) => !dependencies[name]),
  ...Object.entries(current.devDependencies ?? {}),
])

const { version, description, bin, exports } = pgbarge
const wanted = { ...current, version, description, bin, exports, dependencies, devDependencies }
syncFile(join(root, "package.json"), `${JSON.stringify(wanted, null, 2)}\n`, "Run `npm run sync`.")
