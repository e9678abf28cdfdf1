import { setTimeout as sleep } from "node:timers/promises"
import { limits } from "@pgbarge/core"
import * as S3 from "@pgbarge/s3"
import pg from "pg"
import { expect, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { eventually, failureOf, loadingInto, range, rows } from "./loading.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, checkpointOf, lock, waitingFor } = loadingInto(db)

test("a trickle arrives with no flush, from calls and from a source that goes quiet", async () => {
  const table = await newTable()
  const loader = await open(table, { flushIntervalMs: 30, storage: S3.layer((await createBucket()).settings) })
  const arrival = (id) => eventually(async () => expect(await idsIn(table)).toEqual(range(1, id)))
  for (const id of [1, 2]) {
    await loader.insert([{ id }])
    await arrival(id)
  }
  async function* source() {
    for (const id of [3, 4]) {
      yield { id }
      await arrival(id)
    }
  }
  await loader.insert(source())
  await eventually(async () =>
    expect(await checkpointOf(table)).toMatchObject({ status: "RUNNING", files_imported: 4 }),
  )
})

test("insert stops reading its source while the pipeline is full", async () => {
  const table = await newTable()
  const loader = await open(table, { concurrency: 2 })
  const unlock = await lock(table)
  let taken = 0
  function* source() {
    while (taken < 200) yield { id: ++taken }
  }
  const inserted = loader.insert(source())
  await eventually(async () => expect(await waitingFor(table)).toBe(2))
  await sleep(200)
  expect(taken).toBe(30)
  expect(loader.progress).toMatchObject({ read: 0, pending: 30 })
  await unlock()
  await inserted
  await loader.flush()
  expect(await idsIn(table)).toEqual(range(1, 200))
})

test("wide rows cut files by bytes, rejected ones too", async () => {
  const table = await newTable("id int, body text")
  const loader = await open(table, { batchSize: 1000, maxErrorRecords: 20 })
  const body = "x".repeat(2 ** 20)
  await loader.insert([...range(1, 20), ...Array(20).fill("bad")].map((id) => ({ id, body })))
  expect(await loader.shutdown()).toMatchObject({ loaded: 20, rejected: 20 })
  const sizes = (await checkpointOf(table)).file_details.map((file) => file.num_records)
  expect(Math.max(...sizes)).toBe(16)
})

test("a row past the limit of size or nesting is rejected, and one within them loads", async () => {
  const table = await newTable("id int, body text, doc jsonb")
  const nested = (depth) => range(2, depth).reduce((inner) => [inner], [])
  const cycle = []
  cycle.push(cycle)
  const rejects = []
  const loader = await open(table, { maxErrorRecords: 4, onReject: (reject) => rejects.push(reject) })
  await loader.insert([
    { id: 1, doc: nested(limits.nesting) },
    { id: 2, doc: nested(limits.nesting + 1) },
    { id: 3, doc: nested(200_000) },
    { id: 4, doc: cycle },
    { id: 5, body: "x".repeat(limits.rowBytes + 1) },
    { id: 6, body: "x".repeat(limits.rowBytes - 100) },
  ])
  await loader.shutdown()
  expect(await db.query(`SELECT id, octet_length(body) AS size FROM ${table} ORDER BY id`)).toEqual([
    { id: 1, size: null },
    { id: 6, size: limits.rowBytes - 100 },
  ])
  const tooDeep = { column: "doc", reason: expect.stringContaining("more than 1000 levels") }
  expect(rejects).toMatchObject([tooDeep, tooDeep, tooDeep, { reason: expect.stringContaining("larger than 64 MiB") }])
  expect(JSON.stringify(rejects).length).toBeLessThan(100_000)
})

test.each(["insert", "flush", "shutdown"])("a failure in the background reaches the next %s", async (call) => {
  const table = await newTable()
  const loader = await open(table)
  await db.query(`DROP TABLE ${table}`)
  await loader.insert(rows(1, 10))
  await eventually(async () => expect((await checkpointOf(table)).status).toBe("FAILED"))
  const error = await failureOf(loader[call](rows(11, 11)))
  expect(error).toMatchObject({ reason: "Database", message: expect.stringContaining(table) })
  expect(await checkpointOf(table)).toMatchObject({ status: "FAILED", error_message: error.message })
})

test("a batch writes its other rows while an earlier one, with which it shares a key, is open", async () => {
  await db.query("CREATE SEQUENCE reached")
  const table = await newTable("id int PRIMARY KEY, batch int, CHECK (id <> 15 OR nextval('reached') > 0)")
  await using blocker = new AsyncDisposableStack()
  const client = blocker.adopt(new pg.Client(db.url), (each) => each.end())
  await client.connect()
  await client.query(`BEGIN; INSERT INTO ${table} VALUES (1)`)
  const loader = await open(table, { deleteWhen: { property: "op", equals: "D" } })
  await loader.insert(range(1, 10).map((id) => ({ id, batch: 1 })))
  await loader.insert([{ id: 9, op: "D" }, ...range(10, 18).map((id) => ({ id, batch: 2 }))])
  await eventually(async () => expect(await db.query("SELECT is_called FROM reached")).toEqual([{ is_called: true }]))
  await client.query("ROLLBACK")
  expect(await loader.shutdown()).toMatchObject({ loaded: 20, deleted: 1 })
  expect(await db.query(`SELECT id, batch FROM ${table} ORDER BY id`)).toEqual([
    ...range(1, 8).map((id) => ({ id, batch: 1 })),
    ...range(10, 18).map((id) => ({ id, batch: 2 })),
  ])
})
