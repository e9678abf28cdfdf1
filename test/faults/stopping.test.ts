import * as S3 from "@pgbarge/s3"
import { describe, expect, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { startProxy } from "../support/proxy.ts"
import { eventually, failureOf, loadingInto, range, rows } from "./loading.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, checkpointOf, lock, waitingFor } = loadingInto(db)
const storage = S3.layer((await createBucket()).settings)

describe.each([
  { driver: "pg", strategy: "file_fdw" },
  { driver: "postgres", strategy: "copy" },
])("$strategy with $driver", (route) => {
  test("past the import timeout the statement is cancelled, the file is ERROR and the load FAILED", async () => {
    const table = await newTable()
    const loader = await open(table, { ...route, storage, importTimeoutMs: 1500 })
    const unlock = await lock(table)
    await loader.insert(rows(1, 10))
    const error = await failureOf(loader.shutdown())
    expect(error).toMatchObject({ reason: "Timeout", message: expect.stringMatching(/import of batch 1 .* 1.5 s/) })
    await eventually(async () => expect(await waitingFor(table)).toBe(0))
    expect(await checkpointOf(table)).toMatchObject({
      status: "FAILED",
      error_message: error.message,
      file_details: [{ status: "ERROR", error_reason: error.message }],
    })
    await unlock()
    expect(await idsIn(table)).toEqual([])
    expect((await open(table, { ...route, storage })).offset).toBe(10)
    expect(await idsIn(table)).toEqual(range(1, 10))
  })

  test("a signal ends the waiting calls and the statements, and the load can go on", async () => {
    const table = await newTable()
    const controller = new AbortController()
    const loader = await open(table, { ...route, storage, signal: controller.signal })
    await loader.insert(rows(1, 10))
    await loader.flush()
    const unlock = await lock(table)
    const calls = [loader.insert(rows(11, 100)), loader.flush(), loader.shutdown()].map(failureOf)
    await eventually(async () => expect(await waitingFor(table)).toBe(2))
    controller.abort()
    for (const error of await Promise.all(calls)) {
      expect(error).toMatchObject({ reason: "Aborted", message: expect.stringContaining(`the id "${table}"`) })
    }
    await eventually(async () => expect(await waitingFor(table)).toBe(0))
    expect(await checkpointOf(table)).toMatchObject({ status: "FAILED", files_imported: 1 })
    await unlock()

    const again = await open(table, { ...route, storage })
    await again.insert(rows(again.offset + 1, 100))
    expect(await again.shutdown()).toMatchObject({ status: "COMPLETED", read: 100 })
    expect(await idsIn(table)).toEqual(range(1, 100))
  })
})

test("a server that stays away ends the load at the timeout, which names the last fault", async () => {
  const table = await newTable()
  const proxy = await startProxy(db.url)
  const loader = await open(table, { database: proxy.url, importTimeoutMs: 1000 })
  await proxy.close()
  await loader.insert(rows(1, 10))
  const error = await failureOf(loader.shutdown())
  expect(error).toMatchObject({ reason: "Timeout", message: expect.stringContaining("ECONNREFUSED") })
})

test("a signal stops a loader that is still connecting", async () => {
  await using proxy = await startProxy(db.url)
  proxy.stall()
  const controller = new AbortController()
  const opening = failureOf(open("any", { database: proxy.url, signal: controller.signal }))
  await eventually(() => expect(proxy.accepted).toBe(1))
  controller.abort()
  expect(await opening).toMatchObject({ reason: "Aborted" })
})

test("after a signal between COMMIT and its answer, the offset counts that file", async () => {
  const table = await newTable()
  await using proxy = await startProxy(db.url)
  const controller = new AbortController()
  const loader = await open(table, { database: proxy.url, signal: controller.signal })
  const committed = proxy.dropRepliesAfter("COMMIT\0")
  await loader.insert(rows(1, 10))
  await committed
  controller.abort()
  expect(await loader.fail("stopped")).toMatchObject({ status: "FAILED", read: 10 })
  expect(await checkpointOf(table)).toMatchObject({ files_imported: 1, file_details: [{ status: "IMPORTED" }] })
})
