import * as arrow from "@uwdata/flechette"
import * as fc from "fast-check"
import { parquetWriteBuffer } from "hyparquet-writer"
import { createLoader } from "pgbarge"
import { expect, test } from "vitest"
import { databaseForFile } from "../../../test/support/database.ts"
import { inferColumns, openReader } from "../src/index.ts"
import { columnsOf, file, read } from "./reading.ts"

const db = await databaseForFile()

/** A file of an id and these fields, each `[element, values]`. */
const parquet = (fields, notes = {}) => {
  const count = Object.values(fields)[0][1].length
  const all = Object.entries({ id: [{ type: "INT32" }, Array.from({ length: count }, (_, id) => id)], ...fields })
  const elements = all.map(([name, [element]]) => ({ name, repetition_type: "OPTIONAL", ...element }))
  const content = parquetWriteBuffer({
    columnData: all.map(([name, [, data]]) => ({ name, data })),
    schema: [{ name: "root", num_children: all.length }, ...elements],
    kvMetadata: Object.entries(notes).map(([key, value]) => ({ key, value })),
    statistics: false,
  })
  return file(new Uint8Array(content), "in.parquet")
}

let tables = 0

/** What the table holds afterwards, as text by column, and the rejects. */
const load = async (input, types, { compact = true, ...options } = {}) => {
  const table = `t${tables++}`
  const columns = columnsOf({ id: "int4", ...types })
  const rejects = []
  const loader = await createLoader({
    ...{ database: db.url, storage: "none", table, create: columns, maxErrorRecords: 99, log: () => {} },
    onReject: (reject) => rejects.push(reject),
    ...options,
  })
  for await (const batch of (await openReader(input, { columns, compact })).batches()) await loader.insertBatch(batch)
  await loader.shutdown()
  const list = Object.keys(types).map((name) => `${name}::text`)
  const rows = await db.query(
    `SELECT ${list.map((each) => each.replace(/^(tz\w*)::text/, "($1 AT TIME ZONE 'UTC')::text $1"))} FROM ${table} ORDER BY id`,
  )
  return { rows, rejects }
}

const valuesIn = async (type, element, data, notes = {}, options = {}) => {
  const name = type === "timestamptz" ? "tz" : "v"
  const { rows } = await load(parquet({ [name]: [element, data] }, notes), { [name]: type }, options)
  return rows.map((row) => row[name])
}

const timed = (unit, isAdjustedToUTC) => ({ type: "INT64", logical_type: { type: "TIMESTAMP", unit, isAdjustedToUTC } })
const decimal = (type, precision, scale) => ({ type, converted_type: "DECIMAL", precision, scale })
const [int32, int64, bytes] = [{ type: "INT32" }, { type: "INT64" }, { type: "BYTE_ARRAY" }]
const text = { ...bytes, converted_type: "UTF8" }
const day = { ...int32, converted_type: "DATE" }

test("typed columns store what the same file's objects do", async () => {
  const signed = (most) =>
    fc.oneof(
      ...[10n, 2n ** 31n, 2n ** 53n, most].filter((size) => size <= most).map((max) => fc.bigInt({ min: -max, max })),
    )
  const cases = {
    a: [int32, fc.integer(), "int4", "int8", "numeric", "float8", "text"],
    b: [int64, signed(2n ** 63n - 1n), "int8", "numeric", "float8", "float4"],
    c: [int64, signed(32_767n), "int2", "int4"],
    d: [{ type: "FLOAT" }, fc.float(), "float4", "float8"],
    e: [{ type: "DOUBLE" }, fc.double(), "float8"],
    f: [{ type: "BOOLEAN" }, fc.boolean(), "bool"],
    g: [text, fc.string({ unit: "grapheme", size: "large" }), "text", "varchar"],
    h: [text, fc.uuid(), "uuid"],
    i: [bytes, fc.uint8Array({ maxLength: 99 }), "bytea"],
    j: [decimal("INT32", 9, 9), fc.bigInt({ min: -999n, max: 999_999_999n }), "numeric"],
    k: [decimal("INT64", 18, 3), signed(10n ** 18n - 1n), "numeric", "float8"],
    l: [{ ...decimal("FIXED_LEN_BYTE_ARRAY", 30, 0), type_length: 13 }, signed(2n ** 51n), "numeric"],
    m: [day, fc.integer({ min: -800_000, max: 3_000_000 }), "date"],
    n: [timed("MILLIS", false), signed(10n ** 14n), "timestamp"],
    o: [
      timed("NANOS", false),
      fc.oneof(
        signed(2n ** 62n),
        signed(9n * 10n ** 15n).map((n) => n * 1000n),
      ),
      "timestamp",
    ],
    tz: [timed("MICROS", true), signed(10n ** 17n), "timestamptz"],
  }
  const fields = {}
  const types = {}
  for (const [seed, [name, [element, values, ...targets]]] of Object.entries(cases).entries()) {
    for (const type of targets) {
      fields[`${name}_${type}`] = [element, await fc.sample(fc.option(values), { seed, numRuns: 150 })]
      types[`${name}_${type}`] = type
    }
  }
  const input = parquet(fields)
  const expected = await load(input, types, { compact: false })
  expect([expected.rows.length, expected.rejects]).toEqual([150, []])
  expect(await load(input, types)).toEqual(expected)

  const kindsOf = async (compact) =>
    (await Array.fromAsync((await openReader(input, { compact })).batches())).map(({ kind }) => kind)
  expect(new Set(await kindsOf(true))).toEqual(new Set(["columns"]))
  expect(new Set(await kindsOf(false))).toEqual(new Set(["objects"]))
})

test("a timestamp without a zone is in the load's, and an instant stays one", async () => {
  const options = { timeZone: "Asia/Tokyo" }
  expect(await valuesIn("timestamptz", timed("MICROS", false), [0n], {}, options)).toEqual(["1969-12-31 15:00:00"])
  expect(await valuesIn("timestamptz", timed("MICROS", true), [0n], {}, options)).toEqual(["1970-01-01 00:00:00"])
})

test("the infinities of dates and timestamps", async () => {
  const both = ["infinity", "-infinity"]
  expect(await valuesIn("date", day, [2 ** 31 - 1, 1 - 2 ** 31])).toEqual(both)
  expect(await valuesIn("timestamp", timed("NANOS", false), [2n ** 63n - 1n, 1n - 2n ** 63n])).toEqual(both)
})

test("bare bytes are what their column takes", async () => {
  const id = "00010203-0405-0607-0809-0a0b0c0d0e0f"
  expect(await valuesIn("uuid", bytes, [Buffer.from(id.replaceAll("-", ""), "hex"), Buffer.from(id)])).toEqual([id, id])
  expect(await valuesIn("text", bytes, [Buffer.from("né")])).toEqual(["né"])
})

test("text that goes into a date column is read as in any file, however late it comes", async () => {
  const days = [...Array(2500).fill("2026-01-02"), "03/04/2026", "13/04/2026"]
  expect((await valuesIn("date", text, days)).slice(-3)).toEqual(["2026-01-02", "2026-04-03", "2026-04-13"])
})

test("a bad value costs only its row, and the reject shows the row", async () => {
  const split = [Buffer.from("ok"), Buffer.of(0x61, 0xc3), Buffer.of(0xa9), Buffer.from("a\0bcdef"), Buffer.from("é")]
  const input = parquet({ v: [bytes, split], n: [int64, [1n, 2n, 3n, 4n, 2n ** 40n]] })
  const { rows, rejects } = await load(input, { v: "text", n: "int4" })
  expect(rows).toEqual([{ v: "ok", n: "1" }])
  expect(rejects).toMatchObject([
    { line: 2, column: "v", reason: expect.stringContaining("UTF-8"), raw: '{"id":1,"v":"a\ufffd","n":"2"}' },
    { line: 3, column: "v" },
    { line: 4, column: "v", row: { id: "3", v: "a\0bcdef", n: "4" } },
    { line: 5, column: "n", row: { id: "4", v: "é", n: "1099511627776" } },
  ])
  const { records } = await read(input, { id: "int4", v: "text", n: "int4" })
  expect(records[1].readable).toEqual({ id: "1", n: "2" })
})

const arrowNotes = (type, metadata = {}) => {
  const field = arrow.field("v", type, true, new Map(Object.entries(metadata)))
  const schema = arrow.tableToIPC(new arrow.Table({ fields: [field] }, [new arrow.Column([], type)]), {
    format: "stream",
  })
  return { "ARROW:schema": Buffer.from(schema).toString("base64") }
}
const extension = (name, settings = {}) => ({
  "ARROW:extension:name": name,
  "ARROW:extension:metadata": JSON.stringify(settings),
})
const micros = { ...int64, logical_type: { type: "TIME", unit: "MICROS", isAdjustedToUTC: true } }
const timedelta = { pandas: JSON.stringify({ columns: [{ name: "v", numpy_type: "timedelta64[ns]" }] }) }

test.each([
  ["interval", int64, arrowNotes(arrow.duration(0)), -200_000n, "-55:33:20"],
  ["interval", int64, arrowNotes(arrow.duration(1)), 90_500n, "00:01:30.5"],
  ["interval", int64, arrowNotes(arrow.duration(3)), 1000n, "00:00:00.000001"],
  ["text", int64, arrowNotes(arrow.duration(3)), 1001n, "00:00:00.000001001"],
  ["interval", micros, timedelta, 90_000_000_000n, "25:00:00"],
  ["timestamp", int64, arrowNotes(arrow.timestamp(0)), 86_401n, "1970-01-02 00:00:01"],
  ["date", int64, arrowNotes(arrow.dateMillisecond()), -86_400_000n, "1969-12-31"],
  ["date", int64, arrowNotes(arrow.int64(), extension("pandas.period", { freq: "M" })), 673n, "2026-02-01"],
  ["boolean", int32, arrowNotes(arrow.int8(), extension("arrow.bool8")), 2, "true"],
  ["jsonb", text, arrowNotes(arrow.utf8(), extension("arrow.json")), '{"a":1.10}', '{"a": 1.10}'],
])("a writer's note makes it %s: %#", async (type, element, notes, stored, value) => {
  expect((await inferColumns([parquet({ v: [element, [stored]] }, notes)]))[1]).toEqual({ name: "v", type })
  expect(await valuesIn(type.replace("boolean", "bool"), element, [stored], notes)).toEqual([value])
})

test("a column of numbers takes a duration's count", async () => {
  expect(await valuesIn("int8", int64, [90n], arrowNotes(arrow.duration(0)))).toEqual(["90"])
})

test("what a note shows to be unreadable is refused, unless the field is left out", async () => {
  const wide = { type: "FIXED_LEN_BYTE_ARRAY", type_length: 16 }
  const input = parquet({ v: [wide, [Buffer.alloc(16)]] }, arrowNotes({ ...arrow.int64(), bitWidth: 128 }))
  await expect(inferColumns([input])).rejects.toThrow('the field "v" holds integers of 128 bits')
  expect((await read(input, { id: "int4" }, { ignoreUnknown: true })).records).toEqual([{ id: 0 }])
})

test("a date column takes the day in the field's own zone", async () => {
  const midnight = BigInt(Date.parse("2026-07-01T00:00+02:00"))
  const notes = arrowNotes(arrow.timestamp(1, "Europe/Berlin"))
  expect(await valuesIn("date", timed("MILLIS", true), [midnight], notes)).toEqual(["2026-07-01"])
})

const point = "000000000000f03f0000000000000040"

test.each([
  [{}, `0101000020e6100000${point}`],
  [{ crs: { id: { authority: "EPSG", code: 3857 } } }, `0101000020110f0000${point}`],
  [{ crs: null }, `0101000000${point}`],
])("GeoParquet's WKB gets its SRID: %j", async (system, expected) => {
  const geo = JSON.stringify({ columns: { v: { encoding: "WKB", ...system } } })
  const input = parquet({ v: [bytes, [Buffer.from(`0101000000${point}`, "hex")]] }, { geo })
  expect((await read(input, { id: "int4", v: "geometry" })).records).toEqual([{ id: 0, v: expected }])
})

test("Spark's legacy calendar is put right, or its old times are rejected", async () => {
  const legacy = { "org.apache.spark.version": "3.5.1", "org.apache.spark.legacyDateTime": "" }
  // By their Julian day numbers.
  const days = [1_721_424, 2_086_367, 2_268_991, 2_299_160, 2_299_161, 2_460_404].map((julian) => julian - 2_440_588)
  const dates = ["0001-01-01", "1000-03-01", "1500-02-28", "1582-10-04", "1582-10-15", "2024-04-03"]
  expect(await valuesIn("date", day, days, legacy)).toEqual(dates)
  expect(await valuesIn("date", day, days, { "org.apache.spark.version": "2.4.8" })).toEqual(dates)
  expect((await valuesIn("date", day, days, { "org.apache.spark.version": "3.5.1" }))[3]).toBe("1582-10-14")

  const midnights = days.map((count) => BigInt(count) * 86_400_000_000n)
  const inZone = (zone) =>
    valuesIn("timestamptz", timed("MICROS", true), midnights, { ...legacy, "org.apache.spark.timeZone": zone })
  expect(await inZone("UTC")).toEqual(dates.map((date) => `${date} 00:00:00`))
  expect(await inZone("Europe/Paris")).toEqual(["2024-04-03 00:00:00"])
})
