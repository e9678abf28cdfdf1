import * as S3 from "@pgbarge/s3"
import { expect, test } from "vitest"
import { startHttpProxy } from "../storage/http-proxy.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { startProxy } from "../support/proxy.ts"
import { routesTo } from "../support/routes.ts"
import { failureOf, loadingInto, range, rows } from "./loading.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, checkpointOf } = loadingInto(db)
const bucket = await createBucket()
const routes = await routesTo(db, bucket)

test.each(["unstaged copy on pg", "file_fdw on postgres.js", "relyt on pg"])(
  "by %s, an older owner commits nothing more, and leaves the checkpoint alone",
  async (route) => {
    const table = await newTable()
    const older = await open(table, routes[route])
    await older.insert(rows(1, 10))
    await older.flush()
    const newer = await open(table, routes[route])
    await older.insert(rows(11, 20))
    expect(await failureOf(older.shutdown())).toMatchObject({ reason: "TakenOver" })
    expect(await checkpointOf(table)).toMatchObject({ status: "RUNNING", files_total: 1 })
    await newer.insert(rows(newer.offset + 1, 30))
    expect(await newer.shutdown()).toMatchObject({ read: 30, files: 3 })
    expect(await idsIn(table)).toEqual(range(1, 30))
  },
)

test("the newest owner doesn't wait for one that is stuck just before its COMMIT", async () => {
  const table = await newTable("id int PRIMARY KEY")
  await using proxy = await startProxy(db.url)
  const older = await open(table, { database: proxy.url })
  const stuck = proxy.dropRepliesAfter("files_imported + 1")
  await older.insert(rows(1, 10))
  await stuck
  const release = proxy.stall()
  const newer = await open(table)
  expect(newer.offset).toBe(0)
  await newer.insert(rows(1, 10))
  await newer.shutdown()
  release()
  expect(await failureOf(older.shutdown())).toMatchObject({ reason: "TakenOver" })
  expect(await checkpointOf(table)).toMatchObject({ status: "COMPLETED", files_imported: 1 })
})

test("an owner whose object the next one has imported and deleted is told of the takeover", async () => {
  const table = await newTable()
  const [asked, isGone] = [Promise.withResolvers(), Promise.withResolvers()]
  const { endpoint } = await startHttpProxy(
    bucket.settings.endpoint,
    async ({ operation, forward, request, refuse }) => {
      if (operation === "GET" && request.headers.range) {
        asked.resolve()
        await isGone.promise
      }
      const isServerReading = operation === "GET" && !request.headers.range && request.url.includes(table)
      return isServerReading ? refuse(503, "SlowDown") : forward()
    },
  )
  const older = await open(table, { storage: S3.layer({ ...bucket.settings, endpoint }), strategy: "file_fdw" })
  await older.insert(rows(1, 10))
  await asked.promise
  expect((await open(table, routes["copy on pg"])).offset).toBe(10)
  isGone.resolve()
  expect(await failureOf(older.shutdown())).toMatchObject({ reason: "TakenOver" })
})

test("of several that open and feed one load at once, one finishes it, exactly once", async () => {
  const table = await newTable()
  const outcomes = await Promise.allSettled(
    range(1, 4).map(async () => {
      const loader = await open(table, routes["copy on pg"])
      await loader.insert(rows(loader.offset + 1, 100))
      return loader.shutdown()
    }),
  )
  const ends = new Set(outcomes.map(({ value, reason }) => value?.status ?? reason.reason))
  expect([...ends].sort()).toEqual(["COMPLETED", "TakenOver"])
  expect(await idsIn(table)).toEqual(range(1, 100))
})
