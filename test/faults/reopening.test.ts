import { resumeLoad } from "@pgbarge/core"
import { portsOf } from "@pgbarge/core/internal"
import * as Pg from "@pgbarge/pg"
import * as S3 from "@pgbarge/s3"
import * as Effect from "effect/Effect"
import { describe, expect, test } from "vitest"
import { open as openScoped, run } from "../storage/open.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { routesTo } from "../support/routes.ts"
import { eventually, failureOf, loadingInto, range, rows } from "./loading.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, checkpointOf, lock, waitingFor } = loadingInto(db)
const bucket = await createBucket()
const routes = await routesTo(db, bucket)
const staged = routes["copy on pg"]

const keysOf = async (table) => (await bucket.keys()).filter((key) => key.includes(table))

/** A load that was stopped with three files stored and none imported. */
const interrupted = async (route, feed = (loader) => loader.insert(rows(1, 35)), isDue = "true") => {
  const table = await newTable()
  const controller = new AbortController()
  const loader = await open(table, { ...route, signal: controller.signal })
  const unlock = await lock(table)
  feed(loader).catch(() => {})
  const stored = `SELECT 1 FROM relyt_sys.pgbarge_file JOIN relyt_sys.pgbarge_load USING (process_id)
    WHERE process_id = $1 AND manifest IS NOT NULL AND ${isDue}`
  await eventually(async () => expect(await db.query(stored, [table])).toHaveLength(3))
  controller.abort()
  await loader.fail("stopped")
  await unlock()
  return table
}

test.each(["copy on postgres.js", "file_fdw on pg", "aws_s3 on pg", "relyt on pg"])(
  "by %s, reopening imports the stored files before it returns",
  async (route) => {
    const table = await interrupted(routes[route])
    expect(await idsIn(table)).toEqual([])
    const loader = await open(table, routes[route])
    expect(loader.offset).toBe(30)
    expect(await idsIn(table)).toEqual(range(1, 30))
    await loader.insert(rows(31, 35))
    expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", read: 35, loaded: 35, files: 4 })
    expect(await keysOf(table)).toEqual([])
  },
)

test.each([
  ["is gone", (store, key) => run(store.delete([key]))],
  ["is damaged", (store, key) => run(store.put(key, [Buffer.from("PGCOPY")]))],
  ["was never recorded", (_, key) => db.query("DELETE FROM relyt_sys.pgbarge_file WHERE s3_key = $1", [key])],
])("where a file %s, the load goes on from there, and later files are discarded", async (fate, spoil) => {
  const table = await interrupted(staged)
  const [, second] = await keysOf(table)
  await spoil(await openScoped(S3.make(bucket.settings)), second)
  const lines = []
  const loader = await open(table, { ...staged, batchSize: 7, log: (line) => lines.push(line) })
  expect(loader.offset).toBe(10)
  expect(lines).toEqual(fate === "was never recorded" ? [] : [expect.stringMatching(`${second}.* from row 11`)])
  expect(await keysOf(table)).toEqual([])
  expect(await checkpointOf(table)).toMatchObject({ status: "RUNNING", files_total: 1, error_message: null })
  await loader.insert(rows(11, 35))
  await loader.shutdown()
  expect(await idsIn(table)).toEqual(range(1, 35))
})

describe.each(["real", "bigint"])("when an int column becomes %s", (type) => {
  test("the stored files' values arrive unchanged", async () => {
    const table = await interrupted(routes["file_fdw on pg"])
    await db.query(`ALTER TABLE ${table} ALTER id TYPE ${type}`)
    await open(table, routes["file_fdw on pg"])
    expect((await idsIn(table)).map(Number)).toEqual(range(1, 30))
  })

  test("a running load stops, with no row misread or rejected, and goes on when reopened", async () => {
    const table = await newTable()
    const loader = await open(table, { ...staged, maxErrorRecords: 100 })
    const unlock = await lock(table)
    const altered = db.query(`ALTER TABLE ${table} ALTER id TYPE ${type}`)
    await eventually(async () => expect(await waitingFor(table)).toBe(1))
    await loader.insert(rows(1, 10))
    await eventually(async () => expect(await waitingFor(table)).toBe(2))
    await Promise.all([unlock(), altered])
    expect(await failureOf(loader.shutdown())).toMatchObject({ reason: "InvalidTarget" })
    await open(table, staged)
    expect((await idsIn(table)).map(Number)).toEqual(range(1, 10))
  })
})

test("a cursor commits with its rows, which are never split, and comes back from a stored file", async () => {
  const table = await interrupted(staged, async (loader) => {
    await loader.insert(rows(1, 4), { cursor: { page: "a" } })
    await loader.insert(rows(5, 29), { cursor: { page: "b" } })
    await loader.insert(rows(30, 35), { cursor: { page: "c" } })
    await loader.insert(rows(36, 39), { cursor: { page: "d\0é" } })
    await loader.insert(rows(40, 41), { cursor: { page: "e" } })
  })
  const loader = await open(table, staged)
  expect([loader.cursor, loader.offset]).toEqual([{ page: "d\0é" }, 39])
  expect((await checkpointOf(table)).file_details.map((file) => file.num_records)).toEqual([4, 25, 10])
  await loader.insert([], { cursor: 0 })
  await loader.shutdown()
  expect((await open(table, staged)).cursor).toBe(0)
})

describe("resumeLoad", () => {
  const ports = portsOf({ database: Pg.layer(db.url), storage: staged.storage })
  const resume = (id) => Effect.runPromise(Effect.provide(resumeLoad(id), ports))

  test("completes a load whose input had ended, and then does nothing", async () => {
    const feed = (loader) => loader.insert(rows(1, 25)).then(loader.shutdown)
    const table = await interrupted(routes["file_fdw on pg"], feed, "final_files = 3")
    for (const _ of [1, 2]) expect(await resume(table)).toMatchObject({ status: "COMPLETED", read: 25, files: 3 })
    expect(await idsIn(table)).toEqual(range(1, 25))
  })

  test("leaves a load FAILED whose input went on, and says from which row", async () => {
    const table = await interrupted(staged)
    expect(await resume(table)).toMatchObject({ status: "FAILED", read: 30 })
    expect((await checkpointOf(table)).error_message).toContain("from row 31")
    expect((await failureOf(resume(`${table}x`))).message).toMatch(`There is no load "${table}x"`)
  })
})

test("another table, input, mode or bucket under the same id is refused, and its owner goes on", async () => {
  const [table, other] = [await newTable("id int PRIMARY KEY"), await newTable()]
  const same = { ...staged, inputFingerprint: "v1" }
  const owner = await open(table, same)
  for (const [change, words] of [
    [{ table: other }, `not public.${other}`],
    [{ inputFingerprint: "v2" }, "other input"],
    [{ onConflict: "nothing" }, "conflict mode"],
    [{ timeZone: "Europe/Paris" }, "time zone"],
    [{ storage: "none" }, `is staged in ${bucket.url}`],
  ]) {
    const error = await failureOf(open(table, { ...same, ...change }))
    expect(error).toMatchObject({ reason: "WrongLoad", message: expect.stringContaining(words) })
  }
  await owner.insert(rows(1, 5))
  expect(await owner.shutdown()).toMatchObject({ status: "COMPLETED", loaded: 5 })
})
