import { existsSync, readFileSync } from "node:fs"
import { defineConfig } from "tsup"

// tools/build.ts runs this in each package's folder, whose manifest names the entries, or in the root.
const manifest = JSON.parse(readFileSync("package.json", "utf8")) as { exports: object; bin?: object }
const isRoot = existsSync("pnpm-workspace.yaml")
const src = isRoot ? "packages/pgbarge/src" : "src"

const entries: Record<string, Record<string, string>> = {
  ".": { index: `${src}/index.ts` },
  "./internal": { internal: `${src}/internal.ts` },
  "./contracts": { contracts: `${src}/contracts/index.ts` },
}
const library: Record<string, string> = Object.assign({}, ...Object.keys(manifest.exports).map((path) => entries[path]))

export default defineConfig({
  entry: manifest.bin ? { ...library, bin: `${src}/bin.ts` } : library,
  format: "esm",
  target: "node20",
  splitting: true,
  removeNodeProtocol: false,
  // The `paths` of the root's tsconfig.json bundle the sibling packages in, which only the root's own build wants.
  tsconfig: isRoot ? "tsconfig.json" : "../../tsconfig.base.json",
  dts: process.env.PGBARGE_BUILD_TYPES === "false" ? false : { entry: library },
})
