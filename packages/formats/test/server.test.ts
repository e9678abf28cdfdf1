import { createLoader } from "pgbarge"
import { expect, test } from "vitest"
import { databaseForFile } from "../../../test/support/database.ts"
import { inferColumns, openReader } from "../src/index.ts"
import { file } from "./reading.ts"

const db = await databaseForFile()
const typeNames = { bigint: "int8", boolean: "bool" }

const createAndLoad = async (table, input) => {
  const create = await inferColumns([input])
  const columns = create.map(({ name, type }) => ({ name, type: typeNames[type] ?? type }))
  const loader = await createLoader({ database: db.url, storage: "none", table, create })
  for await (const batch of (await openReader(input, { columns })).batches()) await loader.insertBatch(batch)
  await loader.shutdown()
  return (await db.query(`SELECT t::text FROM ${table} t ORDER BY id`)).map((row) => row.t)
}

test("the server takes what a spreadsheet's values are rewritten to", async () => {
  const content =
    'id;sum;ok;day;at;zip\n1;1.234;yes;03/04/2026;31.12.2026 1:05 PM;007\n2;-1.234,50;no;Dec 31, 2026;;""\n3;;;13/04/26;;\n'
  expect(await createAndLoad("sheet", file(content))).toEqual([
    '(1,1234,t,2026-04-03,"2026-12-31 13:05:00",007)',
    '(2,-1234.50,f,2026-12-31,,"")',
    "(3,,,2026-04-13,,)",
  ])
})

test("JSON's numbers and strings arrive exact", async () => {
  const content = '{"id":9007199254740993,"n":0.10000000000000000001,"doc":[1.10]}\n{"id":1,"doc":"12"}\n'
  expect(await createAndLoad("docs", file(content, "in.jsonl"))).toEqual([
    '(1,,"""12""")',
    "(9007199254740993,0.10000000000000000001,[1.10])",
  ])
})
