import { isUtf8 } from "node:buffer"
import { JsonText } from "@pgbarge/core"
import type { ParquetParsers, SchemaElement } from "hyparquet"

/** How a stored value becomes one that the loader takes whole, and the SQL type that holds it. */
export interface Decoding {
  readonly type: string
  readonly convert?: ((stored: never) => unknown) | undefined
}

const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)

const utf8 = (bytes: Uint8Array): string => {
  if (!isUtf8(bytes)) throw new RangeError("the value has bytes that aren't UTF-8")
  return bufferOf(bytes).toString()
}

const decimal = (stored: number | bigint | Uint8Array, scale: number): JsonText => {
  const units =
    typeof stored === "object"
      ? BigInt.asIntN(stored.length * 8, BigInt(`0x0${bufferOf(stored).toString("hex")}`))
      : BigInt(stored)
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0")
  const point = digits.length - scale
  return new JsonText(`${units < 0n ? "-" : ""}${digits.slice(0, point)}${scale > 0 ? "." : ""}${digits.slice(point)}`)
}

const pad = (value: number, width = 2): string => String(value).padStart(width, "0")

/** The date, and the era that PostgreSQL wants after the time. Date knows too few years, but they repeat every 400. */
const calendar = (days: number): [date: string, era: string] => {
  const cycles = Math.floor(days / 146_097)
  const date = new Date((days - cycles * 146_097) * 86_400_000)
  const year = date.getUTCFullYear() + cycles * 400
  return [
    `${pad(year > 0 ? year : 1 - year, 4)}-${pad(date.getUTCMonth() + 1)}-${pad(date.getUTCDate())}`,
    year > 0 ? "" : " BC",
  ]
}

const dateText = (days: number): string => calendar(days).join("")

/** A day's ticks fit a double, even in nanoseconds. */
const clock = (ticks: number, digits: number): string => {
  const rest = ticks % 10 ** digits
  const seconds = (ticks - rest) / 10 ** digits
  const fraction = rest === 0 ? "" : `.${pad(rest, digits)}`.replace(/0+$/, "")
  return `${pad(Math.floor(seconds / 3600))}:${pad(Math.floor(seconds / 60) % 60)}:${pad(seconds % 60)}${fraction}`
}

const timestamps = (digits: number, zone: string): ((ticks: bigint) => string) => {
  const perDay = 86_400n * 10n ** BigInt(digits)
  let last = { days: Number.NaN, parts: ["", ""] }
  return (ticks) => {
    const rest = Number(ticks % perDay)
    const days = Number(ticks / perDay) - (rest < 0 ? 1 : 0)
    if (days !== last.days) last = { days, parts: calendar(days) }
    return `${last.parts[0]} ${clock(rest < 0 ? rest + Number(perDay) : rest, digits)}${zone}${last.parts[1]}`
  }
}

const interval = (stored: Uint8Array): string => {
  const [months, days, milliseconds] = [0, 4, 8].map((at) => bufferOf(stored).readUInt32LE(at))
  return `${months} months ${days} days ${milliseconds} milliseconds`
}

const unitDigits = { MILLIS: 3, MICROS: 6, NANOS: 9 } as const

/** For the annotated values that hyparquet would round, or make a Date of. These are read as they are stored. */
export const ownDecoding = (element: SchemaElement): Decoding | undefined => {
  const { logical_type: logical, converted_type: converted = "" } = element
  const kind = logical?.type ?? converted.replace(/_(MILLIS|MICROS)$/, "")
  if (kind === "DECIMAL") {
    const { precision, scale = 0 } = logical?.type === "DECIMAL" ? logical : element
    return {
      type: precision ? `numeric(${precision},${scale})` : "numeric",
      convert: (stored) => decimal(stored, scale),
    }
  }
  if (kind === "TIME" || kind === "TIMESTAMP") {
    const timed = logical?.type === "TIME" || logical?.type === "TIMESTAMP" ? logical : undefined
    const digits = unitDigits[timed?.unit ?? (converted.endsWith("MILLIS") ? "MILLIS" : "MICROS")]
    const fine = digits === 9 ? "(9)" : ""
    if (kind === "TIME") return { type: `time${fine}`, convert: (stored) => clock(Number(stored), digits) }
    const zone = (timed?.isAdjustedToUTC ?? true) ? "+00" : ""
    return { type: `timestamp${zone && "tz"}${fine}`, convert: timestamps(digits, zone) }
  }
  if (kind === "DATE") return { type: "date", convert: dateText }
  if (kind === "STRING" || kind === "UTF8" || kind === "ENUM") return { type: "text", convert: utf8 }
  if (kind === "JSON") return { type: "jsonb", convert: (stored) => new JsonText(utf8(stored)) }
  if (kind === "INTERVAL" || converted === "INTERVAL") return { type: "interval", convert: interval }
  if (kind === "BSON" || kind === "GEOMETRY" || kind === "GEOGRAPHY") return { type: "bytea" }
  return undefined
}

/** For what hyparquet is left to convert: INT96, and the keys of maps. */
export const parsers: Partial<ParquetParsers> = {
  timestampFromMilliseconds: timestamps(3, ""),
  timestampFromMicroseconds: timestamps(6, ""),
  timestampFromNanoseconds: timestamps(9, ""),
  dateFromDays: dateText,
}

/** The SQL type of a value that hyparquet reads whole. */
export const plainType = ({ type, logical_type: logical, converted_type: converted }: SchemaElement): string => {
  if (logical?.type === "UUID") return "uuid"
  if (logical?.type === "FLOAT16") return "real"
  if (logical?.type === "NULL") return "text"
  const isUnsigned = logical?.type === "INTEGER" ? !logical.isSigned : converted?.startsWith("UINT")
  if (type === "INT32") return isUnsigned ? "bigint" : "integer"
  if (type === "INT64") return isUnsigned ? "numeric(20,0)" : "bigint"
  if (type === "INT96") return "timestamp(9)"
  if (type === "FLOAT") return "real"
  if (type === "DOUBLE") return "double precision"
  return type === "BOOLEAN" ? "boolean" : "bytea"
}
