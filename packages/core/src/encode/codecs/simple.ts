import { limits } from "../../rows/limits.ts"
import type { ByteWriter } from "../byte-writer.ts"
import { hexText } from "../text-form.ts"
import { type Codec, parseString } from "./codec.ts"
import { tooLarge } from "./text.ts"

const writeBoolean = (out: ByteWriter, value: boolean): true => {
  out.bytes[out.field(1)] = value ? 1 : 0
  return true
}

/** Whether the bytes are the start of `word`, in any letter case, which is the server's rule too. */
const begins = (word: string, bytes: Uint8Array, start: number, end: number): boolean => {
  if (end === start || end - start > word.length) return false
  for (let at = start; at < end; at++) if ((bytes[at]! | 0x20) !== word.charCodeAt(at - start)) return false
  return true
}

const parseBoolean: Codec["parse"] = (out, bytes, start, end) => {
  const digit = end - start === 1 ? bytes[start] : 0
  if (digit === 0x31 || begins("true", bytes, start, end) || begins("yes", bytes, start, end)) {
    return writeBoolean(out, true)
  }
  const isFalse = digit === 0x30 || begins("false", bytes, start, end) || begins("no", bytes, start, end)
  return isFalse && writeBoolean(out, false)
}

export const bool: Codec = {
  write: (out, value) =>
    typeof value === "boolean" ? writeBoolean(out, value) : parseString(parseBoolean, out, value),
  parse: parseBoolean,
  format: (bytes, start) => (bytes[start] ? "true" : "false"),
}

const hexValues = Int8Array.from({ length: 256 }, (_, code) => {
  const value = Number.parseInt(String.fromCharCode(code), 16)
  return Number.isNaN(value) ? -1 : value
})

const parseUuid: Codec["parse"] = (out, bytes, start, end) => {
  if (end - start !== 36) return false
  for (let index = 0, at = start; index < 16; index++, at += 2) {
    if ((index === 4 || index === 6 || index === 8 || index === 10) && bytes[at++] !== 0x2d) return false
    const byte = (hexValues[bytes[at]!]! << 4) | hexValues[bytes[at + 1]!]!
    if (byte < 0) return false
    out.bytes[out.length + 4 + index] = byte
  }
  out.field(16)
  return true
}

export const uuid: Codec = {
  write: (out, value) => {
    if (!(value instanceof Uint8Array && value.length === 16)) return parseString(parseUuid, out, value)
    out.bytes.set(value, out.field(16))
    return true
  },
  parse: parseUuid,
  format: (bytes, start, end) => bytes.toString("hex", start, end).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-"),
}

export const bytea: Codec = {
  write: (out, value) => {
    if (!(value instanceof Uint8Array)) return false
    if (value.length > limits.rowBytes) throw tooLarge()
    out.int32(value.length)
    out.append(value, 0, value.length)
    return true
  },
  parse: () => false,
  format: (bytes, start, end) => hexText(bytes.subarray(start, end)),
}
