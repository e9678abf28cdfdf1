import { expect, test } from "vitest"
import { inferColumns } from "../src/index.ts"
import { file, pipe, read, recordsOf } from "./reading.ts"
import { partsOf, shownAs, stored, workbookOf } from "./workbook-file.ts"
import { zipOf } from "./zip-file.ts"

const people = [
  ["id", "name"],
  [1, "Ada"],
  [2, "Lin"],
]
const peopleTypes = { id: "int4", name: "text" }
const peopleRows = [
  { id: 1, name: "Ada" },
  { id: 2, name: "Lin" },
]

const readCell = async (cell, settings = "", options = {}) => {
  const book = workbookOf(
    {
      Data: [
        ["id", "v"],
        [1, cell],
      ],
    },
    settings,
  )
  const [record] = await recordsOf(book, { id: "int4", v: "text" }, options)
  return { value: record.reason ?? record.v, type: (await inferColumns([file(book)], options))[1]!.type }
}

test.each([
  [19.99, 19.99, "numeric"],
  [stored("", "<v>19.989999999999998</v>"), 19.99, "numeric"],
  [-7, -7, "bigint"],
  [false, false, "boolean"],
  ["007", "007", "text"],
  ["a_x000D_\n_x005F_x0041_", "a\r\n_x0041_", "text"],
  [stored('t="inlineStr"', "<is><r><t>a</t></r> <r><t> b</t></r><rPh><t>c</t></rPh></is>"), "a b", "text"],
  [stored('t="str"', "<f>A2&amp;B1</f><v>1v</v>"), "1v", "text"],
  [stored("", "<f>A2*0</f><v>0</v>"), 0, "bigint"],
  [stored('t="d"', "<v>2026-03-04T05:06:07</v>"), "2026-03-04 05:06:07", "timestamp"],
  [shownAs("00000", 1234), "01234", "text"],
  [shownAs('0.0 "days";[Red]\\-0.0\\ \\d', 2.5), 2.5, "numeric"],
  [shownAs("[$USD-409] #,##0", 5), 5, "bigint"],
  [shownAs(9, 0.15), 0.15, "numeric"],
  [shownAs(14, 46085), "2026-03-04", "date"],
  [shownAs("[$-407]d\\.\\ mmmm\\ yyyy;@", 46085), "2026-03-04", "date"],
  [shownAs(14, 46085.5), "2026-03-04 12:00:00", "timestamp"],
  [shownAs(22, 46085.999999999), "2026-03-05 00:00:00", "timestamp"],
  [shownAs("yyyy-mm-dd hh:mm:ss.000", 46085 + 1.5 / 86400), "2026-03-04 00:00:01.500", "timestamp"],
  [shownAs(14, 59), "1900-02-28", "date"],
  [shownAs(14, 61), "1900-03-01", "date"],
  [shownAs("h:mm AM/PM", 0.75), "18:00:00", "time"],
  [shownAs(20, 46085.75), "2026-03-04 18:00:00", "timestamp"],
  [shownAs("[h]:mm", 1.25), "30:00:00", "interval"],
  [shownAs(46, -0.25), "-06:00:00", "interval"],
])("the cell %j is %j, of type %s", async (cell, value, type) => {
  expect(await readCell(cell)).toEqual({ value, type })
})

test.each([
  ['<workbookPr date1904="1"/>', 0, "1904-01-01"],
  ['<workbookPr date1904="true"/>', 44623, "2026-03-04"],
  ['<fileVersion appName="Calc"/>', 60, "1900-02-28"],
  ['<fileVersion appName="Calc"/>', -1, "1899-12-29"],
])("with %s, day %d is %s", async (settings, day, date) => {
  expect((await readCell(shownAs(14, day), settings)).value).toBe(date)
})

test.each([
  [stored('t="e"', "<f>1/0</f><v>#DIV/0!</v>"), "", /B2 holds the error "#DIV\/0!".*--null/],
  [stored("", "<f>A2</f><v/>"), "", /B2 has a formula that was never calculated/],
  [stored("", "<f>A2</f><v>0</v>"), '<calcPr fullCalcOnLoad="1"/>', /never calculated/],
  [shownAs(14, 60), "", /no day of the workbook's calendar/],
  [shownAs(14, 20260304), "", /no day of the workbook's calendar/],
])("the cell %j rejects its row", async (cell, settings, reason) => {
  expect((await readCell(cell, settings)).value).toMatch(reason)
})

test("a count of days with no date format is no date", async () => {
  const [record] = await recordsOf(workbookOf({ Data: [["day"], [46085]] }), { day: "date" })
  expect(record.reason).toMatch(/^the cell A2 holds 46085 with no date format.*save the workbook$/)
})

test.each(["date", "interval", "bytea", "_int4", "jsonb", "money"])(
  "an error for %s keeps its reason",
  async (type) => {
    const [record] = await recordsOf(workbookOf({ Data: [["v"], [stored('t="e"', "<v>#REF!</v>")]] }), { v: type })
    expect(record.reason).toMatch(/^the cell A2 holds the error/)
  },
)

test("a line of totals or a repeated header is no row, and has no say in the types", async () => {
  const book = workbookOf({ Data: [...people, people[0], ["Total", 2]] })
  expect(await inferColumns([file(book)])).toMatchObject([{ type: "bigint" }, { type: "text" }])
  const texts = { id: "text", name: "text" }
  expect(await recordsOf(book, texts)).toMatchObject([
    ...peopleRows,
    { reason: expect.stringContaining("repeats the header") },
    { reason: expect.stringContaining("totals") },
  ])
  expect((await recordsOf(book, texts, { exact: true })).at(-1)).toEqual({ id: "Total", name: 2 })
})

test("an error is NULL under --null, and no fault in a column that is dropped", async () => {
  const error = stored('t="e"', "<v>#N/A</v>")
  expect((await readCell(error, "", { nulls: ["#N/A"] })).value).toBe(null)
  const book = workbookOf({
    Data: [
      ["id", "v"],
      [1, error],
    ],
  })
  expect(await recordsOf(book, { id: "int4" }, { ignoreUnknown: true })).toEqual([{ id: 1 }])
})

test("a text cell is read as a CSV field is, and a number beside it as itself", async () => {
  const book = workbookOf({
    Data: [
      ["n", "day"],
      ["1.234,5", "31.12.2026"],
      [1.234, shownAs(14, 46085)],
    ],
  })
  expect(await recordsOf(book, { n: "numeric", day: "date" })).toEqual([
    { n: "1234.5", day: "2026-12-31" },
    { n: 1.234, day: "2026-03-04" },
  ])
})

test("a title, a margin and blank rows are passed over, and lines are the sheet's rows", async () => {
  const [header, first, second] = people.map((row) => [null, ...row])
  const book = workbookOf({ Data: [["Our people"], [], header, first, [null, " "], second] })
  for (const input of [file(book, "in.xlsx", 100), pipe(book, 100)]) {
    expect(await inferColumns([input])).toEqual([
      { name: "id", type: "bigint" },
      { name: "name", type: "text" },
    ])
    expect(await read(input, peopleTypes)).toMatchObject({ records: peopleRows, lines: [4, 6] })
  }
})

test("a sheet with no header stops, until its fields are named", async () => {
  const book = workbookOf({
    Data: [
      [1, "Ada"],
      [2, "Lin"],
      [3, "Bo"],
    ],
  })
  await expect(inferColumns([file(book)])).rejects.toThrow("--fields")
  for (const options of [{ fields: ["id", "name"] }, { headerLine: 0 }]) {
    expect(await recordsOf(book, peopleTypes, options)).toEqual([...peopleRows, { id: 3, name: "Bo" }])
  }
})

test("a late value under no name rejects its row", async () => {
  const rows = Array.from({ length: 120 }, (_, id) => [id, "x"])
  const records = await recordsOf(workbookOf({ Data: [people[0], ...rows, [9, "x", "stray"]] }), peopleTypes)
  expect(records.at(-1)).toMatchObject({ line: 122, reason: expect.stringContaining("column C") })
})

test("rows and cells may have prefixes, and leave out their places", async () => {
  const parts = partsOf({ Data: people })
  const sheet = parts["xl/worksheets/sheet0.xml"].replace(/ r="\w+"/g, "").replace(/<(\/?)/g, "<$1x:")
  expect(await recordsOf(zipOf({ ...parts, "xl/worksheets/sheet0.xml": sheet }), peopleTypes)).toEqual(peopleRows)
})

test.each([
  ["A1:B1", false],
  ["B2:B3", true],
])("merged cells in %s get a note: %s", async (range, isNoted) => {
  const parts = partsOf({ Data: people })
  const merged = `</sheetData><mergeCells><mergeCell ref="${range}"/></mergeCells>`
  const sheet = parts["xl/worksheets/sheet0.xml"].replace("</sheetData>", merged)
  const { reader } = await read(zipOf({ ...parts, "xl/worksheets/sheet0.xml": sheet }), peopleTypes)
  expect(reader.detected.join().includes("merged cells")).toBe(isNoted)
})

test("the only visible sheet with data is read, and of several --sheet chooses", async () => {
  expect(await recordsOf(workbookOf({ Blank: [], hidden: [[1]], Data: people }), peopleTypes)).toEqual(peopleRows)
  const book = workbookOf({ Notes: [["x"]], People: people })
  await expect(recordsOf(book, peopleTypes)).rejects.toThrow('"Notes", "People". Choose one with --sheet')
  await expect(recordsOf(book, peopleTypes, { sheet: "Folk" })).rejects.toThrow('no sheet "Folk"')
  for (const sheet of ["people", "2"]) expect(await recordsOf(book, peopleTypes, { sheet })).toEqual(peopleRows)
})

test("a workbook that is cut, or would fill the memory, is refused", async () => {
  const parts = partsOf({ Data: people })
  const withSheet = (change) =>
    zipOf({ ...parts, "xl/worksheets/sheet0.xml": change(parts["xl/worksheets/sheet0.xml"]) }, 0)
  await expect(
    recordsOf(
      withSheet((xml) => xml.slice(0, -30)),
      peopleTypes,
    ),
  ).rejects.toThrow("damaged workbook")
  const long = withSheet((xml) => xml.replace("<v>1</v>", `<v>${"1".repeat(17 * 2 ** 20)}</v>`))
  await expect(recordsOf(long, peopleTypes)).rejects.toThrow("more than 16 MiB")
  const book = zipOf(parts)
  // The unpacked size in the index's entry, which starts 46 bytes before its name.
  book.writeUInt32LE(2 ** 30, book.lastIndexOf("xl/texts.xml") - 46 + 24)
  await expect(recordsOf(book, peopleTypes)).rejects.toThrow("more than 256 MiB")
})
