import type { ByteWriter } from "../byte-writer.ts"
import { numberText } from "../json-form.ts"
import { asciiText, type Codec, parseString } from "./codec.ts"

const powersOfTen = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`))
const decimalPattern = /^-?\d+(\.\d+)?(e[+-]?\d{1,2})?$/i

/** The nearest double, or NaN for text that isn't a plain decimal well inside a double's range. */
const readDecimal = (bytes: Uint8Array, start: number, end: number): number => {
  const first = bytes[start] === 0x2d ? start + 1 : start
  let digits = 0
  let point = -1
  let at = first
  for (; at < end; at++) {
    const digit = bytes[at]! - 0x30
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit
    else if (digit === -2 && point < 0 && at > first && at < end - 1) point = at
    else break
  }
  // Both operands are exact with up to 15 digits, so the one division rounds as strtod does.
  if (at === end && end > first && end - first <= 15) {
    const value = point < 0 ? digits : digits / powersOfTen[end - point - 1]!
    return first === start ? value : -value
  }
  if (end - start > 40) return Number.NaN
  const text = asciiText(bytes, start, end)
  return decimalPattern.test(text) ? Number(text) : Number.NaN
}

const bits = new DataView(new ArrayBuffer(8))

/**
 * Whether rounding this double to a float gives what the server would make of its decimal text. It may not when the
 * double lies exactly between two floats, and the server refuses what overflows or underflows.
 */
export const fitsFloat4 = (value: number): boolean => {
  if (Math.fround(value) === value || Number.isNaN(value)) return true
  const size = Math.abs(value)
  if (size < 1.2e-38 || size > 3.4e38) return false
  bits.setFloat64(0, value)
  return (bits.getUint32(4) & 0x1fffffff) !== 0x10000000
}

export const float4Text = (value: number): string => {
  for (let precision = 6; precision < 9 && Number.isFinite(value) && value !== 0; precision++) {
    const short = Number(value.toPrecision(precision))
    if (Math.fround(short) === value && fitsFloat4(short)) return `${short}`
  }
  return numberText(value)
}

const float = (writeNumber: (out: ByteWriter, value: number) => boolean, format: Codec["format"]): Codec => {
  const parse: Codec["parse"] = (out, bytes, start, end) => {
    const value = readDecimal(bytes, start, end)
    return !Number.isNaN(value) && writeNumber(out, value)
  }
  return {
    write: (out, value) => (typeof value === "number" ? writeNumber(out, value) : parseString(parse, out, value)),
    parse,
    format,
  }
}

export const float4 = float(
  (out, value) => {
    if (!fitsFloat4(value)) return false
    out.view.setFloat32(out.field(4), value)
    return true
  },
  (bytes, start) => float4Text(bytes.readFloatBE(start)),
)

export const float8 = float(
  (out, value) => {
    out.view.setFloat64(out.field(8), value)
    return true
  },
  (bytes, start) => numberText(bytes.readDoubleBE(start)),
)
