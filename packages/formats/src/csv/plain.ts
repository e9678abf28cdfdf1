import type { ColumnReader } from "../values/column-reader.ts"
import type { CsvBlock } from "./records.ts"
import { Quoting } from "./scan.ts"

const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57

const isPlainNumber = (bytes: Buffer, start: number, end: number, takesPoint: boolean): boolean => {
  let points = takesPoint ? 1 : 0
  for (let at = bytes[start] === 45 ? start + 1 : start; at < end; at++) {
    const byte = bytes[at]!
    if (!isDigit(byte) && (byte !== 46 || points-- === 0)) return false
  }
  return true
}

/** t, f, true or false. */
const isPlainBoolean = (bytes: Buffer, start: number, end: number): boolean => {
  const first = bytes[start]
  if (end - start === 1) return first === 116 || first === 102
  return bytes[end - 1] === 101 && (end - start === 4 ? first === 116 : end - start === 5 && first === 102)
}

/** Starts with a year and a dash, so that the order is beyond doubt. */
const isPlainDate = (bytes: Buffer, start: number, end: number): boolean =>
  end - start >= 10 &&
  bytes[start + 4] === 45 &&
  bytes[start + 7] === 45 &&
  isDigit(bytes[start]!) &&
  isDigit(bytes[start + 2]!) &&
  bytes[end - 1] !== 32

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
  const { family, takesEmpty } = reader
  const takesPoint = family === "decimal" && reader.way === "."
  const isText = family === "other" || family === "json"
  const isNumber = reader.isNumber
  const isBoolean = family === "boolean"
  const isDate = family === "date"
  const isGuarded = reader.guard !== undefined
  for (let record = from, slot = from * width + field; record < count; record++, slot += width) {
    const start = spans[slot * 2]!
    if (start < 0) continue
    const end = spans[slot * 2 + 1]!
    if (isGuarded || quoting[slot] === Quoting.doubled || ((markerLengths >>> (end - start)) & 1) === 1) return record
    if (start === end) {
      if (takesEmpty) continue
      return record
    }
    if (isText) continue
    const isPlain = isNumber
      ? isPlainNumber(bytes, start, end, takesPoint)
      : isBoolean
        ? isPlainBoolean(bytes, start, end)
        : isDate
          ? isPlainDate(bytes, start, end)
          : end - start === 36
    if (!isPlain) return record
  }
  return count
}
