import * as S3 from "@pgbarge/s3"
import { expect, test } from "vitest"
import { startHttpProxy } from "../storage/http-proxy.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { eventually, failureOf, loadingInto, range, rows } from "./loading.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, checkpointOf, onInsert } = loadingInto(db)

/** A table, and a store whose requests for that table's files meet `spoil`, the first `times` of each operation. */
const withStore = async (spoil, { times = 1, columns = "id int", ...settings } = {}) => {
  const [table, bucket] = [await newTable(columns), await createBucket()]
  const seen = {}
  const proxy = await startHttpProxy(bucket.settings.endpoint, (exchange) => {
    const { operation, request, forward } = exchange
    if (!request.url.includes(table) || !spoil[operation] || request.headers.range) return forward()
    seen[operation] = (seen[operation] ?? 0) + 1
    return seen[operation] <= times ? spoil[operation](exchange) : forward()
  })
  return {
    table,
    bucket,
    proxy,
    seen,
    storage: S3.layer({ ...bucket.settings, endpoint: proxy.endpoint, ...settings }),
  }
}

const slowDown = ({ refuse }) => refuse(503, "SlowDown")
const silence = ({ request }) => request.resume()
/** Binary COPY data may end after any row, so the server can't tell this from a whole file by its content. */
const endShort = ({ response }) => {
  const firstRow = Buffer.from("5047434f50590aff0d0a00000000000000000000010000000400000001", "hex")
  response.writeHead(200, { "content-length": 121 }).write(firstRow, () => response.destroy())
}

test.each([
  ["503 SlowDown to every request", "file_fdw", { PUT: slowDown, GET: slowDown, DELETE: slowDown }],
  ["an upload that stalls", "copy", { PUT: silence }],
  ["a download that ends after a whole row", "file_fdw", { GET: endShort }],
])("%s is retried, and shows in the progress", async (_, strategy, spoil) => {
  const { table, bucket, storage } = await withStore(spoil, { stallTimeoutMs: 1500 })
  const causes = []
  const loader = await open(table, { storage, strategy, onProgress: ({ retrying }) => causes.push(retrying) })
  await loader.insert(rows(1, 10))
  expect(await loader.shutdown()).toMatchObject({ loaded: 10, rejected: 0 })
  expect(await idsIn(table)).toEqual(range(1, 10))
  expect(causes.filter(Boolean)).not.toEqual([])
  expect(causes.join()).not.toContain("X-Amz-Signature")
  expect(await bucket.keys()).toEqual([])
})

test("a stored file's download that stalls or ends short is tried again when the load is reopened", async () => {
  const faults = [silence, endShort]
  const spoil = { GET: (exchange) => faults.shift()(exchange) }
  const { table, storage } = await withStore(spoil, { times: 2, stallTimeoutMs: 1500 })
  await onInsert(table, "RAISE disk_full")
  const loader = await open(table, { storage })
  await loader.insert(rows(1, 10))
  await failureOf(loader.shutdown())
  await db.query(`DROP TRIGGER hook ON ${table}`)
  expect((await open(table, { storage })).progress).toMatchObject({ read: 10, retries: 2 })
  expect(await idsIn(table)).toEqual(range(1, 10))
})

test.each([
  ["keeps failing", slowDown, { reason: "Timeout", message: expect.stringMatching(/upload of batch 1.*SlowDown/) }],
  ["is refused", ({ refuse }) => refuse(403, "AccessDenied"), { reason: "Storage", cause: { reason: "Denied" } }],
])("an upload that %s leaves its file ERROR and the load FAILED", async (_, PUT, expected) => {
  const { table, storage } = await withStore({ PUT }, { times: Number.POSITIVE_INFINITY })
  const loader = await open(table, { storage, importTimeoutMs: 1500 })
  await loader.insert(rows(1, 10))
  const error = await failureOf(loader.shutdown())
  expect(error).toMatchObject(expected)
  expect(await checkpointOf(table)).toMatchObject({
    status: "FAILED",
    file_details: [{ status: "ERROR", error_reason: error.message }],
  })
})

test("a signal aborts a multipart upload, and is the error though the abort fails", async () => {
  const settings = { times: 2, columns: "body text", partSize: 5 * 2 ** 20 }
  const { table, storage, proxy, seen } = await withStore({ "PUT uploadId": silence }, settings)
  const controller = new AbortController()
  const loader = await open(table, { storage, signal: controller.signal, batchSize: 1 })
  await loader.insert([{ body: "x".repeat(6 * 2 ** 20) }])
  await eventually(() => expect(seen["PUT uploadId"]).toBe(2))
  controller.abort()
  expect(await failureOf(loader.shutdown())).toMatchObject({ reason: "Aborted" })
  expect(proxy.operations).toContain("DELETE uploadId")
  await eventually(() => expect(proxy.openSockets()).toBe(0))
})

test("objects that can't be deleted are one warning, and the load completes", async () => {
  const { table, bucket, storage } = await withStore(
    { DELETE: ({ refuse }) => refuse(403, "AccessDenied") },
    { times: 2 },
  )
  const lines = []
  const loader = await open(table, { storage, log: (line) => lines.push(line) })
  await loader.insert(rows(1, 20))
  expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", loaded: 20 })
  expect(lines).toEqual([expect.stringMatching(/pgbarge clean.*AccessDenied/)])
  expect(await bucket.keys()).toHaveLength(2)
})
