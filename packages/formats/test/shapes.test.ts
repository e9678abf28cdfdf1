import { describe, expect, test } from "vitest"
import { inferColumns, openReader } from "../src/index.ts"
import { columnsOf, file, pipe, read, recordsOf } from "./reading.ts"

const types = { id: "int4", title: "text", note: "text" }
const matching = (pattern) => expect.stringMatching(pattern)
const opening = (content, types?, options = {}) =>
  openReader(file(content, "in.txt"), { columns: types && columnsOf(types), ...options })
const namesOf = async (content, options = {}) =>
  (await inferColumns([file(content)], { strictHeader: true, ...options })).map(({ name }) => name).join()
/** Rows that take a fault past the lines that are looked at on opening. */
const filler = (delimiter) => `${["0", "a", "b"].join(delimiter)}\n`.repeat(200)

describe("a header needs proof", () => {
  test.each([
    "7,Ines,2024-05-01\n8,Omar,2024-05-02\n",
    "Ines;1,5\nOmar;2,5\n",
    "ines@example.org,Ines\nomar@example.org,Omar\n",
    "Ines,Porto\nOmar,Porto\n",
    "Ines,Porto\nOmar,Cairo\nYuki,Kobe\n",
    "pear,green\nplum,blue\n",
    "NA,Ines,12\n2,Omar,13\n",
    "Ines,1990\nOmar,1850\n",
    "17\n18\n",
    "1,2,3\n",
    "Chad,1990,1991,1992\nPeru,2001,2002,2003\n",
    "0,1,2\n3,9,4\n",
  ])("%j has none", async (content) => {
    await expect(namesOf(content)).rejects.toThrow(/no header.*--header-line 1.*--fields/)
    expect(await recordsOf(content, undefined, { headerLine: 0 })).toHaveLength(content.split("\n").length - 1)
  })

  test.each([
    "Gattung,Gewicht\nLöwe,190\n",
    "Name,Habitat\nLion,Savanna\n",
    "species,habitat\nLion,Savanna\nSeal,Coast\n",
    "country,2019,2020\nChad,5,7\nPeru,6,8\n",
    "Sensor,2024-01-01,2024-01-02\nA,1.5,2\n",
    "a,b\nx,y\n",
    "name,type\nkind,type\n",
    "Mammal,Biome\n".concat("Lion,Savanna\nSeal,Coast\n".repeat(6)),
    "Mammal,Biome\n",
    "foo,bar\npear,green\nplum,blue\n",
    "sentence\nthe cat sat\nit rained\n",
    "Rzeka,Ujście\nWisła Mała,Zatoka Gdańska\nOdra Zachodnia,Zalew Szczeciński\nNysa Kłodzka,Odra Górna\n",
    "Chad,2019,2020,2021\nPeru,1950,7,8\nMali,6,8,9\n",
    "2010,2015,2020\n5,7,8\n",
    "0,1,2\n0.5,0.25,0.75\n",
  ])("%j has one", async (content) => {
    expect(await namesOf(content)).toBe(content.split("\n")[0])
  })

  test("a header that only its wording shows is said to be assumed", async () => {
    const notesOf = async (content) => (await opening(content, undefined, { strictHeader: true })).detected.join()
    expect(await notesOf("foo,bar\npear,green\n")).toContain("line 1 taken for the header")
    expect(await notesOf("foo,bar\npear,7\n")).not.toContain("header")
  })

  test("a program that doesn't ask for proof gets an open first line as the header", async () => {
    expect(await recordsOf("Mammal,Biome\nLion,Savanna\n")).toEqual([{ Mammal: "Lion", Biome: "Savanna" }])
  })

  test.each([
    ["rows that grow", "name,mail\nAl,al@x.org\nBo,bo@x.org,new\nCy,cy@x.org,old\nDi,di@x.org,new\n"],
    ["rows of text that grow", "name,town\nAl,Rome\nBo,Oslo,red\nCy,Bern,tan\nDi,Riga,blue\n"],
    ["a list whose later values hold commas", "full name\nCher\nLee, Ann\nOak, Bob\nAsh, Cy\n"],
    ["a header that was sorted among the rows", "1,a,b\n2,c,d\nid,title,note\n3,e,f\n", types],
    ["the same, all text", "Ann,x\ntitle,note\nzed,y\n", types],
    ["a title over no header", "Staff\n\n1,Al,3\n2,Bo,4\n"],
  ])("%s: no line vanishes", async (_, content, columns?) => {
    await expect(opening(content, columns)).rejects.toThrow(/may be a title or may be data.*--header-line/)
  })

  test.each([
    ["Account,12345\nPeriod,2026\n\nid,title,note\n1,a,b\n", 3],
    ["Stock\nprinted on Monday\nid,title,note\n1,a,b\n", 2],
  ])("%j has a title, whose lines are counted", async (content, skipped) => {
    for (const columns of [types, undefined]) {
      const { records, reader } = await read(content, columns)
      expect(records).toEqual([{ id: "1", title: "a", note: "b" }])
      expect(reader.detected).toContain(`${skipped} lines above the header skipped`)
    }
  })

  test("a title as wide as the header doesn't take its place", async () => {
    const content = "Account;12345;\n;;\nid;title;note\n1;a;b\n"
    await expect(opening(content)).rejects.toThrow("--header-line 3")
    expect(await recordsOf(content, types)).toEqual([{ id: "1", title: "a", note: "b" }])
  })

  test("a line of units or of totals doesn't pass for a row", async () => {
    await expect(namesOf("id,mass\n,kg\n1,5\n2,6\n")).rejects.toThrow("line 2 looks like a header")
    expect(await recordsOf("id,mass\n1,5\nTotal,5\n")).toMatchObject([{ id: "1" }, { reason: matching("totals") }])
    expect(await recordsOf("brand,mass\nShell,5\nTotal,6\n")).toMatchObject([{}, { brand: "Total" }])
  })

  test("the header of a file that was joined on is no row", async () => {
    expect(await recordsOf("title,note\na,b\n\uFEFFtitle,note\nc,d\n", types)).toMatchObject([
      { title: "a" },
      { line: 3, reason: matching("repeats the header") },
      { title: "c" },
    ])
  })
})

describe("--fields", () => {
  const fields = ["note", "id"]
  const rows = [
    { note: "a, b", id: "1" },
    { note: "c, d", id: "2" },
  ]

  test("names the fields, and helps to find the delimiter", async () => {
    expect(await recordsOf("a, b;1\nc, d;2\n", types, { fields, delimiter: ";" })).toEqual(rows)
    expect(await recordsOf("sep=;\na, b;1;\n\nc, d;2;\n", types, { fields })).toEqual(rows)
    expect(await recordsOf("a,b,c|1\n", types, { fields })).toEqual([{ note: "a,b,c", id: "1" }])
  })

  test("takes a header's place only when told to", async () => {
    const content = "Remark;Number\na, b;1\nc, d;2\n"
    await expect(opening(content, types, { fields })).rejects.toThrow("--header-line 1")
    expect(await recordsOf(content, types, { fields, headerLine: 1 })).toEqual(rows)
  })

  test("must name them all", async () => {
    await expect(opening("a,1,x\n", types, { fields })).rejects.toThrow("--fields names 2")
  })
})

describe("quotes", () => {
  const inches = (delimiter) => '1,"Tall,x\n2,Mid,y\n3,Pipe 9",z\n'.replaceAll(",", delimiter)

  test.each([",", "\t"])("one that swallows rows stops the load (%j)", async (delimiter) => {
    const header = `${Object.keys(types).join(delimiter)}\n`
    const content = header + inches(delimiter)
    await expect(opening(content, types)).rejects.toThrow(/line 2 .* up to 4.*--quote none/)
    const titles = async (options) => (await recordsOf(content, types, options)).map(({ title }) => title)
    expect(await titles({ quote: "none" })).toEqual(['"Tall', "Mid", 'Pipe 9"'])
    expect(await titles({ quote: '"' })).toHaveLength(1)
    const late = await recordsOf(pipe(header + filler(delimiter) + inches(delimiter), 7), types)
    expect(late.at(-1)).toMatchObject({ line: 202, reason: matching("--quote none") })
  })

  test.each(['1,"12 High St, Flat 2\nLeeds, UK",x', '1,"a,b\nc,d",x', '1,"a,b\n2,""c",x'])(
    "%j is one row",
    async (row) => {
      expect(await recordsOf(`id,title,note\n${row}\n`, types)).toMatchObject([{ id: "1", note: "x" }])
    },
  )

  test("tabs with quotes both around and inside fields are open", async () => {
    await expect(opening('id\ttitle\n1\t"Heroes"\n2\t7" single\n', types)).rejects.toThrow(/line 2 .*--quote none/)
    expect(await recordsOf('id\ttitle\n1\t"a ""b"""\n', types)).toEqual([{ id: "1", title: 'a "b"' }])
  })

  test("apostrophes", async () => {
    const content = "id,title\n1,'O''Neil, \"Jo\"'\n2,'x'\n"
    await expect(opening(content, types)).rejects.toThrow(`--quote "'"`)
    expect(await recordsOf(content, types, { quote: "'" })).toMatchObject([{ title: 'O\'Neil, "Jo"' }, { title: "x" }])
  })
})

describe("escapes", () => {
  const content = 'id,title,note\n1,"D:\\\\tmp",a\\b\n2,"9\\" pipe, \\d","end\\\\"\n'

  test("--escape", async () => {
    for (const size of [1, 2, 65536]) {
      expect(await recordsOf(pipe(content, size), types, { escape: "\\" })).toEqual([
        { id: "1", title: "D:\\tmp", note: "a\\b" },
        { id: "2", title: '9" pipe, \\d', note: "end\\" },
      ])
    }
  })

  test("without it, each row that has one is a reject that names it", async () => {
    const reason = matching("--escape")
    expect(await recordsOf(content, types)).toMatchObject([{ reason }, { reason }])
  })

  test("outside quotes, COPY and Python disagree", async () => {
    const content = "id,title\n1,a\\\\b\n"
    await expect(opening(content, types, { escape: "\\" })).rejects.toThrow("outside quotes")
    expect(await recordsOf(content, types, { escape: "\\", exact: true })).toMatchObject([{ title: "a\\\\b" }])
    expect(await recordsOf("id,title\n1,a\\,b\\\\\\\nc\n", types, { escape: "\\", quote: "none" })).toEqual([
      { id: "1", title: "a,b\\\nc" },
    ])
  })

  test.each(["\\N", "two\\nlines", "D:\\\\tmp"])("%j among tabs may be COPY's text", async (value) => {
    await expect(opening(`id\ttitle\n1\t${value}\n`, types)).rejects.toThrow("--format text")
    const late = await recordsOf(`id\ttitle\tnote\n${filler("\t")}1\t${value}\tx\n`, types)
    expect(late.at(-1)).toMatchObject({ reason: matching("--format text") })
  })

  test("\\N is text in a file whose NULL is the empty field, as psql's is", async () => {
    const rows = await recordsOf('id,title\n1,\\N\n2,\n3,""\n', types)
    expect(rows.map(({ title }) => title)).toEqual(["\\N", null, ""])
    await expect(opening("id,title\n1,\\N\n2,\n", types)).rejects.toThrow("--null")
  })

  test("backslashes that COPY wouldn't write are text, and so are the file's others", async () => {
    const rows = await recordsOf("id\ttitle\n1\tdocs\\new\n2\tdocs\\old\n", types)
    expect(rows).toMatchObject([{ title: "docs\\new" }, { title: "docs\\old" }])
    expect(await recordsOf("id\ttitle\n1\ta\\nb\n", types, { format: "tsv" })).toMatchObject([{ title: "a\\nb" }])
  })
})

describe("--format text", () => {
  const text = { copyText: true }

  test("with a header or without", async () => {
    const body = '1\t\\N\t\\\\N\n2\t\t"q"\\t\\101\\x42\\303\\251\\q\n\\.\n'
    const rows = [
      { id: "1", title: null, note: "\\N" },
      { id: "2", title: "", note: '"q"\tABéq' },
    ]
    for (const size of [1, 65536]) {
      for (const header of ["", "id\ttitle\tnote\n"]) {
        expect(await recordsOf(pipe(header + body, size), types, text)).toEqual(rows)
        expect(await recordsOf(pipe((header + body).replaceAll("\n", "\r\n"), size), types, text)).toEqual(rows)
      }
    }
  })

  test("MySQL escapes the bytes themselves, and leaves a CR", async () => {
    const { records, lines } = await read("1\ta\\\tb\\\nc\rd\te\r\r\\\\\n2\t\\N\tx\r\n", types, text)
    expect(records).toEqual([
      { id: "1", title: "a\tb\nc\rd", note: "e\r\r\\" },
      { id: "2", title: null, note: "x\r" },
    ])
    expect(lines).toEqual([1, 3])
    expect(await recordsOf("1\ta\nb\tc\r\n2\td\te\r\n", types, text)).toMatchObject([{ title: "a\nb" }, { note: "e" }])
    const enclosed = { ...text, delimiter: ",", quote: '"' }
    expect(await recordsOf('1,"a\nb","c"\r\n2,"d",\\N\r\n', types, enclosed)).toMatchObject([{}, { note: null }])
    expect(await recordsOf("1\ta\tb\r\n2\tc\td\n", types, text)).toMatchObject([{ note: "b\r" }, { note: "d" }])
    expect(await recordsOf('1,"a,\\"b\\\nc",\\N\n', types, enclosed)).toEqual([
      { id: "1", title: 'a,"b\nc', note: null },
    ])
  })

  test("rows of empty strings are rows, and bytes that aren't UTF-8 are rejects", async () => {
    expect(await recordsOf("note\n\na\\377\n", types, text)).toMatchObject([
      { note: "" },
      { reason: matching("UTF-8") },
    ])
    expect(
      await recordsOf(
        "\t\na\tb\n",
        { a: "text", c: "text", b: "text" },
        { ...text, fields: ["c", "a"], headerLine: 0 },
      ),
    ).toHaveLength(2)
  })

  test("fewer fields than columns must be named", async () => {
    await expect(opening("1\ta\n2\tb\n", types, text)).rejects.toThrow("--fields")
  })
})

test.each([
  ["part    qty\nbolt      4\nnut     120\n", "fixed-width"],
  ["part     price\nbolt     1,200\nnut      3,400\nscrew    5,600\n", "fixed-width"],
  ["0001Ann     Rome\n0002Bernard Oslo\n0003Cy      Bern\n", "fixed-width"],
  [" id | title\n----+------\n  1 | a\n(1 row)\n", "drawn for reading"],
  ["| id | title |\n|---|---|\n| 1 | a |\n", "drawn for reading"],
  ["part qty\nbolt 4\nnut 120\n", "--delimiter ' '"],
  ["part~qty\nbolt~4\n", "--delimiter '~'"],
  ["<parts>\n  <part>bolt</part>\n</parts>\n", "XML"],
  ["-- MySQL dump 10.13\n--\n/*!40101 SET NAMES utf8 */;\n", "SQL dump"],
  ["-- parts\nINSERT INTO parts (id, name) VALUES (1, 'a');\n", "SQL script"],
  ["PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\n", "SQL script"],
  ["- part: bolt\n  qty: 4\n", "YAML"],
  ['[["part","qty"],\n["bolt",4]]', "array of arrays"],
  ["ORC\n\x06\x12\x04\x08", "ORC"],
  ["Obj\x01\x04\x16avro.schema", "Avro"],
  ["ARROW1\0\0", "Arrow"],
  ["SQLite format 3\0", "SQLite"],
  ["PGDMP\x01\x0e\0", "pg_restore"],
])("%j is named", async (content, what) => {
  await expect(opening(content)).rejects.toThrow(what)
  await expect(opening(content, types)).rejects.toThrow(what)
})

test.each(["ORCID,name\n1,a\n", "full name\nAnn Lee\nBob Oak\n", "time\n10:30\n11:45\n", "Set up,Use by\n1,2\n"])(
  "%j only looks like another format",
  async (content) => {
    expect(await namesOf(content)).toBe(content.split("\n")[0])
  },
)
