import { readFileSync } from "node:fs"
import { basename, join } from "node:path"
import * as S3 from "@pgbarge/s3"
import { expect, test } from "vitest"
import { open as openScoped, run } from "../storage/open.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForTest } from "../support/database.ts"
import { contentOf, loadByOracle } from "../support/oracle.ts"
import { routesTo } from "../support/routes.ts"
import { failureOf, loadingInto } from "./loading.ts"

const fixture = (name) => readFileSync(join(import.meta.dirname, "../fixtures/format-1", name))
const input = JSON.parse(fixture("input.json"))

/** A database and a bucket as the fixture's load of that name left them. */
const restore = async (table) => {
  const [db, bucket] = [await databaseForTest(), await createBucket()]
  await db.query(`${fixture("checkpoint.sql")}`.replaceAll("format-1", bucket.name))
  const settings = { ...bucket.settings, prefix: "loads" }
  const store = await openScoped(S3.make(settings))
  const stored = "SELECT s3_key FROM relyt_sys.pgbarge_file WHERE process_id = $1 AND manifest IS NOT NULL"
  for (const { s3_key } of await db.query(stored, [table]))
    await run(store.put(s3_key, [fixture(`objects/${basename(s3_key)}`)]))
  for (const [name, rows] of Object.entries({ [table]: input.slice(0, 3), expected: input })) {
    await db.query(`${fixture("table.sql")}`.replace(":table", name))
    await loadByOracle(db.url, name, rows, { key: ["id"], onConflict: "update" })
  }
  return { db, bucket, routes: await routesTo(db, { ...bucket, settings }) }
}

test.each([
  ["pgcopy", "file_fdw on pg"],
  ["pgcopy", "copy on postgres.js"],
  ["csv", "aws_s3 on pg"],
  ["csv", "copy on pg"],
])("an interrupted load of format 1, staged as %s, is resumed by %s", async (table, route) => {
  const { db, bucket, routes } = await restore(table)
  const rejects = []
  const options = { inputFingerprint: "input-1", maxErrorRecords: 3, onReject: (reject) => rejects.push(reject) }
  const loader = await loadingInto(db).open(table, { ...routes[route], ...options })
  expect(loader.cursor).toEqual({ page: 3 })
  expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", read: 9, loaded: 6, rejected: 3, files: 3 })
  expect(await contentOf(db, table)).toEqual(await contentOf(db, "expected"))
  expect(rejects).toMatchObject([
    { position: 5, source: "input.json", line: 6, column: "small", row: { id: "5", small: "-5" } },
    { position: 8, source: "input.json", line: 9, column: "whole", row: { id: "8", whole: "many" } },
  ])
  expect(await bucket.keys()).toEqual([])
})

test("a newer format is refused by its number, and nothing is touched", async () => {
  const { db, bucket, routes } = await restore("pgcopy")
  await db.query("INSERT INTO relyt_sys.pgbarge_format VALUES (99)")
  const before = await contentOf(db, "relyt_sys.pgbarge_load")
  for (const processId of ["pgcopy", "a new load"]) {
    const error = await failureOf(loadingInto(db).open("pgcopy", { ...routes["copy on pg"], processId }))
    expect(error).toMatchObject({ reason: "Unsupported", message: expect.stringMatching(/format 99.*Upgrade pgbarge/) })
  }
  expect(await contentOf(db, "relyt_sys.pgbarge_load")).toEqual(before)
  expect(await bucket.keys()).toHaveLength(2)
})
