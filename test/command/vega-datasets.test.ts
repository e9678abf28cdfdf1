import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { commandForFile } from "./command.ts"

const { db, pgbarge } = await commandForFile()
const folder = join(import.meta.dirname, "../../tools/node_modules/vega-datasets/data")
const names = readdirSync(folder).filter((name) => /\.[ct]sv$/.test(name))

/** RFC 4180 in a regular expression, which shares nothing with the product's reader. */
const parse = (text: string, delimiter: string) => {
  const rows: Array<Array<string | null>> = [[]]
  const field = new RegExp(`(?:"((?:[^"]|"")*)"|([^${delimiter}\\r\\n]*))(${delimiter}|\\r?\\n)`, "gy")
  for (const [, quoted, bare, end] of text
    .replace(/^\uFEFF/, "")
    .replace(/[\r\n]*$/, "\n")
    .matchAll(field)) {
    rows.at(-1)!.push(quoted?.replaceAll('""', '"') ?? (bare || null))
    if (end !== delimiter) rows.push([])
  }
  return rows.slice(0, -1)
}

test("the package has the files", () => expect(names).toContain("zipcodes.csv"))

test.each(names)("%s loads with --create, and the server reads the same values in it", async (name) => {
  const table = `"${name}"`
  expect(await pgbarge(["load", join(folder, name), "-t", table, "--create"])).toMatchObject({ code: 0 })
  const [header, ...rows] = parse(readFileSync(join(folder, name), "utf8"), name.endsWith(".tsv") ? "\t" : ",")
  const columns = await db.query(
    "SELECT attname AS name, atttypid::regtype::text AS type FROM pg_attribute WHERE attrelid = $1::regclass AND attnum > 0 ORDER BY attnum",
    [table],
  )
  expect(columns.map((column) => column.name)).toEqual(header)

  const withLeadingZeros = columns.filter((_, index) => rows.some((row) => /^0\d+$/.test(row[index] ?? "")))
  expect(withLeadingZeros.filter(({ type }) => type !== "text")).toEqual([])

  const values = columns.map(({ type }, index) => `(cells ->> ${index})::${type}`)
  const source = `SELECT ROW(${values})::text FROM jsonb_array_elements($1) cells`
  const missing = await db.query(`${source} EXCEPT ALL SELECT ROW(t.*)::text FROM ${table} t LIMIT 3`, [
    JSON.stringify(rows),
  ])
  expect(missing).toEqual([])
  expect(await db.query(`SELECT count(*)::int FROM ${table}`)).toEqual([{ count: rows.length }])
})
