import { mkdirSync, readFileSync, symlinkSync } from "node:fs"
import { afterEach, expect, test } from "vitest"
import { commandForFile, csv } from "./command.ts"

const { db, bucket, pgbarge, file, rowsOf } = await commandForFile()
await db.query("CREATE TABLE people (id int primary key, name text); CREATE TABLE days (day date, n int)")
file("good.csv", csv(3))
file("typo.csv", "id,nmae\n9,z\n")
file("empty.csv", "")
file("book.csv", Buffer.from("PK\x03\x04\x14\0\0\0[Content_Types].xml", "latin1"))
file("days.csv", "day,n\n03/04/2026,1\n")
mkdirSync("folder")
symlinkSync("good.csv", "link.csv")

afterEach(async () => {
  const { length } = await db.query("SELECT FROM pg_tables WHERE schemaname IN ('public', 'relyt_sys')")
  expect({ tables: length, rows: await rowsOf("people"), objects: await bucket.keys() }).toEqual({
    tables: 2,
    rows: [],
    objects: [],
  })
  expect(readFileSync("good.csv", "utf8")).toBe(csv(3))
})

test.each([
  ["good.csv -t peeple", 1, "Did you mean public.people?"],
  ["good.csv -t xyzzy", 1, "--create"],
  ["good.csv typo.csv -t people", 1, 'Did you mean "name"?'],
  ["good.csv missing.csv -t people", 1, "missing.csv: there is no such file"],
  ["empty.csv -t people", 1, "empty.csv is empty"],
  ["folder -t people", 1, "no file in folder"],
  ["book.csv -t people", 1, "workbook"],
  ["days.csv -t days", 1, "--date-order"],
  ["good.csv -t people --key name", 1, "unique"],
  ["good.csv -t people --storage s3://no-such-bucket", 1, "no-such-bucket"],
  ["good.csv -t fresh --create --storage s3://no-such-bucket", 1, "no-such-bucket"],
  ["good.csv -t fresh --create --key di", 2, '"di"'],
  ["good.csv missing.csv -t fresh --create", 1, "missing.csv"],
  ["good.csv -t people --strategy file_fdw", 1, "bucket"],
  ["good.csv -t people --time-zone Mars/Base", 2, "Mars/Base"],
  ["good.csv -t people --encoding klingon", 2, "--encoding"],
  ["good.csv -t people --rejects link.csv", 2, "is one of the inputs"],
  ["good.csv -t people --rejects nowhere/bad.csv", 2, "folder that doesn't exist"],
  ["s3://BUCKET/none.csv -t people", 1, "no object"],
])("load %s is refused with nothing written", async (args, exit, cause) => {
  const { code, stderr, json } = await pgbarge(`load ${args.replace("BUCKET", bucket.name)} --json`)
  expect(stderr).toMatch(/^error: .*\n$/)
  expect(stderr).toContain(cause)
  expect(json).toMatchObject({ status: "FAILED", read: 0, error: expect.stringContaining(cause) })
  expect(code).toBe(exit)
})

test.each(["pg", "postgres"])("a wrong password is named and not shown, with %s", async (driver) => {
  const url = db.url.replace(/:\w+@/, ":hunter2@")
  const { code, stdout, stderr } = await pgbarge(`load good.csv -t people --json --driver ${driver} --url ${url}`)
  expect(code).toBe(1)
  expect(stderr).toMatch(/^error: .*password.*\n$/)
  expect(stdout + stderr).not.toContain("hunter2")
})

test("a wrong S3 key is named, and its secret not shown", async () => {
  const env = { AWS_ACCESS_KEY_ID: "WRONG", AWS_SECRET_ACCESS_KEY: "hunter2" }
  const { code, stderr } = await pgbarge(`load good.csv -t people --storage ${bucket.url}`, { env })
  expect(code).toBe(1)
  expect(stderr).toMatch(/^error: .*key.*\n$/)
  expect(stderr).not.toContain("hunter2")
})

test("status and clean create nothing in a database that never saw a load", async () => {
  expect((await pgbarge("status --json")).json).toEqual([])
  expect((await pgbarge("clean --json")).json).toMatchObject({ objects: 0, records: 0 })
  expect(await pgbarge("resume nightly")).toMatchObject({ code: 1, stderr: expect.stringContaining("no load") })
})
