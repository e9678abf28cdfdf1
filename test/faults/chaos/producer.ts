// node producer.ts SETTINGS: loads a JSON Lines file through the built library, from wherever the load stands.
import { readFileSync } from "node:fs"
import { createLoader } from "../../../packages/pgbarge/dist/index.js"

const { file, resumeBy, skew = 0, ...options } = JSON.parse(process.argv[2])
const rows = readFileSync(file, "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line))
const loader = await createLoader({ ...options, maxErrorRecords: Number.POSITIVE_INFINITY, log: () => {} })

if (resumeBy === "offset") {
  // `skew` is a deliberate mistake, to show that the harness sees one.
  await loader.insert(rows.slice(loader.offset === 0 ? 0 : loader.offset + skew))
} else {
  const pageSize = 37
  for (let page = loader.cursor?.nextPage ?? 0; page * pageSize < rows.length; page++) {
    await loader.insert(rows.slice(page * pageSize, (page + 1) * pageSize), { cursor: { nextPage: page + 1 } })
  }
}
console.log(JSON.stringify(await loader.shutdown()))
