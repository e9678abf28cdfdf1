import { mkdtemp, rm, writeFile } from "node:fs/promises"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { gzipSync } from "node:zlib"
import { limits } from "@pgbarge/core"
import { describe, expect, test } from "vitest"
import { fileInput, inferColumns, openReader, streamInput } from "../src/index.ts"
import { columnsOf, file, pipe, read, recordsOf } from "./reading.ts"

const types = { id: "int4", full_name: "text", note: "text" }
const clean = 'id,full_name,note\n1,José,"two\nlines"\n2,"Say ""hi""",\n3,€ 5,x\n'
const rows = [
  { id: "1", full_name: "José", note: "two\nlines" },
  { id: "2", full_name: 'Say "hi"', note: null },
  { id: "3", full_name: "€ 5", note: "x" },
]
const endLines = (ending) => clean.replace(/(?<!two)\n/g, ending)
const latin = (text) => Buffer.from(text.replace("€", "\x80"), "latin1")
const matching = (pattern) => expect.stringMatching(pattern)

describe("a file as it was saved gives the rows of a clean one", () => {
  test.each(
    Object.entries({
      clean,
      "no last line break": clean.trimEnd(),
      "byte-order mark": `\uFEFF${clean}`,
      "UTF-16LE": Buffer.from(`\uFEFF${clean}`, "utf16le"),
      "UTF-16BE": Buffer.from(`\uFEFF${clean}`, "utf16le").swap16(),
      "UTF-16 with no mark": Buffer.from(clean, "utf16le"),
      "Windows-1252": latin(clean),
      CRLF: endLines("\r\n"),
      CR: endLines("\r"),
      semicolons: clean.replaceAll(",", ";"),
      tabs: clean.replaceAll(",", "\t"),
      pipes: clean.replaceAll(",", "|"),
      "spaces after commas": clean.replaceAll(",", ", "),
      "sep= line": `sep=~\r\n${clean.replaceAll(",", "~")}`,
      title: `Sales report\n\n${clean}`,
      "title with a comma": `Sales, first quarter\n${clean}`,
      "title padded by a spreadsheet": `Sales;;\n;;\n${clean.replaceAll(",", ";")}`,
      "blank and all-empty rows": `\n${endLines("\n\n,,\n  \n")}`,
      "trailing separator": endLines(",\n"),
      "trailing separator on rows only": endLines(",\n").replace("note,", "note"),
      gzip: gzipSync(clean),
    }),
  )("%s", async (_, content) => {
    for (const size of [1, 2, 7, 65536]) {
      expect(await recordsOf(file(content, "in.csv", size), types)).toEqual(rows)
      expect(await recordsOf(pipe(content, size), types)).toEqual(rows)
    }
    expect(await recordsOf(content), "with no columns to go by").toEqual(rows)
  })

  test("headers in another order, case or spacing", async () => {
    expect(await recordsOf(" NOTE,Full Name,Id\nx,Ann,1\n", types)).toEqual([{ id: "1", full_name: "Ann", note: "x" }])
  })

  test("says what it found, how far it is and what it dropped", async () => {
    const content = latin(`Sales\n${clean.replaceAll(",", ";")};;\n\n`)
    const { reader, lines } = await read(content, types)
    expect(reader.detected).toEqual([
      "CSV (--format)",
      "Windows-1252 (--encoding)",
      "separated by semicolons (--delimiter)",
      "header on line 2 (--header-line)",
      "1 line above the header skipped",
    ])
    expect([lines, reader.blankRows, reader.bytesRead]).toEqual([[3, 5, 6], 2, content.length])
  })

  test("a path, as objects", async () => {
    const folder = await mkdtemp(join(tmpdir(), "formats-"))
    await writeFile(join(folder, "a.csv"), clean)
    const found = []
    for await (const row of (await openReader(await fileInput(join(folder, "a.csv")))).rows()) found.push(row)
    await expect(fileInput(folder)).rejects.toThrow("is a folder")
    await rm(folder, { recursive: true })
    await expect(fileInput(folder)).rejects.toThrow("there is no such file")
    expect(found).toEqual(rows)
  })

  test("rows that trickle through a pipe aren't kept waiting", async () => {
    async function* open() {
      yield Buffer.from("id,note\n1,a\n")
      await new Promise(() => {})
    }
    const reader = await openReader(streamInput("stdin", open()), { columns: columnsOf(types) })
    for await (const row of reader.rows()) return expect(row).toEqual({ id: "1", note: "a" })
    expect.unreachable()
  })
})

describe("encodings", () => {
  const filler = (bytes) => `1,${"x".repeat(9997)}\n`.repeat(bytes / 10_000)
  const mixed = (gap) => Buffer.concat([latin(`id,note\n1,é\n${filler(gap)}`), Buffer.from("2,é\n")])

  test.each([file, pipe])("Windows-1252 whose first such byte comes late", async (input) => {
    const records = await recordsOf(input(latin(`id,note\n${filler(2e6)}2,Zoë €\n`)), types)
    expect(records.at(-1)).toEqual({ id: "2", note: "Zoë €" })
  })

  test("a chance UTF-8 sequence in Windows-1252", async () => {
    expect(await recordsOf(latin("id,note\n1,Fuß\x93\n2,ä\n"), types)).toMatchObject([{ note: "Fuß“" }, { note: "ä" }])
  })

  test.each([0, 17e6])("in a mixed file, %d bytes apart, only the invalid row is lost", async (gap) => {
    const records = await recordsOf(mixed(gap), types)
    expect([records[0], records.at(-1)]).toMatchObject([{ line: 2, reason: matching("--encoding") }, { note: "é" }])
  })

  test("a pipe that turns out to be mixed stops", async () => {
    await expect(read(pipe(mixed(17e6)), types)).rejects.toThrow("mixes UTF-8")
  })

  test("another code page must be named", async () => {
    const content = latin("id,note\n1,\xcf\xf0\xe8\xe2\xe5\xf2\n")
    await expect(read(content, types)).rejects.toThrow("--encoding")
    expect(await recordsOf(content, types, { encoding: "windows-1251" })).toEqual([{ id: "1", note: "Привет" }])
  })
})

describe("NULL", () => {
  test('empty is NULL, and "" is empty where the type has such a value', async () => {
    expect(await recordsOf('id,note,full_name\n"","",\n', types)).toEqual([{ id: null, note: "", full_name: null }])
  })

  test("--null names markers, which quotes make text again", async () => {
    const records = await recordsOf('id,note\nNA,\\N\n1,"NA"\n', types, { nulls: ["NA", "\\N"] })
    expect(records).toEqual([
      { id: null, note: null },
      { id: "1", note: "NA" },
    ])
  })

  test("psql's blank line in one column is NULL, unless the column refuses that", async () => {
    const content = 'note\na\n\n""\n \n\n'
    expect((await recordsOf(content, types)).map((row) => row.note)).toEqual(["a", null, "", " ", null])
    const { records, reader } = await read(content, undefined, {
      columns: [{ name: "note", type: "text", notNull: true }],
    })
    expect([records.length, reader.blankRows]).toEqual([3, 2])
  })

  test("--exact keeps a row of NULLs, and cleans nothing", async () => {
    expect(await recordsOf('id,note\n,\n"",a\n"1,000",b\n\n', types, { exact: true })).toMatchObject([
      { id: null, note: null },
      { id: "" },
      { id: "1,000" },
      { line: 5, reason: matching("1 field where") },
    ])
  })
})

describe("faults", () => {
  test("a bad record has its line, and the rows after it are read", async () => {
    const content = 'id,full_name,note\n1,a\n2,a,b,\n3,"open,b\n4,a,b\n5,"a",5" nail\n6,"never,b\n7,a,b\n'
    for (const size of [1, 5, 65536]) {
      expect(await recordsOf(pipe(content, size), types)).toEqual([
        { line: 2, reason: "the row has 2 fields where the header has 3", raw: "1,a" },
        { line: 3, reason: "the row has 4 fields where the header has 3", raw: "2,a,b," },
        { line: 4, reason: matching("quote"), raw: '3,"open,b' },
        { id: "4", full_name: "a", note: "b" },
        { id: "5", full_name: "a", note: '5" nail' },
        { line: 7, reason: matching("quote"), raw: '6,"never,b' },
        { id: "7", full_name: "a", note: "b" },
      ])
    }
  })

  test("a row past the limit is one unreadable record", async () => {
    const records = await recordsOf(`id,note\r\n1,${"x".repeat(limits.rowBytes + 70_000)}\r\n2,b\r\n`, types)
    expect(records).toMatchObject([{ line: 2, reason: matching("64 MiB") }, { id: "2" }])
  })

  test("a header alone has no rows", async () => {
    expect(await recordsOf("id,note", types)).toEqual([])
  })

  test.each([
    ["", {}, "in.csv is empty"],
    ["\uFEFF\r\n", {}, "in.csv is empty"],
    ["PK\x03\x04rest", {}, "Excel workbook"],
    [gzipSync(clean).subarray(0, -6), {}, "truncated gzip"],
    ["id,notes\n1,a\n", {}, 'Did you mean "note"?'],
    ["id,note,NOTE\n1,a,b\n", {}, 'the column "note" twice'],
    ["1,a\n2,b\n", {}, "--header-line"],
    ["a,b\n1,2\n", { ignoreUnknown: true }, "no field that is a column"],
    [clean, { map: { id: "idd" } }, 'Did you mean "id"?'],
    ["id,remark\n1,a\n", { map: { remak: "note" }, ignoreUnknown: true }, 'Did you mean "remark"?'],
    [clean, { delimiter: "ab" }, "--delimiter can't be"],
    [clean, { encoding: "utf-9" }, "--encoding can't be"],
    [clean, { format: "cvs" }, "--format can't be"],
  ])("opening fails: %#", async (content, options, message) => {
    await expect(openReader(file(content), { columns: columnsOf(types), ...options })).rejects.toThrow(message)
  })
})

test("--map, --ignore-unknown and --header-line", async () => {
  const options = { map: { remark: "note" }, ignoreUnknown: true, headerLine: 2 }
  expect(await recordsOf("id,x,y\nx,Remark,id\nq,a,1\n", types, options)).toEqual([{ note: "a", id: "1" }])
  expect(await recordsOf("1,a,b\n", types, { headerLine: 0 })).toEqual([{ id: "1", full_name: "a", note: "b" }])
  expect(await inferColumns([file(",a\n0,x\n")])).toMatchObject([{ name: "column1" }, { name: "a" }])
})

test("one column whose values hold a separator stays one column", async () => {
  expect(await recordsOf("tags\na|b\nc|d\n")).toEqual([{ tags: "a|b" }, { tags: "c|d" }])
  expect(await recordsOf("Sales\nid|tag\n1|d\n")).toEqual([{ id: "1", tag: "d" }])
})

test("closing a reader doesn't pass a cut row off as whole", async () => {
  const reader = await openReader(pipe("id,note\n1,a\n2,whole\n", 16), { columns: columnsOf(types) })
  const rows = reader.rows()[Symbol.asyncIterator]()
  expect((await rows.next()).value).toEqual({ id: "1", note: "a" })
  await reader.close()
  await expect(rows.next()).rejects.toThrow("closed")
})

describe("random files", () => {
  let seed = 7
  const below = (limit) => {
    seed = (seed * 48271) % 2147483647
    return seed % limit
  }
  const parts = ['"', ",", "\n", "\r", "\r\n", " ", "\t", ";", "é", "😀", "abc", "\\.", "1", "long".repeat(20)]
  const noise = (most) => Array.from({ length: below(most) }, () => parts[below(parts.length)]).join("")

  test("what COPY would write is read back identical", async () => {
    const written = (value) =>
      value === null ? "" : /^$|[",\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value
    for (let round = 0; round < 200; round++) {
      const table = Array.from({ length: below(8) }, () => ({ full_name: noise(5), note: below(4) ? noise(5) : null }))
      const text = `full_name,note\n${table.map((row) => `${written(row.full_name)},${written(row.note)}\n`).join("")}`
      expect(await recordsOf(pipe(text, 1 + below(20)), types)).toEqual(table)
    }
  })

  test("noise gives the same records whatever the chunks", async () => {
    for (let round = 0; round < 200; round++) {
      const text = `full_name,note\n${noise(60)}`
      const [whole, cut] = [await read(text, types), await read(pipe(text, 1 + below(5)), types)]
      expect([cut.records, cut.lines]).toEqual([whole.records, whole.lines])
    }
  })
})
