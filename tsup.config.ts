import { readFileSync } from "node:fs"
import { defineConfig } from "tsup"

// Runs in one package's folder, whose manifest names the entries. tools/build.ts runs it in each.
const manifest = JSON.parse(readFileSync("package.json", "utf8")) as { exports: object; bin?: object }

const sources: Record<string, Record<string, string>> = {
  ".": { index: "src/index.ts" },
  "./internal": { internal: "src/internal.ts" },
  "./contracts": { contracts: "src/contracts/index.ts" },
}
const library: Record<string, string> = Object.assign({}, ...Object.keys(manifest.exports).map((path) => sources[path]))

export default defineConfig({
  entry: manifest.bin ? { ...library, bin: "src/bin.ts" } : library,
  format: "esm",
  target: "node20",
  splitting: true,
  removeNodeProtocol: false,
  clean: true,
  // Not the root's tsconfig.json: its `paths` would bundle each sibling package into this one.
  tsconfig: "../../tsconfig.base.json",
  dts: process.env.PGBARGE_BUILD_TYPES === "false" ? false : { entry: library },
})
