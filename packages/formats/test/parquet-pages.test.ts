import { brotliCompressSync, constants, gzipSync, zstdCompressSync } from "node:zlib"
import * as fc from "fast-check"
import { parquetMetadata } from "hyparquet"
import { ByteWriter, parquetWriteBuffer } from "hyparquet-writer"
import { writeMetadata } from "hyparquet-writer/src/metadata.js"
import { expect, test } from "vitest"
import { openReader } from "../src/index.ts"
import { file, recordsOf } from "./reading.ts"

const write = (columnData, options = {}) => Buffer.from(parquetWriteBuffer({ columnData, ...options }))

/** The file with its footer changed. */
const withFooter = (content, change) => {
  const footer = parquetMetadata(new Uint8Array(content).buffer)
  change(footer)
  const writer = new ByteWriter()
  writeMetadata(writer, footer)
  const data = content.subarray(0, -footer.metadata_length - 8)
  return Buffer.concat([data, Buffer.from(writer.getBuffer()), Buffer.from("PAR1")])
}

/** One LZ4 sequence of literals. */
const lz4 = (page) => {
  const rest = page.length - 15
  const length = rest < 0 ? [page.length << 4] : [0xf0, ...Array(Math.floor(rest / 255)).fill(255), rest % 255]
  return Buffer.concat([Buffer.from(length), page])
}
const framed = (page) => {
  const sizes = Buffer.alloc(8)
  sizes.writeUInt32BE(page.length)
  sizes.writeUInt32BE(lz4(page).length, 4)
  return Buffer.concat([sizes, lz4(page)])
}
const compressors = {
  GZIP: gzipSync,
  BROTLI: (page) => brotliCompressSync(page, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } }),
  ZSTD: zstdCompressSync,
  LZ4_RAW: lz4,
  // Both of the forms that go by this name.
  LZ4: (page) =>
    page.length % 3 || page.length < 6 ? lz4(page) : Buffer.concat([page.subarray(0, 5), page.subarray(5)].map(framed)),
}

const kinds = {
  BOOLEAN: [fc.boolean(), ["PLAIN", "RLE"]],
  INT32: [fc.integer(), ["PLAIN", "RLE_DICTIONARY", "DELTA_BINARY_PACKED", "BYTE_STREAM_SPLIT"]],
  INT64: [fc.bigInt({ min: -(2n ** 61n), max: 2n ** 61n }), ["PLAIN", "RLE_DICTIONARY", "DELTA_BINARY_PACKED"]],
  DOUBLE: [fc.double({ min: 1, noNaN: true }), ["PLAIN", "RLE_DICTIONARY", "BYTE_STREAM_SPLIT"]],
  STRING: [
    fc.string({ unit: fc.constantFrom("a", "é", "😀", "x".repeat(70)), maxLength: 4 }),
    ["PLAIN", "RLE_DICTIONARY", "DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"],
  ],
}

const columns = []
for (const [type, [values, encodings]] of Object.entries(kinds)) {
  for (const arbitrary of [values, fc.option(values, { freq: 3 })]) {
    const data = await fc.sample(arbitrary, { seed: columns.length, numRuns: 300 })
    for (const encoding of encodings) columns.push({ name: `c${columns.length}`, type, encoding, data })
  }
}

test.each(["UNCOMPRESSED", "SNAPPY", ...Object.keys(compressors)])(
  "%s: every encoding is read, where the columns' pages end at different rows",
  async (codec) => {
    const content = write(columns, { codec, compressors, pageSize: 500, rowGroupSize: 170 })
    const rows = columns[0].data.map((_, row) => Object.fromEntries(columns.map(({ name, data }) => [name, data[row]])))
    expect(await recordsOf(file(content, "in.parquet"))).toEqual(rows)
  },
)

test("lists of structs of lists, across pages", async () => {
  const node = (name, repetition_type, rest) => ({ name, repetition_type, ...rest })
  const list = (name) => [
    node(name, "OPTIONAL", { converted_type: "LIST", num_children: 1 }),
    node("list", "REPEATED", { num_children: 1 }),
  ]
  const schema = [
    { name: "root", num_children: 1 },
    ...list("v"),
    node("element", "OPTIONAL", { num_children: 2 }),
    node("n", "OPTIONAL", { type: "INT32" }),
    ...list("tags"),
    node("element", "OPTIONAL", { type: "BYTE_ARRAY", converted_type: "UTF8" }),
  ]
  const some = (item) => fc.option(fc.array(fc.option(item), { maxLength: 3 }))
  const struct = fc.record({ n: fc.option(fc.integer()), tags: some(fc.string()) }, { noNullPrototype: true })
  const data = await fc.sample(some(struct), { seed: 1, numRuns: 2500 })
  const content = write([{ name: "v", data }], { schema, pageSize: 300, rowGroupSize: 2500 })
  expect(await recordsOf(file(content, "in.parquet"))).toEqual(data.map((v) => ({ v })))
})

test("a page of many megabytes is read, whether or not Snappy's blocks stand alone", async () => {
  const data = Array.from({ length: 90 }, (_, id) => `${id} `.repeat(40_000))
  const columnData = [{ name: "v", data, encoding: "PLAIN" }]
  const options = { pageSize: 2 ** 25, statistics: false }
  /** All literals, but for a copy from the page's start. */
  const reachingBack = (page) => {
    const literal = (bytes) => [Buffer.of(0xfc), Buffer.from(Uint32Array.of(bytes.length - 1).buffer), bytes]
    const middle = 2 ** 21
    const from = Buffer.from(page).indexOf(page.subarray(middle, middle + 1))
    const copy = [Buffer.of(3), Buffer.from(Uint32Array.of(middle - from).buffer)]
    const size = new ByteWriter()
    size.appendVarInt(page.length)
    const parts = [literal(page.subarray(0, middle)), copy, literal(page.subarray(middle + 1))]
    return Buffer.concat([Buffer.from(size.getBuffer()), ...parts.flat()])
  }
  for (const compressors of [{}, { SNAPPY: reachingBack }]) {
    const records = await recordsOf(file(write(columnData, { ...options, compressors }), "in.parquet"))
    expect(records.map(({ v }, id) => v === data[id])).toEqual(data.map(() => true))
  }
})

const ids = (count) => [{ name: "id", type: "INT32", data: Array.from({ length: count }, (_, id) => id) }]

test("a large row group is read as its rows are asked for", async () => {
  const data = Array.from({ length: 300 }, (_, id) => String(id).padEnd(100_000))
  const content = write([{ name: "v", data, encoding: "PLAIN" }], { codec: "UNCOMPRESSED", statistics: false })
  const input = file(content, "in.parquet")
  let fetched = 0
  const range = (start, end) => {
    fetched += end - start
    return input.range(start, end)
  }
  await using reader = await openReader({ ...input, range })
  expect(fetched).toBeLessThan(content.length / 3)
  expect((await Array.fromAsync(reader.rows())).map(({ v }) => v)).toEqual(data)
})

test.each([
  ["pages that are too large", "must fit in 1024 MiB", { total_uncompressed_size: 3n << 30n }],
  ["LZO", "compressed with LZO. Write it again", { codec: "LZO" }],
  ["a column past the end", "outside the file", { total_compressed_size: 1n << 20n }],
])("%s is refused on opening", async (_, message, changes) => {
  const encoding_stats = [{ page_type: "DATA_PAGE_V2", encoding: "PLAIN", count: 2 }]
  const content = withFooter(write(ids(9)), ({ row_groups }) => {
    Object.assign(row_groups[0].columns[0].meta_data, { encoding_stats }, changes)
  })
  await expect(openReader(file(content, "in.parquet"))).rejects.toThrow(message)
})

test("a large row group whose footer doesn't count its pages is judged by their headers", async () => {
  const content = withFooter(write(ids(900), { pageSize: 100 }), ({ row_groups }) => {
    Object.assign(row_groups[0].columns[0].meta_data, { encoding_stats: undefined, total_uncompressed_size: 3n << 30n })
  })
  expect(await recordsOf(file(content, "in.parquet"))).toHaveLength(900)
})

test.each([
  [8n, "longer"],
  [10n, "shorter"],
])("nine values in a row group of %s rows are a fault", async (rows, word) => {
  const content = withFooter(write(ids(9)), ({ row_groups }) => Object.assign(row_groups[0], { num_rows: rows }))
  await expect(recordsOf(file(content, "in.parquet"))).rejects.toThrow(`a column is ${word} than its row group`)
})

test("a store's failure isn't taken for damage", async () => {
  const outage = new Error("the store is down")
  const input = { ...file(write(ids(9)), "in.parquet"), range: () => Promise.reject(outage) }
  await expect(openReader(input)).rejects.toBe(outage)
})
