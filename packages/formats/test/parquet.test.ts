import { JsonText } from "@pgbarge/core"
import { parquetWriteBuffer } from "hyparquet-writer"
import { expect, test } from "vitest"
import { inferColumns } from "../src/index.ts"
import { file, pipe, read, recordsOf } from "./reading.ts"

const write = (columns, options = {}) => {
  const columnData = columns.map(({ elements, data }) => ({ name: elements[0].name, data }))
  const schema = [{ name: "root", num_children: columns.length }, ...columns.flatMap(({ elements }) => elements)]
  return Buffer.from(parquetWriteBuffer({ columnData, schema, statistics: false, ...options }))
}
const optional = (name, element) => ({ name, repetition_type: "OPTIONAL", ...element })
const timed = (type, unit, isAdjustedToUTC) => ({ type: "INT64", logical_type: { type, unit, isAdjustedToUTC } })
const decimal = (precision, scale) => ({ converted_type: "DECIMAL", precision, scale })
const text = { type: "BYTE_ARRAY", converted_type: "UTF8" }

test.each([
  ["bigint", { type: "INT64" }, 9007199254740993n, 9007199254740993n],
  ["numeric(20,0)", { type: "INT64", converted_type: "UINT_64" }, 2n ** 64n - 1n, 2n ** 64n - 1n],
  ["numeric(18,4)", { type: "INT64", ...decimal(18, 4) }, -5n, new JsonText("-0.0005")],
  [
    "numeric(38,20)",
    { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16, ...decimal(38, 20) },
    -(10n ** 30n) - 1n,
    new JsonText("-10000000000.00000000000000000001"),
  ],
  ["timestamptz", timed("TIMESTAMP", "MICROS", true), -1n, "1969-12-31 23:59:59.999999+00"],
  ["timestamp", timed("TIMESTAMP", "NANOS", false), 1_000_001_000n, "1970-01-01 00:00:01.000001"],
  ["text", timed("TIMESTAMP", "NANOS", false), 1_000_000_001n, "1970-01-01 00:00:01.000000001"],
  ["time", timed("TIME", "MICROS", false), 3_600_000_001n, "01:00:00.000001"],
  ["date", { type: "INT32", converted_type: "DATE" }, -719_163, "0001-12-31 BC"],
  ["bytea", { type: "BYTE_ARRAY" }, Uint8Array.of(0, 255), Uint8Array.of(0, 255)],
  ["text", text, "\uFEFFé", "\uFEFFé"],
])("%s is exact: %#", async (type, element, stored, value) => {
  const input = file(write([{ elements: [optional("v", element)], data: [stored, null] }]), "in.parquet")
  expect(await recordsOf(input)).toEqual([{ v: value }, { v: null }])
  expect(await inferColumns([input])).toEqual([{ name: "v", type }])
})

test("lists and structs", async () => {
  const list = [
    optional("list", { converted_type: "LIST", num_children: 1 }),
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    optional("element", text),
  ]
  const struct = [optional("struct", { num_children: 1 }), optional("price", { type: "INT64", ...decimal(9, 2) })]
  const content = write([
    { elements: list, data: [["a", null], [], null] },
    { elements: struct, data: [{ price: 110n }, { price: null }, null] },
  ])
  const input = pipe(content)
  expect((await inferColumns([input])).map(({ type }) => type)).toEqual(["text[]", "jsonb"])
  expect(await recordsOf(input)).toEqual([
    { list: ["a", null], struct: { price: new JsonText("1.10") } },
    { list: [], struct: { price: null } },
    { list: null, struct: null },
  ])
})

const ids = Array.from({ length: 5000 }, (_, id) => id)
const idColumn = { elements: [optional("ID", { type: "INT32" })], data: ids }

test("a record's line is its row's number, through several row groups", async () => {
  const content = write([idColumn], { rowGroupSize: 2100 })
  const { records, lines, reader } = await read(file(content, "part-0"), { id: "int4" })
  expect(records).toEqual(ids.map((id) => ({ id })))
  expect([lines.at(-1), reader.bytesRead]).toEqual([5000, content.length])
})

test("an unknown column and a truncated file are told on opening", async () => {
  const content = write([idColumn])
  await expect(read(file(content, "in.parquet"), { uid: "int4" })).rejects.toThrow('Did you mean "uid"?')
  await expect(read(file(content.subarray(0, -9), "in.parquet"))).rejects.toThrow("can't be read as Parquet")
})
