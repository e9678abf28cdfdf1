import type { ColumnReader } from "../values/column-reader.ts"
import { clockAt, Iso, momentAt, viewOf } from "../values/iso-bytes.ts"
import type { ValueType } from "../values/value-type.ts"
import type { CsvBlock } from "./records.ts"
import { Quoting } from "./scan.ts"

// Most fields are written as the server would write them, and are judged without a string being made of them.

const isPlainNumber = (bytes: Uint8Array, start: number, end: number, takesPoint: boolean): boolean => {
  let points = takesPoint ? 1 : 0
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!
    if ((byte - 48) >>> 0 < 10) continue
    if (at + 1 === end || !(byte === 45 ? at === start : byte === 46 && points-- > 0)) return false
  }
  return true
}

/** t, f, true or false. The server refuses other words that start and end like them. */
const isPlainBoolean = (bytes: Uint8Array, start: number, end: number): boolean => {
  const first = bytes[start]
  if (end - start === 1) return first === 116 || first === 102
  return bytes[end - 1] === 101 && (end - start === 4 ? first === 116 : end - start === 5 && first === 102)
}

const opens = (byte: number): boolean => byte === 123 || byte === 91 || byte === 40

/** Nothing but ISO dates between its brackets and commas. */
const hasPlainDates = (bytes: Uint8Array, view: DataView, start: number, end: number, dropped: number): boolean => {
  let from = start
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!
    if (byte !== 44 && byte !== 125 && byte !== 93 && byte !== 41 && !opens(byte)) continue
    if (at > from && (momentAt(bytes, view, from, at) & (dropped | Iso.valid)) !== Iso.valid) return false
    from = at + 1
  }
  return from === end
}

const isPlainLiteral = (bytes: Uint8Array, view: DataView, start: number, end: number, type: ValueType): boolean => {
  if (type.kind === "array" ? bytes[start] !== 123 : !opens(bytes[start]!)) return false
  if (!type.isLenient) return true
  const part = type.parts[0]!
  return type.kind !== "row" && part.family === "date" && hasPlainDates(bytes, view, start, end, part.dropped)
}

/** Whether the reader would hand on this text, which isn't empty, as it is. */
const isPlain = (reader: ColumnReader, bytes: Uint8Array, view: DataView, start: number, end: number): boolean => {
  const { type } = reader
  switch (type.family) {
    case "other":
    case "json":
      return true
    case "integer":
      return isPlainNumber(bytes, start, end, false)
    case "decimal":
      return isPlainNumber(bytes, start, end, reader.way === ".")
    case "money":
      return isPlainNumber(bytes, start, end, reader.way === "." && (reader.options.moneyMark ?? ".") === ".")
    case "boolean":
      return isPlainBoolean(bytes, start, end)
    case "date":
      return (momentAt(bytes, view, start, end) & (type.dropped | Iso.valid)) === Iso.valid
    case "time":
      return (clockAt(bytes, view, start, end) & (type.dropped | Iso.valid)) === Iso.valid
    case "interval":
      return (clockAt(bytes, view, start, end) & (Iso.zone | Iso.valid)) === Iso.valid
    case "uuid":
      return end - start === 36
    case "bytes":
      return end - start >= 2 && bytes[start] === 92 && bytes[start + 1] === 120
    case "geometry":
      return bytes[start] === 48 && bytes[start + 1] === 49
    case "nested":
      return isPlainLiteral(bytes, view, start, end, type)
  }
}

/** Tells whether the reader would hand on a text as it is. It changes nothing. */
export const plainTest = (reader: ColumnReader): ((bytes: Uint8Array, start: number, end: number) => boolean) => {
  const { nulls = [] } = reader.options
  const isText = reader.family === "other" || reader.family === "json"
  const markers = isText ? [] : nulls.map((marker) => Buffer.from(marker))
  if (reader.guard !== undefined) return () => false
  return (bytes, start, end) => {
    for (const marker of markers) {
      if (marker.length === end - start && marker.compare(bytes, start, end) === 0) return false
    }
    return start === end ? reader.takesEmpty : isPlain(reader, bytes, viewOf(bytes), start, end)
  }
}

/** Counts an ISO value of which the column's type drops a part, if this is one. */
const countsLoss = (reader: ColumnReader, bytes: Uint8Array, view: DataView, start: number, end: number): boolean => {
  const isLossy = reader.family === "date" && momentAt(bytes, view, start, end) !== 0
  if (isLossy) reader.count(reader.type.loss)
  return isLossy
}

// A loop for each of the commonest families, so that the engine makes each one tight. They take slots, in steps of
// `width`, and give the first that isn't NULL or plain. No text with an escape is plain in any of them.

const pastNumbers = (
  { bytes, spans }: CsvBlock,
  from: number,
  last: number,
  width: number,
  takesPoint: boolean,
): number => {
  let slot = from
  for (; slot < last; slot += width) {
    const start = spans[slot * 2]!
    const end = spans[slot * 2 + 1]!
    if (start >= 0 && (start === end || !isPlainNumber(bytes, start, end, takesPoint))) break
  }
  return slot
}

const pastMoments = (
  { bytes, spans }: CsvBlock,
  from: number,
  last: number,
  width: number,
  dropped: number,
): number => {
  const view = viewOf(bytes)
  let slot = from
  for (; slot < last; slot += width) {
    const start = spans[slot * 2]!
    if (start >= 0 && (momentAt(bytes, view, start, spans[slot * 2 + 1]!) & (dropped | Iso.valid)) !== Iso.valid) break
  }
  return slot
}

/**
 * The first record from `from` on whose field needs more than passing through, else the number of records.
 * `markerLengths` has a bit for the length, modulo 32, of each `--null` marker.
 */
export const nextUnplain = (
  block: CsvBlock,
  width: number,
  field: number,
  from: number,
  reader: ColumnReader,
  markerLengths: number,
): number => {
  const { bytes, spans, quoting } = block
  const count = block.lines.length
  const { family, takesEmpty, guard } = reader
  const isText = family === "other" || family === "json"
  const isBoolean = family === "boolean" && reader.hasValues
  const view = viewOf(bytes)
  let first = from
  if (guard === undefined && markerLengths === 0) {
    if (isText && takesEmpty && from === 0 && !quoting.includes(Quoting.doubled)) return count
    let slot = from * width + field
    if (reader.hasValues && family === "date")
      slot = pastMoments(block, slot, count * width, width, reader.type.dropped)
    else if (reader.hasValues && (family === "integer" || family === "decimal")) {
      slot = pastNumbers(block, slot, count * width, width, family === "decimal" && reader.way === ".")
    }
    first = (slot - field) / width
  }
  for (let record = first, slot = first * width + field; record < count; record++, slot += width) {
    const start = spans[slot * 2]!
    if (start < 0) continue
    const end = spans[slot * 2 + 1]!
    if (guard !== undefined && !guard.allows(bytes, view, start, end)) return record
    if (quoting[slot] === Quoting.doubled || ((markerLengths >>> (end - start)) & 1) === 1) return record
    if (start === end) {
      if (takesEmpty) continue
      return record
    }
    if (isText || (isBoolean && isPlainBoolean(bytes, start, end))) continue
    if (!isPlain(reader, bytes, view, start, end) && !countsLoss(reader, bytes, view, start, end)) return record
    reader.hasValues = true
  }
  return count
}
