import { appendFileSync, cpSync, mkdirSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { gzipSync } from "node:zlib"
import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3"
import { expect, test } from "vitest"
import { parquetOf } from "../../packages/formats/test/parquet-file.ts"
import { zipOf } from "../../packages/formats/test/zip-file.ts"
import { commandForFile, csv, lines, loadedRows } from "./command.ts"

const { db, bucket, pgbarge, start, newTable, rowsOf } = await commandForFile()

const rows = (from, to, bad = []) => `id,name\n${lines(from, to, bad)}`

/** A folder, a table and a feed of one name. The table has no key, so a row that is loaded twice shows. */
const newFeed = async (files = {}, columns = "id int CHECK (id < 9000), name text") => {
  const id = await newTable(columns)
  mkdirSync(id)
  const put = (more) => {
    for (const [path, content] of Object.entries<string | Uint8Array>(more)) {
      mkdirSync(dirname(join(id, path)), { recursive: true })
      writeFileSync(join(id, path), content)
    }
  }
  put(files)
  const args = (flags = "", source = id) => `load ${source} --table ${id} --id ${id} --new-files --settle 0 ${flags}`
  const status = async () => (await pgbarge(`status ${id} --json`)).json
  return { id, put, args, status, run: (flags?, source?) => pgbarge(args(flags, source)), rows: () => rowsOf(id) }
}

test("each run loads the files that no earlier one has, in any format, and a late one with an earlier name too", async () => {
  const feed = await newFeed({
    "b.csv": rows(1, 2),
    "c.jsonl.gz": gzipSync('{"name":"n3","id":3}\n'),
    "d.csv": "id,name\n",
    "e.csv.tmp": rows(90, 91),
    "f.csv": "",
    "_temporary/g.csv": rows(92, 93),
  })
  expect((await feed.run()).stdout).toMatch(/^Feed t\d+: 3 new files, 3 rows read = 3 loaded \+ 0 skipped/)
  expect(await feed.run()).toMatchObject({ code: 0, stdout: expect.stringContaining("no new file in") })
  feed.put({
    "a.csv": "name;id\nn4;4\n",
    "f.csv": rows(5, 5),
    "name=n6/h.parquet": parquetOf([{ id: 6 }]),
    "i.zip": zipOf({ "1.csv": rows(7, 7), "2.csv": rows(8, 8) }),
  })
  expect((await feed.run("--dry-run")).stdout).toMatch(/^Dry run, nothing changed: 4 new files, 5 rows read/)
  expect((await feed.run("--json")).json).toMatchObject({ status: "COMPLETED", newFiles: 4, read: 8, files: 2 })
  expect(await feed.rows()).toEqual(loadedRows(8))

  const status = await feed.status()
  expect(status).toMatchObject({ status: "COMPLETED", alive: null, feed: { files: 7 } })
  expect(status.feedFiles[0]).toMatchObject({ name: "a.csv", status: "LOADED", read: 1, rejected: 0 })
  await pgbarge("clean --older-than 0")
  expect((await pgbarge(`clean ${feed.id}`)).stderr).toContain("has no waiting rows")
  expect((await feed.run("--json")).json).toMatchObject({ newFiles: 0, read: 8 })
  const { feed: times } = await feed.status()
  expect([times.loadedAt, times.lookedAt > status.feed.lookedAt]).toEqual([status.feed.loadedAt, true])
})

test("a loaded file may be touched, copied or removed, and one that has changed stops the run", async () => {
  const feed = await newFeed({ "a.csv": rows(1, 2), "b.csv": rows(3, 4) })
  await feed.run()
  const moved = `${feed.id}-moved`
  cpSync(feed.id, moved, { recursive: true })
  rmSync(`${moved}/a.csv`)
  expect((await feed.run("--json", moved)).json).toMatchObject({ status: "COMPLETED", newFiles: 0 })

  const { atime, mtime } = statSync(`${moved}/b.csv`)
  writeFileSync(`${moved}/b.csv`, rows(5, 6))
  utimesSync(`${moved}/b.csv`, atime, mtime)
  expect(await feed.run("", moved)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("b.csv has changed since"),
  })
  expect(await feed.status()).toMatchObject({ status: "FAILED", error: expect.stringContaining("b.csv") })
  renameSync(`${moved}/b.csv`, `${moved}/c.csv`)
  expect((await feed.run("", moved)).code).toBe(0)
  expect(await feed.status()).toMatchObject({ status: "COMPLETED", error: null })
  expect((await feed.run("", ".")).stderr).toContain("has none of them")
  expect(await feed.rows()).toEqual(loadedRows(6))
})

test("a file that is still growing is left for later", async () => {
  const feed = await newFeed({ "a.csv": rows(1, 1), "b.csv": rows(2, 2) })
  let last = 2
  const writer = setInterval(() => appendFileSync(`${feed.id}/b.csv`, lines(++last, last)), 5)
  const { stderr } = await feed.run("--settle 0.3").finally(() => clearInterval(writer))
  expect([stderr.includes("b.csv for later"), await feed.rows()]).toEqual([true, loadedRows(1)])
  await feed.run()
  expect(await feed.rows()).toEqual(loadedRows(last))
})

test.each(["", `--storage ${bucket.url}`])(
  "the budget is each file's own, and a bad file can be mended %s",
  async (flags) => {
    const feed = await newFeed({
      "a.csv": rows(1, 3, [2]),
      "b.csv": `${rows(4, 5)}9001,x\n`,
      "c.csv": `${rows(6, 7, [6])}9002,x\n`,
      "d.csv": "id,other\n8,x\n",
      "e.csv": rows(8, 8),
    })
    const run = () => feed.run(`--max-errors 1 --rejects ${feed.id}.csv ${flags}`)
    expect(await run()).toMatchObject({ code: 1, stderr: expect.stringMatching(/budget of 1: \S+c.csv line 4/) })
    expect(await feed.rows()).toEqual(loadedRows(5, [2]))
    feed.put({ "c.csv": rows(6, 7) })
    expect(await run()).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/d.csv has the field "other".*--add-columns/),
    })
    rmSync(`${feed.id}/d.csv`)
    expect((await run()).code).toBe(0)
    expect(await feed.rows()).toEqual(loadedRows(8, [2]))
    expect((await feed.status()).feedFiles.map(({ rejected }) => rejected)).toEqual([1, 1, 0, 0])
  },
)

test.each([
  ["its bad rows mended", csv(30), loadedRows(30, [3])],
  ["its bad rows removed", csv(30, [3, 25]).replace(/^x.*\n/gm, ""), loadedRows(30, [3, 25])],
])("a file that failed after part of it had committed goes on with %s", async (_, mended, expected) => {
  const feed = await newFeed({ "a.csv": csv(30, [3, 25]) })
  const run = () => feed.run("--max-errors 1 --batch-size 10")
  expect((await run()).stderr).toContain("Its first 20 rows had committed")
  feed.put({ "a.csv": mended.replace("n5\n", "other\n") })
  expect(await run()).toMatchObject({ code: 1, stderr: expect.stringContaining("no longer starts with them") })
  feed.put({ "a.csv": mended })
  expect((await run()).code).toBe(0)
  expect(await feed.rows()).toEqual(expected)
})

test("a large file that was cut short goes on once it is whole", async () => {
  const whole = gzipSync(csv(150_000), { level: 0 })
  const feed = await newFeed({ "a.csv.gz": whole.subarray(0, whole.length - 1000) }, "id int, name text")
  expect((await feed.run()).code).toBe(1)
  expect((await feed.status()).feedFiles).toMatchObject([{ status: "PARTIAL" }])
  feed.put({ "a.csv.gz": whole })
  expect((await feed.run()).code).toBe(0)
  const [counts] = await db.query(`SELECT count(*)::int AS "all", count(DISTINCT id)::int AS ids FROM ${feed.id}`)
  expect(counts).toEqual({ all: 150_000, ids: 150_000 })
})

test("with --atomic a run's files appear together, and what waits is kept only while its files stay", async () => {
  const feed = await newFeed({ "a.csv": rows(1, 2) })
  const run = (flags = "") => feed.run(`--atomic --json ${flags}`)
  await run()
  feed.put({ "b.csv": rows(3, 4), "c.csv": `${rows(5, 5)}9001,x\n9002,x\n` })
  expect((await run("--max-errors 1")).json).toMatchObject({ status: "FAILED", waiting: 5, newFiles: 0 })
  expect((await pgbarge(`clean ${feed.id}`)).stdout).toContain("Gave up 5 waiting rows")
  expect((await run()).json).toMatchObject({ status: "FAILED", read: 7, waiting: 5 })
  expect(await feed.rows()).toEqual(loadedRows(2))
  feed.put({ "c.csv": `${rows(5, 5)}9001,x\n` })
  expect((await run()).json).toMatchObject({ status: "FAILED", read: 6, waiting: 4 })
  expect((await run("--max-errors 1")).json).toMatchObject({ read: 6, loaded: 5, rejected: 1, waiting: 0, newFiles: 2 })
  expect(await feed.rows()).toEqual(loadedRows(5))
})

test("an atomic feed whose new table was dropped with its failed run makes the table again", async () => {
  const { id } = await newFeed({ "a.csv": `${rows(1, 2)}1,again\n` })
  const args = `load ${id} --table made --id made --new-files --settle 0 --atomic --create --key id --on-conflict error`
  expect((await pgbarge(`${args} --json`)).json).toMatchObject({ status: "FAILED", waiting: 3 })
  expect((await pgbarge(`${args} --max-errors 1`)).code).toBe(0)
  expect(await rowsOf("made")).toEqual(loadedRows(2))
})

test("a prefix is fed from too, with deletes and versions, and its neighbours aren't", async () => {
  const feed = await newFeed({}, "id int primary key, v int")
  const client = new S3Client({ ...structuredClone(bucket.settings), forcePathStyle: true })
  const put = (Key, Body) => client.send(new PutObjectCommand({ Bucket: bucket.name, Key, Body }))
  const run = () => feed.run("--delete-when op=D --version-column v", `s3://${bucket.name}/drop`)
  await put("drop-old/1.csv", "id,v,op\n9,9,I\n")
  expect((await run()).stdout).toContain("no new file")
  await put("drop/2.csv", "id,v,op\n1,5,I\n2,5,I\n")
  await run()
  await put("drop/1.csv", "id,v,op\n1,4,U\n2,6,D\n")
  await put("drop/2.csv", "id,v,op\n1,5,I\n2,5,I\n")
  expect((await run()).stdout).toMatch(/1 new file, 2 rows read = 1 loaded \+ 1 skipped \+ 0 rejected; 1 row deleted/)
  await put("drop/2.csv", "id,v,op\n1,5,I\n2,7,I\n")
  expect((await run()).stderr).toContain("drop/2.csv has changed")
  expect(await feed.rows()).toEqual(["(1,5)"])
})

test("a follower keeps its feed from a second run, holds no transaction, and is seen to die or to stop", async () => {
  const feed = await newFeed({ "a.csv": rows(1, 1) })
  const follow = () => start(feed.args("--follow --interval 0.05"))
  const loaded = (count) => expect.poll(feed.rows, { timeout: 30_000 }).toEqual(loadedRows(count))
  const first = follow()
  await loaded(1)
  expect(await feed.run()).toMatchObject({ code: 0, stdout: expect.stringContaining("another process is at work") })
  expect(await feed.status()).toMatchObject({ status: "RUNNING", alive: true })
  const others = "pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
  expect(await db.query(`SELECT 1 FROM ${others} AND state = 'idle in transaction'`)).toEqual([])
  await db.query(`SELECT pg_terminate_backend(pid) FROM ${others}`)
  feed.put({ "b.csv": rows(2, 2) })
  await loaded(2)
  first.child.kill("SIGKILL")
  await first.ended
  expect((await pgbarge("status")).stdout).toMatch(new RegExp(`^${feed.id} .* DIED`, "m"))

  feed.put({ "c.csv": rows(3, 3) })
  const second = follow()
  await loaded(3)
  second.child.kill("SIGTERM")
  expect(await second.ended).toMatchObject({ code: 0, stdout: expect.stringContaining("1 new file") })
  expect(await feed.status()).toMatchObject({ status: "COMPLETED", alive: null })
})

test("a process that has lost its feed commits nothing more", async () => {
  const feed = await newFeed({ "a.csv": rows(1, 1) })
  await feed.run()
  await db.query(`CREATE FUNCTION steal() RETURNS trigger LANGUAGE plpgsql
    AS 'BEGIN UPDATE relyt_sys.pgbarge_feed SET holder = ''other''; RETURN NULL; END';
    CREATE TRIGGER steal AFTER INSERT ON ${feed.id} EXECUTE FUNCTION steal()`)
  feed.put({ "b.csv": rows(2, 2) })
  expect((await feed.run()).stderr).toContain("Another process has taken over feed")
  expect(await feed.rows()).toEqual(loadedRows(1))
})

test("a feed and a plain load don't share an id, and flags that can't work together are refused", async () => {
  const feed = await newFeed({ "a.csv": rows(1, 1) })
  const { id } = feed
  await feed.run()
  await pgbarge(`load ${id} --table ${await newTable()} --id plain`)
  for (const [args, code, message] of [
    [`load ${id} --table ${id} --id ${id}`, 1, "is a feed, which needs --new-files"],
    [`resume ${id}`, 1, "is a feed"],
    [feed.args("--id plain"), 1, "began without --new-files"],
    [feed.args(`--table ${await newTable()}`), 1, "feeds the table"],
    [feed.args(`--storage ${bucket.url}/in/loads`, `${bucket.url}/in`), 2, "would become its files"],
    [feed.args("--replace"), 2, "cannot be used with"],
    [feed.args("", `${id}/a.csv`), 2, "takes a folder"],
    [`load ${id} --table ${id} --new-files`, 2, "needs --id"],
    [`load ${id} --table ${id} --follow`, 2, "goes with --new-files"],
  ]) {
    expect(await pgbarge(args), args).toMatchObject({ code, stderr: expect.stringContaining(message) })
  }
  expect(await feed.rows()).toEqual(loadedRows(1))
})
