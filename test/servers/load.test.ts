import { createHash } from "node:crypto"
import { createLoader } from "@pgbarge/core"
import * as Minio from "@pgbarge/minio"
import * as S3 from "@pgbarge/s3"
import * as Stream from "effect/Stream"
import { describe, expect, test } from "vitest"
import { MiB, minioSettings } from "../storage/adapters.ts"
import { open, run } from "../storage/open.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { drivers, throughPgBouncer } from "./routes.ts"

const db = await databaseForFile()

const md5 = (n: number) => createHash("md5").update(String(n)).digest("hex")
const row = (id: number, version: number) => ({ id, version, body: md5(id).repeat(20) })

// A first file of 12 MiB, then a small one that updates some of its rows and has one that the table refuses.
const rows = [
  ...Array.from({ length: 20_000 }, (_, id) => row(id, 1)),
  ...Array.from({ length: 100 }, (_, id) => row(id, 2)),
  row(20_000, -1),
]

describe.each(drivers)("$driver, through PgBouncer", ({ driver, layer }) => {
  test.each(["copy", "file_fdw"] as const)("%s loads a file that needs a multipart upload", async (strategy) => {
    const table = `${driver}_${strategy}`
    await db.query(`CREATE TABLE ${table} (id int PRIMARY KEY, version int CHECK (version > 0), body text)`)
    const { settings } = await createBucket()
    const partSize = 5 * MiB
    const rejects: unknown[] = []
    await using loader = await createLoader({
      database: layer(throughPgBouncer(db)),
      storage:
        driver === "pg" ? S3.layer({ ...settings, partSize }) : Minio.layer({ ...minioSettings(settings), partSize }),
      table,
      strategy,
      batchSize: 20_000,
      flushIntervalMs: 600_000,
      maxErrorRecords: 1,
      keepFiles: true,
      onReject: (reject) => rejects.push(reject),
      log: () => {},
    })
    await loader.insert(rows)
    expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", read: 20_101, loaded: 20_100, rejected: 1 })
    expect(rejects).toHaveLength(1)

    const right = "body = repeat(md5(id::text), 20) AND version = CASE WHEN id < 100 THEN 2 ELSE 1 END"
    expect(await db.query(`SELECT count(*)::int, bool_and(${right}) AS right FROM ${table}`)).toEqual([
      { count: 20_000, right: true },
    ])
    expect(await db.query("TABLE pg_foreign_table")).toEqual([])
    // The etag of a multipart object ends in its number of parts.
    const objects = await run(Stream.runCollect((await open(S3.make(settings))).list("")))
    expect(objects.map(({ etag }) => etag)).toContainEqual(expect.stringMatching(/-[2-9]"$/))
  })
})
