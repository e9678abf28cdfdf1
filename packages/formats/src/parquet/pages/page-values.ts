import { isUtf8 } from "node:buffer"
import type { Encoding, SchemaElement } from "hyparquet"
import { alpDecode } from "hyparquet/src/alp.js"
import { deltaBinaryUnpack } from "hyparquet/src/delta.js"
import { Unsupported } from "../unsupported.ts"
import { bufferOf, readerOf } from "./decompress.ts"
import { Runs } from "./runs.ts"

/** The values of a page or a dictionary, without its NULLs. Numbers are little-endian, and a boolean is a byte. */
export interface PageValues {
  readonly bytes: Buffer
  readonly count: number
  /** The size of the longest value: of every value, where there are no `spans`. */
  readonly width: number
  /** A start and an end in `bytes` for each value. */
  readonly spans?: Int32Array
}

/** Throws if the page may not take that many more bytes of memory. */
export type Claim = (bytes: number) => void

const widths = { BOOLEAN: 1, INT32: 4, INT64: 8, INT96: 12, FLOAT: 4, DOUBLE: 8 } as Record<string, number | undefined>

const cutShort = (): Error => new Error("a page ends before its values do")

const fixed = (bytes: Buffer, count: number, width: number): PageValues => {
  if (count * width > bytes.length) throw cutShort()
  return { bytes: bytes.subarray(0, count * width), count, width }
}

/** Wipes each length as it goes, so that one call can check all the text for UTF-8. */
const lengthPrefixed = (bytes: Buffer, count: number): PageValues => {
  const { view } = readerOf(bytes)
  const spans = new Int32Array(count * 2)
  let at = 0
  let width = 0
  for (let index = 0; index < count; index++) {
    const size = at + 4 <= bytes.length ? view.getInt32(at, true) : -1
    if (size < 0 || size > bytes.length - at - 4) throw cutShort()
    view.setInt32(at, 0)
    spans[index * 2] = at + 4
    at += 4 + size
    spans[index * 2 + 1] = at
    if (size > width) width = size
  }
  return { bytes: bytes.subarray(0, at), count, width, spans }
}

const endToEnd = (bytes: Buffer, sizes: Int32Array): PageValues => {
  const spans = new Int32Array(sizes.length * 2)
  let at = 0
  let width = 0
  for (let index = 0; index < sizes.length; index++) {
    const size = sizes[index]!
    if (size < 0 || size > bytes.length - at) throw cutShort()
    spans[index * 2] = at
    at += size
    spans[index * 2 + 1] = at
    if (size > width) width = size
  }
  return { bytes: bytes.subarray(0, at), count: sizes.length, width, spans }
}

/** The lengths at the start of a page, and the rest of it. */
const deltaLengths = (bytes: Buffer, count: number): [Int32Array, Buffer] => {
  const reader = readerOf(bytes)
  const lengths = new Int32Array(count)
  deltaBinaryUnpack(reader, count, lengths)
  return [lengths, bytes.subarray(reader.offset)]
}

/** Each value is the start of the one before it, and a suffix. */
const incremental = (page: Buffer, count: number, claim: Claim): PageValues => {
  const [prefixes, rest] = deltaLengths(page, count)
  const [suffixes, source] = deltaLengths(rest, count)
  const sizes = prefixes.map((prefix, index) => prefix + suffixes[index]!)
  const total = sizes.reduce((sum, size) => sum + size, 0)
  claim(total)
  const bytes = Buffer.alloc(total)
  for (let index = 0, from = 0, to = 0, before = 0; index < count; before = sizes[index++]!) {
    const prefix = prefixes[index]!
    const end = from + suffixes[index]!
    if (prefix < 0 || prefix > before || end < from || end > source.length) throw cutShort()
    for (const last = to + prefix; to < last; to++) bytes[to] = bytes[to - before]!
    while (from < end) bytes[to++] = source[from++]!
  }
  return endToEnd(bytes, sizes)
}

const interleaved = (streams: Buffer, count: number, width: number): PageValues => {
  if (count * width > streams.length) throw cutShort()
  const bytes = Buffer.alloc(count * width)
  for (let stream = 0, from = 0; stream < width; stream++) {
    for (let to = stream; to < bytes.length; to += width) bytes[to] = streams[from++]!
  }
  return { bytes, count, width }
}

const bits = (packed: Buffer, count: number): PageValues => {
  if (count > packed.length * 8) throw cutShort()
  const bytes = Buffer.alloc(count)
  for (let index = 0; index < count; index++) bytes[index] = (packed[index >> 3]! >> (index & 7)) & 1
  return { bytes, count, width: 1 }
}

export const decodeValues = (
  page: Buffer,
  encoding: Encoding,
  count: number,
  { type, type_length }: SchemaElement,
  claim: Claim,
): PageValues => {
  const width = type === "BYTE_ARRAY" ? undefined : (widths[type!] ?? type_length ?? 0)
  if (count === 0) return { bytes: page.subarray(0, 0), count, width: 0 }
  if (encoding === "PLAIN" && width !== undefined && type !== "BOOLEAN") return fixed(page, count, width)
  claim(count * 8)
  if (encoding === "PLAIN") return width === undefined ? lengthPrefixed(page, count) : bits(page, count)
  if (encoding === "RLE" && type === "BOOLEAN") {
    return fixed(bufferOf(new Uint8Array(new Runs(page.subarray(4), 1).read(new Int32Array(count)))), count, 1)
  }
  if (encoding === "DELTA_BINARY_PACKED" && (type === "INT32" || type === "INT64")) {
    const numbers = type === "INT32" ? new Int32Array(count) : new BigInt64Array(count)
    deltaBinaryUnpack(readerOf(page), count, numbers)
    return fixed(bufferOf(numbers), count, width!)
  }
  if (encoding === "DELTA_LENGTH_BYTE_ARRAY" && width === undefined) {
    const [sizes, rest] = deltaLengths(page, count)
    return endToEnd(rest, sizes)
  }
  if (encoding === "DELTA_BYTE_ARRAY" && type!.endsWith("BYTE_ARRAY")) return incremental(page, count, claim)
  if (encoding === "BYTE_STREAM_SPLIT" && width !== undefined) return interleaved(page, count, width)
  if (encoding === "ALP") return fixed(bufferOf(alpDecode(readerOf(page), count, type!) as Float64Array), count, width!)
  throw new Unsupported(
    `a page of ${type} has the encoding ${encoding ?? "of a later Parquet"}. Write it again without`,
  )
}

const checked = new WeakMap<PageValues, boolean>()

/** Whether every value is UTF-8: so is the whole, and no value starts in the middle of a character. */
export const holdsUtf8 = (values: PageValues): boolean => {
  const { bytes, spans, count, width } = values
  let isValid = checked.get(values)
  if (isValid !== undefined) return isValid
  isValid = isUtf8(bytes)
  for (let index = 0; index < count && isValid; index++) {
    const start = spans ? spans[index * 2]! : index * width
    isValid = start === bytes.length || (bytes[start]! & 0xc0) !== 0x80
  }
  checked.set(values, isValid)
  return isValid
}
