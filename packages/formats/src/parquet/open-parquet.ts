import * as zlib from "node:zlib"
import { JsonText, type Unreadable } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import { decompress as zstdInJavaScript } from "fzstd"
import { type AsyncBuffer, type Compressors, parquetMetadataAsync, parquetRead, parquetSchema } from "hyparquet"
import type { Matcher } from "../columns/matcher.ts"
import { put } from "../columns/object-batches.ts"
import { FormatError } from "../format-error.ts"
import type { Pass } from "../input/pass.ts"
import { Tape } from "../input/tape.ts"
import { blockRecords, type ObjectBlock, type Row } from "../json/json-blocks.ts"
import type { ObjectSource } from "../open-source.ts"
import { asStored, decodeValue, decodingOf } from "./decoding.ts"
import { type Decoding, parsers } from "./leaves.ts"

const largestHeld = 256 * 1024 * 1024

// hyparquet lays typed arrays over a page, and wants it to start its own buffer.
const whole = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => new Uint8Array(bytes)

const compressors: Compressors = {
  GZIP: (page, size) => whole(zlib.gunzipSync(page, { maxOutputLength: size || 1 })),
  BROTLI: (page, size) => whole(zlib.brotliDecompressSync(page, { maxOutputLength: size || 1 })),
  // Node has zstd from 22.15 on.
  ZSTD: (page, size) =>
    whole(
      zlib.zstdDecompressSync?.(page, { maxOutputLength: size || 1 }) ?? zstdInJavaScript(page, new Uint8Array(size)),
    ),
}

const randomAccess = async (pass: Pass, bytes: Tape<Buffer>, gzipped: boolean): Promise<AsyncBuffer> => {
  const { input } = pass
  const { size, name } = input
  if (!gzipped && input.range && size !== undefined) {
    await pass.close()
    return { byteLength: size, slice: async (start, end = size) => whole(await input.range!(start, end)).buffer }
  }
  const chunks: Buffer[] = []
  let byteLength = 0
  for await (const chunk of bytes) {
    chunks.push(chunk)
    byteLength += chunk.length
    if (byteLength <= largestHeld) continue
    const why = `Parquet from a pipe or inside gzip is held in memory, up to ${largestHeld / 2 ** 20} MiB`
    throw new FormatError("Unreadable", `${name} is too large: ${why}. Load it from a plain file.`)
  }
  const held = Buffer.concat(chunks)
  return { byteLength, slice: (start, end) => whole(held.subarray(start, end)).buffer }
}

const printable = (_key: string, value: unknown): unknown =>
  value instanceof JsonText ? value.text : typeof value === "bigint" ? String(value) : value

type Field = Decoding & { readonly name: string }

const blockOf = (
  fields: ReadonlyArray<Field>,
  columns: ReadonlyArray<ArrayLike<unknown>>,
  from: number,
  count: number,
  firstLine: number,
): ObjectBlock => {
  const unreadable = new Map<number, Unreadable>()
  const rows = Array.from({ length: count }, (_, record) => {
    const row: Row = {}
    let fault: Omit<Unreadable, "raw"> | undefined
    for (const [index, { name, convert }] of fields.entries()) {
      const stored = columns[index]![from + record]
      try {
        put(row, name, decodeValue(stored, convert))
      } catch (cause) {
        put(row, name, stored)
        fault ??= { reason: messageOf(cause), column: name }
      }
    }
    if (fault) unreadable.set(record, { ...fault, raw: JSON.stringify(row, printable) })
    return fault ? {} : row
  })
  const lines = rows.map((_, record) => firstLine + record)
  return { rows, lines, unreadable, size: count * fields.length * 16, raw: (at) => JSON.stringify(rows[at], printable) }
}

/** Reads a row group at a time. A record's line is its row's number. */
export const openParquet = async (
  pass: Pass,
  bytes: Tape<Buffer>,
  gzipped: boolean,
  matcher: Matcher,
): Promise<ObjectSource> => {
  const file = await randomAccess(pass, bytes, gzipped)
  const fail = (cause: unknown): never => {
    const remedy = "If it is whole, write it again with snappy, gzip or zstd, and data pages of version 1"
    const message = `${pass.input.name} can't be read as Parquet (${messageOf(cause)}). ${remedy}.`
    throw new FormatError("Unreadable", message, { cause })
  }
  const declared = await parquetMetadataAsync(file, { geoparquet: false }).catch(fail)
  const metadata = { ...declared, schema: asStored(declared.schema) }
  const schema = parquetSchema(declared).children.map((child) => ({ name: child.element.name, ...decodingOf(child) }))
  const fields = schema.filter(({ name }) => matcher.find(name))
  const total = pass.input.size ?? pass.bytesRead
  pass.bytesRead = 0

  const readGroup = async (rowStart: number, rowEnd: number): Promise<unknown[][]> => {
    const columns = new Map(fields.map(({ name }) => [name, [] as unknown[]]))
    await parquetRead({
      ...{ file, metadata, compressors, rowStart, rowEnd, utf8: false, columns: [...columns.keys()] },
      parsers,
      onChunk: ({ columnName, columnData }) => {
        const column = columns.get(columnName)!
        for (const value of columnData) column.push(value)
      },
    })
    if ([...columns.values()].some((column) => column.length !== rowEnd - rowStart)) {
      throw new Error("a column is shorter or longer than its row group")
    }
    return [...columns.values()]
  }

  async function* blocks(): AsyncGenerator<ObjectBlock> {
    let done = 0
    for (const group of metadata.row_groups) {
      const count = Number(group.num_rows)
      const columns = count > 0 ? await readGroup(done, done + count).catch(fail) : []
      for (let from = 0; from < count; from += blockRecords) {
        const block = blockOf(fields, columns, from, Math.min(blockRecords, count - from), done + 1)
        done += block.rows.length
        pass.bytesRead = Math.round((total * done) / Number(metadata.num_rows))
        yield block
      }
    }
    pass.bytesRead = total
  }
  return { kind: "objects", format: "parquet", strings: "text", schema, blocks: new Tape(blocks()) }
}
