import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3"
import { expect, test } from "vitest"
import { commandForFile, csv, loadedRows } from "./command.ts"

const { db, bucket, pgbarge, file, newTable, rowsOf } = await commandForFile()

test("clean removes what finished loads left, and nothing that a resume needs or that isn't ours", async () => {
  const table = await newTable()
  const load = (name: string, id: string) =>
    pgbarge(`load ${name} -t ${table} --id ${id} --storage ${bucket.url}/in --keep-files --batch-size 2`)
  const ids = async () => (await pgbarge("status --json")).json.map(({ processId }) => processId).sort()
  await load(file("good.csv", csv(3)), "old")
  await load("good.csv", "recent")
  await load(file("bad.csv", csv(4, [4])), "failed")
  await db.query(`UPDATE relyt_sys.pgbarge_load SET updated_at = now() - interval '31 days' WHERE process_id <> 'recent';
    INSERT INTO relyt_sys.relyt_loader_checkpoint VALUES ('go-1', 'public.old', 'COMPLETED', '2020-01-01')`)
  const Key = (await bucket.keys()).find((key) => key.includes("/old/"))!.replace(/[^/]*$/, "notes.txt")
  const client = new S3Client({ ...structuredClone(bucket.settings), forcePathStyle: true })
  await client.send(new PutObjectCommand({ Bucket: bucket.name, Key, Body: "mine" })).finally(() => client.destroy())
  const before = await bucket.keys()

  expect((await pgbarge("clean --dry-run")).stdout).toMatch(/Would remove 4 objects .* and 1 load record\.\n$/)
  const refused = await pgbarge("clean", { env: { AWS_ACCESS_KEY_ID: "WRONG" } })
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("Load old wasn't cleaned") })
  expect([await bucket.keys(), await ids()]).toEqual([before, ["failed", "go-1", "old", "recent"]])

  expect(await pgbarge("clean --json")).toMatchObject({ code: 0, json: { objects: 4, records: 1 } })
  expect(await bucket.keys()).toEqual(before.filter((key) => key === Key || key.includes("/failed/")))
  expect(await ids()).toEqual(["failed", "go-1", "recent"])
  await pgbarge("clean --older-than 0")
  expect(await ids()).toEqual(["failed", "go-1"])

  expect((await pgbarge("resume failed --max-errors 1 --json")).json).toMatchObject({ read: 4, rejected: 1 })
  expect(await rowsOf(table)).toEqual(loadedRows(3))
})
