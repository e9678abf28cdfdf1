// node tools/release/public-api.ts [--write]
// Keeps packages/*/api.txt equal to the built declarations.
import { join } from "node:path"
import { apiOf, promised } from "./api-listing.ts"
import { syncFile } from "./generated-file.ts"

const remedy = "If the change is meant, run `npm run sync` and add a changeset."
for (const entry of promised) syncFile(join(entry.directory, "api.txt"), apiOf(entry), remedy)
