import { mkdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { gzipSync } from "node:zlib"
import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3"
import { expect, test } from "vitest"
import { parquetOf } from "../../packages/formats/test/parquet-file.ts"
import { zipOf } from "../../packages/formats/test/zip-file.ts"
import { commandForFile, csv, loadedRows } from "./command.ts"

const { db, bucket, pgbarge, newTable, rowsOf } = await commandForFile()

let folders = 0
const folderOf = (files) => {
  const folder = `lake${++folders}`
  for (const [path, content] of Object.entries<string | Uint8Array>(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), content)
  }
  return folder
}

const lake = {
  "region=eu%2Fwest/day=2026-01-31/part-0.csv": "id\n1\n",
  "region=eu%2Fwest/day=2026-01-31/part-1.csv": "",
  "region=eu%2Fwest/day=2026-01-31/part-2.csv.gz": gzipSync(""),
  "region=eu%2Fwest/day=2026-01-31/.part-0.csv.crc": "crc",
  "region=Z%C3%BCrich+1/day=__HIVE_DEFAULT_PARTITION__/part-0.jsonl": '{"id":2}\n',
  "region=100%/day=2026-02-01/part-0.parquet": parquetOf([{ id: 3 }]),
  "region=/day=2026-02-02/part-0.json": '[{"id":4}]',
  "region=us_$folder$": "",
  "_temporary/0/part-9.csv": "id\n9\n",
  _SUCCESS: "{}",
}
const lakeRows = ["(1,eu/west,2026-01-31)", "(2,Zürich+1,)", "(3,100%,2026-02-01)", '(4,"",2026-02-02)']
const lakeColumns = "id int, region text, day date"

test("key=value folders fill their columns in every format, from a folder, a prefix or a zip archive", async () => {
  const client = new S3Client({ ...structuredClone(bucket.settings), forcePathStyle: true })
  for (const [key, Body] of Object.entries(lake)) {
    await client.send(new PutObjectCommand({ Bucket: bucket.name, Key: `hive/${key}`, Body }))
  }
  await client.send(new PutObjectCommand({ Bucket: bucket.name, Key: "lake.zip", Body: zipOf(lake) }))
  client.destroy()
  writeFileSync("lake.zip", zipOf(lake))
  for (const name of [folderOf(lake), `${bucket.url}/hive/`, "lake.zip", `${bucket.url}/lake.zip`]) {
    const table = await newTable(lakeColumns)
    const { code, stderr } = await pgbarge(`load ${name} -t ${table}`)
    expect({ code, stderr }).toMatchObject({ code: 0, stderr: expect.stringContaining("Skipping 2 empty files") })
    expect(await rowsOf(table)).toEqual(lakeRows)
  }
})

test("--create adds the folders' columns, and a table without them loads as it is", async () => {
  const folder = folderOf(lake)
  expect((await pgbarge(`load ${folder} -t made --create`)).stderr).toMatch(/id +\w+\s+region +text\s+day +date/)
  expect(await rowsOf("made")).toEqual(lakeRows)
  const table = await newTable("id int")
  await pgbarge(`load ${folder}/ -t ${table}`)
  expect(await rowsOf(table)).toEqual(["(1)", "(2)", "(3)", "(4)"])
})

test("files named one by one have their folders' values, under --map too, and markers are left out", async () => {
  const folder = folderOf({ "Area=eu/a.csv": "id\n1\n", "Area=eu/b.csv": "\n", _SUCCESS: '{"name":"x"}' })
  const table = await newTable()
  await pgbarge(`load ${folder}/_SUCCESS ${folder}/Area=eu/a.csv ${folder}/Area=eu/b.csv -t ${table} --map area=name`)
  expect(await rowsOf(table)).toEqual(["(1,eu)"])
})

test("a file's own value comes before its folder's", async () => {
  const folder = folderOf({ "name=x/a.csv": "id,name\n1,own\n", "name=x/b.jsonl": '{"id":2,"name":null}\n{"id":3}' })
  const table = await newTable()
  await pgbarge(`load ${folder} -t ${table}`)
  expect(await rowsOf(table)).toEqual(["(1,own)", "(2,)", "(3,x)"])
})

test.each([
  ["day=03-04-2026", "--date-order dmy", "(1,,2026-04-03)"],
  ["region=NULL", "--null NULL", "(1,,)"],
])("the folder %s stops the load, until %s", async (name, flag, row) => {
  const load = `load ${folderOf({ [`${name}/a.csv`]: "id\n1\n" })} -t ${await newTable(lakeColumns)}`
  expect(await pgbarge(load)).toMatchObject({ code: 1, stderr: expect.stringContaining(flag) })
  await pgbarge(`${load} ${flag}`)
  expect(await rowsOf(load.split(" ").at(-1)!)).toEqual([row])
})

test("a file with no header never fills its folder's column with the next field", async () => {
  const folder = folderOf({ "region=eu/000000_0": "1,a\n" })
  const [last, middle] = [
    await newTable("id int, name text, region text"),
    await newTable("id int, region text, name text"),
  ]
  await pgbarge(`load ${folder} -t ${last} --header-line 0`)
  expect(await rowsOf(last)).toEqual(["(1,a,eu)"])
  expect(await pgbarge(`load ${folder} -t ${middle} --header-line 0`)).toMatchObject({ code: 1 })
  expect(await rowsOf(middle)).toEqual([])
})

test("the folders' values are part of a load, where the table takes them", async () => {
  const folder = folderOf({ "run=1/name=a/x.csv": "id\n1\n" })
  const load = `load ${folder} -t ${await newTable()} --id moved`
  await pgbarge(load)
  renameSync(`${folder}/run=1`, `${folder}/run=2`)
  expect(await pgbarge(load)).toMatchObject({ code: 0, stderr: expect.stringContaining("complete already") })
  renameSync(`${folder}/run=2/name=a`, `${folder}/run=2/name=b`)
  expect(await pgbarge(load)).toMatchObject({ code: 1, stderr: expect.stringContaining("key=value folders") })
})

test("a folder is read in a bucket's order, and a link back into it adds nothing", async () => {
  const folder = folderOf({ "a/z.csv": "id,name\n1,n1\n", "a.csv": "id,name\n1,x\n2,x\n", "B.csv": "id,name\n2,y\n" })
  symlinkSync("..", `${folder}/a/up`)
  const table = await newTable()
  expect((await pgbarge(`load ${folder} -t ${table} --json`)).json).toMatchObject({ read: 4 })
  expect(await rowsOf(table)).toEqual(["(1,n1)", "(2,x)"])
})

test.each([
  ["Delta Lake", { "_delta_log/0.json": "{}", "a.csv": csv(1) }, ""],
  ["Iceberg", { "metadata/v1.metadata.json": "{}", "data/a.csv": csv(1) }, ""],
  ["no file", { _SUCCESS: "" }, ""],
  ["Every input is empty", { "a.csv": "", "b.csv": "" }, ""],
  ["would become an input", { "a.csv": csv(1) }, "--rejects FOLDER/bad.csv"],
])("a folder is refused with the words: %s", async (words, files, flags) => {
  const folder = folderOf(files)
  const { stderr } = await pgbarge(`load ${folder} -t never --create ${flags.replace("FOLDER", folder)}`)
  expect(stderr).toContain(words)
  expect(await db.query("SELECT to_regclass('never') AS made")).toEqual([{ made: null }])
})

test("every file of a zip archive loads, or those that --member names", async () => {
  const files = { "x/b.csv": "id,name\n2,n2\n", "x/a.csv": csv(1), "README.txt": "Read me", "__MACOSX/x/._a.csv": "\0" }
  const archive = zipOf(files)
  writeFileSync("many.zip", archive)
  const [all, one, piped] = [await newTable(), await newTable(), await newTable()]
  const load = `load many.zip -t ${all} --id many`
  expect((await pgbarge(load)).stderr).toContain("README.txt")
  await pgbarge(`load many.zip -t ${one} --member a.csv`)
  expect((await pgbarge(`load -t ${piped}`, { stdin: archive })).stderr).toContain("--member")
  await pgbarge(`load -t ${piped} --member *`, { stdin: archive })
  expect([await rowsOf(all), await rowsOf(one), await rowsOf(piped)]).toEqual([2, 1, 2].map((n) => loadedRows(n)))
  expect((await pgbarge(`${load} --member c.csv`)).stderr).toContain('It holds "x/b.csv", "x/a.csv"')
  writeFileSync("many.zip", zipOf({ ...files, "x/b.csv": "id,name\n2,N2\n" }))
  expect((await pgbarge(load)).stderr).toContain("other input")
})
