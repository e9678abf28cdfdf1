import { JsonText } from "../../rows/json-text.ts"
import type { ByteWriter } from "../byte-writer.ts"
import { type Codec, parseString } from "./codec.ts"

// The binary form: a digit count, the weight of the first digit, the sign, the scale, then digits in base 10,000.
const negative = 0x4000

const parse: Codec["parse"] = (out, bytes, start, end) => {
  const first = bytes[start] === 0x2d ? start + 1 : start
  if (first >= end || end - first > 1000) return false
  let point = end
  for (let at = first; at < end; at++) {
    const code = bytes[at]!
    if (code === 0x2e && point === end && at > first && at < end - 1) point = at
    else if (code < 0x30 || code > 0x39) return false
  }
  out.reserve(end - first)
  const { view } = out
  const head = out.length + 4
  let weight = Math.ceil((point - first) / 4) - 1
  let count = 0
  let significant = 0
  for (let from = point - (weight + 1) * 4; from < end; from += from + 4 === point ? 5 : 4) {
    let digit = 0
    for (let at = from; at < from + 4; at++) digit = digit * 10 + (at >= first && at < end ? bytes[at]! - 0x30 : 0)
    if (count === 0 && digit === 0) weight--
    else view.setInt16(head + 8 + 2 * count++, digit)
    if (digit !== 0) significant = count
  }
  view.setInt16(head, significant)
  view.setInt16(head + 2, significant === 0 ? 0 : weight)
  view.setInt16(head + 4, first > start && significant > 0 ? negative : 0)
  view.setInt16(head + 6, Math.max(end - point - 1, 0))
  out.field(8 + 2 * significant)
  return true
}

const scratch = new Uint8Array(64)

/** Writes a safe integer divided by 10 to the power of `scale`. */
export const writeUnits = (out: ByteWriter, units: number, scale: number): boolean => {
  if (scale < 0 || scale > 40) return false
  let at = scratch.length
  for (let rest = Math.abs(units), place = 0; rest > 0 || place <= scale; place++) {
    if (place === scale && place > 0) scratch[--at] = 0x2e
    const tens = Math.floor(rest / 10)
    scratch[--at] = 0x30 + (rest - tens * 10)
    rest = tens
  }
  if (units < 0) scratch[--at] = 0x2d
  return parse(out, scratch, at, scratch.length)
}

export const numericScale = (bytes: Buffer, start: number): number => bytes.readInt16BE(start + 6)

export const numeric: Codec = {
  write: (out, value) => {
    if (typeof value === "number" || typeof value === "bigint") return parseString(parse, out, `${value}`)
    return parseString(parse, out, value instanceof JsonText ? value.text : value)
  },
  parse,
  format: (bytes, start) => {
    const count = bytes.readInt16BE(start)
    const weight = bytes.readInt16BE(start + 2)
    const scale = numericScale(bytes, start)
    const digit = (index: number): string =>
      String(index >= 0 && index < count ? bytes.readInt16BE(start + 8 + 2 * index) : 0).padStart(4, "0")
    let whole = ""
    for (let index = 0; index <= weight; index++) whole += digit(index)
    let fraction = ""
    for (let index = weight + 1; fraction.length < scale; index++) fraction += digit(index)
    const sign = bytes.readInt16BE(start + 4) === negative ? "-" : ""
    return `${sign}${whole.replace(/^0+/, "") || "0"}${scale > 0 ? `.${fraction.slice(0, scale)}` : ""}`
  },
}
