import type { ByteWriter } from "../byte-writer.ts"
import { asciiText, type Codec, parseString, setInt64 } from "./codec.ts"

const integer = (size: 2 | 4 | 8): Codec => {
  const bound = size === 8 ? 2 ** 53 : 2 ** (size * 8 - 1)
  const lowest = size === 8 ? 1 - bound : -bound

  const writeNumber = (out: ByteWriter, value: number): boolean => {
    if (!(value >= lowest && value < bound)) return false
    const at = out.field(size)
    if (size === 4) out.view.setInt32(at, value)
    else if (size === 8) setInt64(out.view, at, value)
    else out.view.setInt16(at, value)
    return true
  }

  const writeBigInt = (out: ByteWriter, value: bigint): boolean => {
    if (size !== 8) return writeNumber(out, Number(value))
    if (BigInt.asIntN(64, value) !== value) return false
    out.view.setBigInt64(out.field(8), value)
    return true
  }

  const parse: Codec["parse"] = (out, bytes, start, end) => {
    const first = bytes[start] === 0x2d ? start + 1 : start
    if (first >= end || end - first > 19) return false
    let value = 0
    for (let at = first; at < end; at++) {
      const digit = bytes[at]! - 0x30
      if (digit < 0 || digit > 9) return false
      value = value * 10 + digit
    }
    if (end - first > 15) return writeBigInt(out, BigInt(asciiText(bytes, start, end)))
    return writeNumber(out, first === start ? value : 0 - value)
  }

  return {
    write: (out, value) => {
      if (typeof value === "number") return Number.isInteger(value) && writeNumber(out, value)
      return typeof value === "bigint" ? writeBigInt(out, value) : parseString(parse, out, value)
    },
    parse,
    format: (bytes, start) => `${size === 8 ? bytes.readBigInt64BE(start) : bytes.readIntBE(start, size)}`,
  }
}

export const int2 = integer(2)
export const int4 = integer(4)
export const int8 = integer(8)
