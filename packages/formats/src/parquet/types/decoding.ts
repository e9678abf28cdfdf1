import { isUtf8 } from "node:buffer"
import { JsonText, type StoredType } from "@pgbarge/core"
import { isZone } from "@pgbarge/core/internal"
import type { SchemaElement } from "hyparquet"
import { parseFloat16 } from "hyparquet/src/convert.js"
import { Unsupported } from "../unsupported.ts"
import { fromJulian } from "./julian.ts"
import type { Meaning } from "./meaning.ts"
import { clockText, dateText, timestampText, wallClockText } from "./time-text.ts"

type Read<Value> = (bytes: Buffer, start: number, end: number) => Value

/** Stands for a value that makes its record unreadable. */
export class Unfit {
  readonly reason: string
  /** For the reject. */
  readonly shown: unknown

  constructor(reason: string, shown: unknown) {
    this.reason = reason
    this.shown = shown
  }
}

/** How a leaf's bytes become a value that the loader takes whole. */
export interface Decoding {
  /** The SQL type that holds it. */
  readonly type: string
  readonly read: Read<unknown>
  /** Where the loader can take the bytes themselves. */
  readonly stored?: StoredType
  /** Where it takes them only as an int64 of that type: that number, or NaN. */
  readonly narrow?: Read<number>
  /** Besides text, which is checked a page at a time. */
  readonly mayBeUnfit?: boolean
  /** Says how the values were read, where that isn't plain from Parquet's schema. */
  readonly note?: string
  /** Release 1 stored other values for it. */
  readonly isNewRule?: boolean
}

const utf8: Read<string | Unfit> = (bytes, start, end) => {
  const text = bytes.toString("utf8", start, end)
  const isValid = !text.includes("\ufffd") || isUtf8(bytes.subarray(start, end))
  return isValid ? text : new Unfit("the value has bytes that aren't UTF-8", text)
}

const json: Read<JsonText | Unfit> = (bytes, start, end) => {
  const text = utf8(bytes, start, end)
  return typeof text === "string" ? new JsonText(text) : text
}

const slice: Read<Uint8Array> = (bytes, start, end) =>
  new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start)

const uuid: Read<string> = (bytes, start, end) =>
  bytes.toString("hex", start, end).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-")

const integer: Read<bigint> = (bytes, start, end) =>
  end - start === 4 ? BigInt(bytes.readInt32LE(start)) : bytes.readBigInt64LE(start)

const bigEndian: Read<bigint> = (bytes, start, end) =>
  BigInt.asIntN((end - start) * 8, BigInt(`0x0${bytes.toString("hex", start, end)}`))

const safeBigEndian: Read<number> = (bytes, start, end) => {
  let value = end > start ? (bytes[start]! << 24) >> 24 : 0
  for (let at = start + 1; at < end; at++) value = value * 256 + bytes[at]!
  return Math.abs(value) < 2 ** 52 ? value : Number.NaN
}

const julian1970 = 2_440_588

/** Spark lets its microseconds overflow on their way to a Julian day, and counts on the reader to undo that. */
const int96: Read<bigint> = (bytes, start) => {
  const nanoseconds =
    BigInt(bytes.readInt32LE(start + 8) - julian1970) * 86_400_000_000_000n + bytes.readBigInt64LE(start)
  return BigInt.asIntN(64, nanoseconds / 1000n) * 1000n + (nanoseconds % 1000n)
}

const int96Microseconds: Read<number> = (bytes, start) => {
  const ofDay = (bytes.readInt32LE(start + 4) * 2 ** 32 + bytes.readUInt32LE(start)) / 1000
  const days = bytes.readInt32LE(start + 8) - julian1970
  return Number.isInteger(ofDay) && Math.abs(ofDay) < 1e11 && Math.abs(days) < 1e5 ? days * 864e8 + ofDay : Number.NaN
}

const interval: Read<string> = (bytes, start) => {
  const [months, days, milliseconds] = [0, 4, 8].map((at) => bytes.readUInt32LE(start + at))
  return `${months} months ${days} days ${milliseconds} milliseconds`
}

const decimalText = (units: bigint, scale: number): JsonText => {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0")
  const point = digits.length - scale
  return new JsonText(`${units < 0n ? "-" : ""}${digits.slice(0, point)}${scale > 0 ? "." : ""}${digits.slice(point)}`)
}

/** WKB as the hex that PostGIS reads, with the SRID put in after the geometry's type. */
const extendedWkb =
  (srid: number | undefined): Read<string> =>
  (bytes, start, end) => {
    const isLittle = bytes[start] === 1
    const flags = isLittle ? 4 : 1
    if (srid === undefined || end - start < 5 || bytes[start + flags]! & 0x20) return bytes.toString("hex", start, end)
    const head = Buffer.alloc(9)
    bytes.copy(head, 0, start, start + 5)
    head[flags]! |= 0x20
    head[isLittle ? "writeInt32LE" : "writeInt32BE"](srid, 5)
    return head.toString("hex") + bytes.toString("hex", start + 5, end)
  }

const text: Decoding = { type: "text", read: utf8, stored: { name: "text" } }
const bytea: Decoding = { type: "bytea", read: slice, stored: { name: "bytes" } }

const sparkCalendar = { note: "Spark's legacy calendar", isNewRule: true }

const primitives: Readonly<Record<string, Decoding>> = {
  BOOLEAN: { type: "boolean", read: (bytes, start) => bytes[start] === 1, stored: { name: "boolean" } },
  INT32: { type: "integer", read: (bytes, start) => bytes.readInt32LE(start), stored: { name: "int32" } },
  INT64: { type: "bigint", read: integer, stored: { name: "int64" } },
  FLOAT: { type: "real", read: (bytes, start) => bytes.readFloatLE(start), stored: { name: "float32" } },
  DOUBLE: { type: "double precision", read: (bytes, start) => bytes.readDoubleLE(start), stored: { name: "float64" } },
}

const isSpatial = (target: string | undefined): boolean => target === "geometry" || target === "geography"
const isNumeric = (target: string | undefined): boolean => /^(int[248]|numeric|float[48])$/.test(target ?? "")

/** Bytes with no annotation are whatever the column takes: Impala and Hive write their strings so. */
const bareBytes = (target: string | undefined): Decoding => {
  if (target === undefined || target === "bytea") return bytea
  if (isSpatial(target)) return { type: "bytea", read: extendedWkb(undefined) }
  if (target !== "uuid") return { ...text, isNewRule: target.startsWith("json") }
  return {
    type: "uuid",
    mayBeUnfit: true,
    read: (bytes, start, end) => (end - start === 16 ? uuid : utf8)(bytes, start, end),
  }
}

const isUtc = (zone: string): boolean => /^((Etc\/)?(UTC|GMT)|Z|[+-]00:?00)$/i.test(zone)

const daysTo1900 = -25_567n

/** Before 1900, Spark's old calendar also has offsets of its own, so only what was written in UTC can be put right. */
const julianInstant = (ticks: Read<bigint>, digits: number, zone: string): Read<string | Unfit> => {
  const perDay = 86_400n * 10n ** BigInt(digits)
  const toText = timestampText(digits, "+00")
  const isSure = isUtc(zone)
  return (bytes, start, end) => {
    const stored = ticks(bytes, start, end)
    if (stored >= daysTo1900 * perDay) return toText(stored)
    const days = Number((stored + 1n) / perDay) - 1
    const text = toText(stored + BigInt(fromJulian(days) - days) * perDay)
    if (isSure) return text
    const reason =
      "Spark wrote this time before 1900 by its legacy calendar, which shifts it. Write the file again with datetimeRebaseModeInWrite and int96RebaseModeInWrite set to CORRECTED"
    return new Unfit(reason, text)
  }
}

const timestamp = (
  isInt96: boolean,
  { digits, zone, julianZone }: Meaning & { kind: "timestamp" },
  target: string | undefined,
): Decoding => {
  const name = zone ? "timestamptz" : "timestamp"
  const type = digits === 9 ? `${name}(9)` : name
  const ticks = isInt96 ? int96 : integer
  if (julianZone !== undefined)
    return { type, read: julianInstant(ticks, digits, julianZone), mayBeUnfit: true, ...sparkCalendar }
  const isZoned = zone !== undefined && !isUtc(zone)
  if (isZoned && target === "date") {
    if (!isZone(zone)) throw new Unsupported(`its zone "${zone}" is unknown. Write the field as dates`)
    const wallClock = wallClockText(digits, zone)
    const read: Read<string> = (bytes, start, end) => wallClock(ticks(bytes, start, end))
    return { type: "timestamp", read, note: `days in ${zone}`, isNewRule: true }
  }
  const toText = timestampText(digits, zone ? "+00" : "")
  return {
    type,
    read: (bytes, start, end) => toText(ticks(bytes, start, end)),
    stored: { name, scale: isInt96 ? 6 : digits },
    ...(isInt96 && { narrow: int96Microseconds }),
    ...(isZoned && target === "timestamp" && { note: `times of ${zone} as UTC` }),
  }
}

/** `target` is the type of the column, or of its elements, where the value goes into one by itself. */
const decodingOf = ({ type }: SchemaElement, meaning: Meaning, target: string | undefined): Decoding => {
  const primitive = primitives[type!]
  const fine = "digits" in meaning && meaning.digits === 9 ? "(9)" : ""
  switch (meaning.kind) {
    case "text":
    case "null":
      return text
    case "json":
      return { ...text, type: "jsonb", read: json }
    case "uuid":
      return { type: "uuid", read: uuid }
    case "interval":
      return { type: "interval", read: interval }
    case "float16":
      return { type: "real", read: (bytes, start, end) => parseFloat16(slice(bytes, start, end)) }
    case "unsigned":
      if (type === "INT32") return { type: "bigint", read: (bytes, start) => bytes.readUInt32LE(start) }
      return { type: "numeric(20,0)", read: (bytes, start) => bytes.readBigUInt64LE(start) }
    case "decimal": {
      const { precision, scale } = meaning
      const units = primitive ? integer : bigEndian
      return {
        type: precision ? `numeric(${precision},${scale})` : "numeric",
        read: (bytes, start, end) => decimalText(units(bytes, start, end), scale),
        stored: { name: "decimal", scale },
        ...(!primitive && { narrow: safeBigEndian }),
      }
    }
    case "timestamp":
      return timestamp(type === "INT96", meaning, target)
    case "time": {
      const suffix = meaning.isUtc && target === "timetz" ? "+00" : ""
      const read: Read<string> = (bytes, start, end) => clockText(integer(bytes, start, end), meaning.digits) + suffix
      return { type: `time${fine}`, read }
    }
    case "date": {
      const { daysOf = (days: number) => days } = meaning
      const read: Read<string> = (bytes, start, end) => dateText(daysOf(Number(integer(bytes, start, end))))
      if (daysOf === fromJulian) return { type: "date", read, ...sparkCalendar }
      return { type: "date", read, ...(type === "INT32" && !meaning.daysOf && { stored: { name: "date" } }) }
    }
    case "duration": {
      const read: Read<string> = (bytes, start, end) => clockText(integer(bytes, start, end), meaning.digits)
      return { type: `interval${fine}`, read }
    }
    case "boolean":
      return { type: "boolean", read: (bytes, start) => bytes[start] !== 0 }
    case "geometry":
      if (!isSpatial(target)) return bytea
      return { type: "bytea", read: extendedWkb(meaning.srid), ...(meaning.srid && { note: `SRID ${meaning.srid}` }) }
    default:
      return primitive ?? bareBytes(target)
  }
}

/** The same, but a column of numbers or of bytes takes a bare value as it is stored, whatever a writer's note makes of it. */
export const decodingFor = (element: SchemaElement, meaning: Meaning, target: string | undefined): Decoding => {
  const isBare = !element.logical_type && !element.converted_type && element.type !== "INT96"
  const isNoted = (isBare && meaning.kind !== "plain" && meaning.kind !== "geometry") || meaning.kind === "boolean"
  const primitive = primitives[element.type!]
  if (isNoted && primitive && isNumeric(target)) return primitive
  if (isNoted && !primitive && target === "bytea") return bytea
  if (meaning.kind === "refused") throw new Unsupported(`the field "${element.name}" holds ${meaning.what}`)
  return { ...decodingOf(element, meaning, target), ...(isNoted && { isNewRule: true }) }
}
