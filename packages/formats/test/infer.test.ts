import { gzipSync } from "node:zlib"
import { expect, test } from "vitest"
import { inferColumns } from "../src/index.ts"
import { file, pipe, recordsOf } from "./reading.ts"

const typesOf = async (inputs, options = {}) =>
  Object.fromEntries((await inferColumns(inputs, options)).map(({ name, type }) => [name, type]))

test.each([
  ["bigint", ["1", "-9223372036854775808", "", '"1,234,567"']],
  ["numeric", ["9223372036854775808"]],
  ["numeric", ["1", "0.10000000000000000001", "1.5e-7", "NaN", '"1,234.5"']],
  ["numeric", ["12", "(45.00)", "45.50-"]],
  ["boolean", ["yes", "no", "TRUE", "f"]],
  ["date", ["2024-02-29", "31/12/2026", '"Dec 31, 2026"']],
  ["timestamp", ["2026-12-31", "2026-12-31T10:00:00.123456"]],
  ["timestamptz", ["2026-12-31 10:00:00+05:30", "2026-12-31T10:00:00Z"]],
  ["time", ["10:00:00"]],
  ["uuid", ["123e4567-e89b-12d3-a456-426614174000"]],
  ...[
    ["1", "007"],
    ["+4930123"],
    ["12E45"],
    ["192.168.100.200"],
    ["555 123 456"],
    ["1", '"1,2"'],
    ["1.5", '"1.234,5"'],
    ['"101,102,103"', '"204,305"', "7"],
    ['"10,20,300"'],
    ["1", "(45)"],
    ["1.50", "$1.50"],
    ["1.2.10"],
    ["F"],
    ["2026-02-30"],
    ["31/12/2026", "12/31/2026"],
    ["2026-12-31 10:00:00.123456789"],
    ["2026-12-31 10:00:00", "2026-12-31 10:00:00Z"],
    [""],
  ].map((fields) => ["text", fields]),
])("%s holds %j", async (type, fields) => {
  expect(await typesOf([file(`id,v\n${fields.map((field) => `1,${field}\n`).join("")}`)])).toEqual({
    id: "bigint",
    v: type,
  })
})

test("decimal commas, --null and --map", async () => {
  const types = await typesOf([file("a;b\n1,5;NA\n2;3\n")], { nulls: ["NA"], map: { a: "amount" } })
  expect(types).toEqual({ amount: "numeric", b: "bigint" })
})

test("JSON, and several files", async () => {
  const json = file('{"Id":1.5,"zip":"12","doc":[1],"at":"2026-01-01T00:00:00Z"}\n{"doc":"a","on":true}', "b.jsonl")
  const types = { id: "numeric", zip: "text", doc: "jsonb", at: "timestamptz", on: "boolean" }
  expect(await typesOf([file("id\n1\n"), json])).toEqual(types)
})

const late = `n,day,note\n${`1,2026-01-01,${"x".repeat(9986)}\n`.repeat(1800)}007,2026-01-01,a\n2,2026-01-01 10:00,b\n3,2026-01-02,c\n`

test("a file's last row counts", async () => {
  expect(await typesOf([file(late)])).toEqual({ n: "text", day: "timestamp", note: "text" })
})

test.each([
  ["plain", late],
  ["gzipped", gzipSync(late, { level: 0 })],
])("a %s pipe is sampled and read again, and a late row that doesn't fit is refused", async (_, content) => {
  const input = pipe(content)
  expect(await typesOf([input])).toEqual({ n: "bigint", day: "date", note: "text" })
  const records = await recordsOf(input, { n: "int8", day: "date", note: "text" })
  expect(records.slice(1799)).toMatchObject([{ n: "1" }, { column: "n" }, { column: "day" }, { n: "3" }])
})

test("amounts that are kept as text get a remark", async () => {
  const notes = []
  const input = file("price,ward,loss\n5,A,(45)\n$5.00,$1,3\n")
  expect(await typesOf([input], { onDetect: (note) => notes.push(note) })).toMatchObject({
    price: "text",
    loss: "text",
  })
  expect(notes).toEqual([expect.stringMatching(/^"price" is text.*numeric column/), expect.stringMatching(/^"loss"/)])
})
