import { expect, test } from "vitest"
import { inferColumns } from "../src/index.ts"
import { file, recordsOf, valuesOf } from "./reading.ts"

const types = { id: "int4", day: "date", sum: "numeric" }

test.each([
  ["CSV", 'day,id,sum\nsoon,7,"$1,200.50"\n'],
  ["JSON", '{"day":"soon","id":7,"sum":"$1,200.50"}\n'],
])("a refused record of %s keeps its other values", async (_, content) => {
  expect(await recordsOf(file(content, "in"), types)).toMatchObject([
    { column: "day", readable: { id: "7", sum: "1200.50" }, refused: { day: "soon" } },
  ])
})

test("a value that only its neighbours refuse isn't offered for loading by itself", async () => {
  const [, record] = await recordsOf("id;sum\n1;1.5\n2;1,5\n", types)
  expect([record.readable, record.refused]).toEqual([{ id: "2" }, undefined])
})

test("a text that is passed through fits any column, and has no say in its type", async () => {
  const mark = "__unavailable"
  const all = ["int4", "money", "date", "interval", "bytea", "_date", "jsonb", "bool"]
  const columns = Object.fromEntries(all.map((type) => [type, type]))
  const row = Object.fromEntries(all.map((type) => [type, mark]))
  for (const content of [JSON.stringify(row), `${all}\n${Object.values(row)}\n`]) {
    expect(await recordsOf(file(content, "in"), columns, { passThrough: [mark], bytes: "hex" })).toEqual([row])
  }
  expect(await inferColumns([file(`n\n1\n${mark}\n`)], { passThrough: [mark] })).toEqual([
    { name: "n", type: "bigint" },
  ])
})

test("money is written with the server's decimal mark", async () => {
  expect(await valuesOf("money", ["1.50", "2.25", "3"], { moneyMark: "," })).toEqual(["1,50", "2,25", "3"])
  expect(await valuesOf("money", ["1.00", "1.50"], { moneyMark: "" })).toEqual([
    "1",
    expect.stringContaining("fraction"),
  ])
})

test("WKB reaches PostGIS as bare hex", async () => {
  const wkb = "01010000000000000000002540000000000000f03f"
  expect(await valuesOf("geometry", [wkb, `\\x${wkb}`, `0x${wkb}`, "POINT(1 2)", `0x00000000${wkb}`])).toEqual([
    ...[wkb, wkb, wkb, "POINT(1 2)"],
    expect.stringContaining("ST_AsBinary"),
  ])
  expect(await valuesOf("geography", [Buffer.from(wkb, "hex").toString("base64")], { bytes: "base64" })).toEqual([wkb])
})

test.each([
  ["money", "99,90 $", true],
  ["money", "99,90", false],
  ["bytea", "0x48", true],
  ["bytea", "\\x48", false],
  ["_date", "{03/04/2026}", true],
  ["date", "03/04/2026", false],
  ["timestamp", "2026-04-03 - 10:30", true],
  ["timestamptz", "2026-04-03 10:30 GMT+2", true],
  ["timestamptz", "2026-04-03 10:30 +2", false],
  ["interval", "-1h30m", true],
])("%s %s: whether release 1 stored another value is told", async (type, text, isNew) => {
  const told = []
  await valuesOf(type, [text], { delimiter: ";", decimal: ",", dateOrder: "dmy", onNewRule: (what) => told.push(what) })
  expect(told.length > 0).toBe(isNew)
})

test("a huge, deep or unclosed value in an array or a range is read without harm", async () => {
  const hex = "ab".repeat(6_000_000)
  const [bytes] = await valuesOf("_bytea", [`"{""0x${hex}""}"`])
  expect(bytes === `{"\\\\x${hex}"}`).toBe(true)
  const broken = ["[".repeat(1001) + "]".repeat(1001), `{${"(".repeat(200_000)}`]
  expect(await valuesOf("_text", [broken[0]])).toEqual([broken[0]])
  expect(await valuesOf("datemultirange", [broken[1]])).toEqual([broken[1]])
})
