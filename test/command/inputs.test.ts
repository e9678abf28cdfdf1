import { execFileSync } from "node:child_process"
import { readFileSync } from "node:fs"
import { writeFile } from "node:fs/promises"
import { gzipSync } from "node:zlib"
import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3"
import { expect, test } from "vitest"
import { parquetOf } from "../../packages/formats/test/parquet-file.ts"
import { commandForFile, csv, lines, loadedRows } from "./command.ts"

const { db, bucket, pgbarge, file, newTable, rowsOf } = await commandForFile()

const sales = "id int, full_name text, price numeric, day date, paid boolean"
const expected = ["(1,Zoë,1234.56,2026-12-31,t)", '(2,"a\nb",,2026-01-02,f)']
const clean = 'id,full_name,price,day,paid\n1,Zoë,1234.56,2026-12-31,true\n2,"a\nb",,2026-01-02,false\n'
const objects = [
  { id: 1, full_name: "Zoë", price: 1234.56, day: "2026-12-31", paid: true },
  { id: 2, full_name: "a\nb", price: null, day: "2026-01-02", paid: false },
]
const parquet = parquetOf(objects)

test.each<[string, string | Uint8Array, string?]>([
  ["clean.csv", clean],
  ["tabs.tsv", clean.replaceAll(",", "\t")],
  ["pipes.txt", clean.replaceAll(",", "|")],
  ["zipped.csv.gz", gzipSync(clean)],
  ["bom.csv", `\uFEFF${clean}`],
  ["utf16.csv", Buffer.from(`\uFEFF${clean}`, "utf16le")],
  ["windows.csv", Buffer.from(clean, "latin1")],
  ["crlf.csv", clean.replace(/(?<!"a)\n/g, "\r\n")],
  ["cr.csv", clean.replace(/(?<!"a)\n/g, "\r")],
  ["sep.csv", `sep=;\n${clean.replaceAll(",", ";")}`],
  ["title.csv", `Sales of 2026\n\n${clean}\n,,,,\n`],
  ["trailing.csv", clean.replace(/(?<!"a)\n/g, ",\n")],
  ["german.csv", 'Paid;ID;Full Name;Price;Day\nyes;1;Zoë;1.234,56;31.12.2026\nno; 2 ;"a\nb";;02.01.2026\n'],
  ["american.csv", clean.replace("1234.56,2026-12-31", '"1,234.56","Dec 31, 2026"')],
  ["slashes.csv", clean.replace("2026-12-31", "31/12/2026").replace("2026-01-02", "02/01/2026")],
  ["markers.csv", clean.replace(",,", ",N/A,"), "--null NULL --null N/A"],
  ["renamed.csv", clean.replace("full_name", "customer"), "--map customer=full_name"],
  ["extra.csv", clean.replace(/(paid|true|false)\n/g, "$1,more\n"), "--ignore-unknown"],
  ["headless.csv", clean.replace(/.*\n/, "").replaceAll(",", "^"), "--header-line 0 --delimiter ^ --format csv"],
  ["dos.csv", Buffer.from(clean.replace("ë", "\x91"), "latin1"), "--encoding macintosh --decimal . --date-order dmy"],
  ["lines.jsonl", objects.map((row) => `${JSON.stringify(row)}\n`).join("")],
  ["array.json", JSON.stringify(objects, null, 2)],
  ["columns.parquet", parquet],
])("%s gives the rows of a clean file, as a file and as standard input", async (name, content, flags = "") => {
  const table = await newTable(sales)
  expect(await pgbarge(`load ${file(name, content)} -t ${table} ${flags}`)).toMatchObject({ code: 0 })
  expect(await pgbarge(`load -t ${table} ${flags}`, { stdin: Buffer.from(content) })).toMatchObject({ code: 0 })
  expect(await rowsOf(table)).toEqual(expected.flatMap((row) => [row, row]))
})

test("several inputs of several kinds load in order", async () => {
  const table = await newTable()
  execFileSync("mkfifo", ["fifo"])
  const written = writeFile("fifo", "id,name\n3,fifo\n4,fifo\n")
  file("first.csv", csv(2))
  file("header.csv", "id,name\n")
  const { json } = await pgbarge(`load first.csv - header.csv fifo -t ${table} --json`, {
    stdin: '{"id":2,"name":"stdin"}\n{"id":3,"name":"stdin"}\n',
  })
  await written
  expect(json).toMatchObject({ status: "COMPLETED", read: 6 })
  expect(await rowsOf(table)).toEqual(["(1,n1)", "(2,stdin)", "(3,fifo)", "(4,fifo)"])
})

test("a key or a prefix in a bucket is an input, and a changed object is refused", async () => {
  const client = new S3Client({ ...structuredClone(bucket.settings), forcePathStyle: true })
  const put = (Key: string, Body: string | Uint8Array) =>
    client.send(new PutObjectCommand({ Bucket: bucket.name, Key, Body }))
  await put("lake/a b.csv", csv(2))
  await put("lake/b.csv.gz", gzipSync(`id,name\n${lines(3, 4)}`))
  await put("lake/c.parquet", parquetOf([{ id: 5, name: "n5" }]))
  await put("lake/_SUCCESS", "done")
  await put("lake2/other.csv", "id,name\n9,other\n")
  const [one, all] = [await newTable(), await newTable()]

  await pgbarge(["load", `${bucket.url}/lake/a b.csv`, "-t", one])
  expect(await rowsOf(one)).toEqual(loadedRows(2))
  const load = `load ${bucket.url}/lake -t ${all} --id lake`
  expect((await pgbarge(load)).stderr).toContain("Leaving out 1 object")
  expect(await rowsOf(all)).toEqual(loadedRows(5))

  await put("lake/a b.csv", csv(2).replace("n1", "N1"))
  client.destroy()
  expect(await pgbarge(load)).toMatchObject({ code: 1, stderr: expect.stringContaining("other input") })
})

test("broken records are rejects with their file and line, and the rows after them load", async () => {
  const table = await newTable()
  file("ragged.csv", 'id,name\n1,n1\n7\n8,"open\n2,n2\n')
  file("broken.jsonl", '{"id":9,\n{"id":3,"name":"n3"}\n')
  await pgbarge(`load ragged.csv broken.jsonl -t ${table} --max-errors 3 --rejects broken-out.jsonl`)
  const rejects = readFileSync("broken-out.jsonl", "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
  expect(rejects.map((reject) => `${reject.pgbarge_source}:${reject.pgbarge_line}`)).toEqual([
    "ragged.csv:3",
    "ragged.csv:4",
    "broken.jsonl:1",
  ])
  expect(await rowsOf(table)).toEqual(loadedRows(3))
})

test("a gzip that is cut off late fails the load, with the cause in the checkpoint", async () => {
  const table = await newTable()
  const rows = lines(1, 3000).replaceAll("\n", `${"-".repeat(1000)}\n`)
  file("cut.csv.gz", gzipSync(`id,name\n${rows}`).subarray(0, -100))
  const { code, json } = await pgbarge(`load cut.csv.gz -t ${table} --id cut --json`)
  expect({ code, json }).toMatchObject({ code: 1, json: { status: "FAILED", loaded: (await rowsOf(table)).length } })
  expect((await pgbarge("status cut --json")).json).toMatchObject({ status: "FAILED", error: json.error })
  expect(json.error).toContain("cut.csv.gz")
})

test.each(["", "--exact"])("what COPY wrote as CSV loads back identical %s", async (flags) => {
  const columns =
    "i bigint, t text, n numeric, f float8, b bytea, j jsonb, a text[], ts timestamptz, d date, v interval"
  const [source, copy] = [await newTable(columns), await newTable(columns)]
  await db.query(String.raw`INSERT INTO ${source} VALUES
    (9007199254740993, '', 1.230, '-0', '', 'null', '{}', '2026-01-02 03:04:05.123456+00', '0044-03-15 BC', '1 mon -2 days'),
    (-1, E' "q",\r\n\\. ', 'NaN', 'Infinity', '\x00ff', '{"a": [1.0, "\""]}', '{NULL,"a,b",""}', 'infinity', '2026-03-04', '0'),
    (2, '\.', 1234.000, 1e-300, NULL, '"s"', NULL, NULL, NULL, NULL), (3, 'NULL', 0.001, 0.1, NULL, NULL, NULL, NULL, NULL, NULL)
    ${flags && `, (${Array(10).fill("NULL")})`}`)
  const path = `${(await db.query("SHOW data_directory"))[0].data_directory}/${db.name}.csv`
  const [{ dump }] = await db.query(`COPY ${source} TO '${path}' CSV HEADER; SELECT pg_read_file('${path}') AS dump`)
  file("dump.csv", dump)
  expect(await pgbarge(`load dump.csv -t ${copy} ${flags}`)).toMatchObject({ code: 0 })
  expect(await rowsOf(copy)).toEqual(await rowsOf(source))
})

test("a NUL at any place in a field rejects that row alone", async () => {
  const table = await newTable()
  const texts = [9, 300].flatMap((size) =>
    [0, 3, 4, 8].map((at) => `${"é".padEnd(size, "x").slice(0, at)}\0`.padEnd(size, "x")),
  )
  const body = [...texts, "\u0001\u0080é\u0001ÿÿ"].map((text, n) => `${1001 + n},${text}\n`).join("")
  const { json } = await pgbarge(`load ${file("nul.csv", csv(1000) + body)} -t ${table} --max-errors 9 --json`)
  expect(json).toMatchObject({ loaded: 1001, rejected: 8 })
  expect(await db.query(`SELECT name FROM ${table} WHERE id > 1000`)).toEqual([{ name: "\u0001\u0080é\u0001ÿÿ" }])
})
