import * as Pg from "@pgbarge/pg"
import { expect, test } from "vitest"
import { eventually, loadingInto, range } from "../faults/loading.ts"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"
import { contentOf, loadByOracle } from "../support/oracle.ts"
import { citusCatalog, citusStandIn } from "../support/stand-ins/citus.ts"

const db = await databaseForFile()
await db.query(citusCatalog)
const { newTable, open, idsIn, onInsert } = loadingInto(db)
const database = citusStandIn(Pg.layer(db.url))

const distributed = async (columns) => {
  const table = await newTable(columns)
  await db.query(`INSERT INTO pg_dist_partition VALUES ('${table}')`)
  return table
}

test.each([
  ["update", ["id"]],
  ["nothing", ["id"]],
  ["error", ["id"]],
  ["error", []],
])("a refusal with no code fails no load in the mode %s with the key %j", async (onConflict, key) => {
  const columns = `id int ${key.length > 0 ? "PRIMARY KEY" : ""}, n int CHECK (n > 0), note varchar(3)`
  const [table, twin] = [await distributed(columns), await newTable(columns)]
  await db.query(`INSERT INTO ${table} VALUES (7, 1); INSERT INTO ${twin} VALUES (7, 1)`)
  const rows = range(1, 30).map((id) => ({ id, n: id === 12 ? -1 : id, note: id === 25 ? "long" : "ok" }))
  const expected = await loadByOracle(db.url, twin, rows, { key, onConflict })
  const { rejects, skipped } = await load(db, { database, table, onConflict, batchSize: 10, maxErrorRecords: 9 }, rows)
  expect(await contentOf(db, table)).toEqual(await contentOf(db, twin))
  expect(rejects.map(({ position }) => position)).toEqual(expected.rejected)
  expect(skipped).toBe(expected.skipped)
  expect(rejects.slice(-2).map(({ code }) => code)).toEqual(["23514", "22001"])
})

test("versions of a hot key are counted with no correlated subquery", async () => {
  const table = await distributed("id int PRIMARY KEY, v int")
  await db.query(`INSERT INTO ${table} VALUES (1, 3)`)
  const rows = range(1, 8).map((v) => ({ id: 1, v }))
  expect(await load(db, { database, table, versionColumn: "v" }, rows)).toMatchObject({ loaded: 6, skipped: 2 })
  expect(await contentOf(db, table)).toEqual(["(1,8)"])
})

test("a delete waits for a commit that a worker has yet to finish", async () => {
  const table = await distributed("id int PRIMARY KEY")
  await db.query(
    "INSERT INTO pg_dist_transaction (gid) VALUES ('citus_1'); INSERT INTO worker_prepared VALUES ('citus_1')",
  )
  const loader = await open(table, { database })
  await loader.delete([{ id: 1 }])
  const ended = loader.shutdown()
  await eventually(() => expect(loader.progress.retrying).toMatch(/yet to finish an earlier commit/))
  await db.query(`INSERT INTO ${table} VALUES (1), (2); DELETE FROM worker_prepared`)
  expect([(await ended).deleted, await idsIn(table)]).toEqual([1, [2]])
})

test("a worker that is lost with no code is waited for", async () => {
  const table = await distributed("id int")
  await db.query(`CREATE SEQUENCE ${table}_tries`)
  await onInsert(
    table,
    `IF nextval('${table}_tries') < 4 THEN RAISE 'SSL SYSCALL error: EOF detected' USING errcode = 'XX000'; END IF`,
  )
  const loader = await open(table, { database })
  await loader.insert([{ id: 1 }])
  await loader.shutdown()
  expect([loader.progress.retries, await idsIn(table)]).toEqual([3, [1]])
})
