import type { ByteWriter } from "../byte-writer.ts"
import { type Codec, parseString, setInt64 } from "./codec.ts"

// The server counts from 2000-01-01. These codecs take the years 1 to 9999 and leave the rest to it.
const epochMs = Date.UTC(2000, 0, 1)
const dayMs = 86_400_000
const firstMs = Date.parse("0001-01-02T00:00:00Z")
const lastMs = Date.parse("9999-12-30T00:00:00Z")
const daysBeforeMonth = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365]
const daysBefore2000 = 730_119

/** Two digits, or a number too large for any field. */
const pair = (bytes: Uint8Array, at: number): number => {
  const tens = bytes[at]! - 0x30
  const ones = bytes[at + 1]! - 0x30
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : 10_000
}

const noDay = 0x3fffffff

/** YYYY-MM-DD as days since 2000, or `noDay`. */
const readDay = (bytes: Uint8Array, at: number): number => {
  const year = pair(bytes, at) * 100 + pair(bytes, at + 2)
  const month = pair(bytes, at + 5)
  const day = pair(bytes, at + 8)
  if (bytes[at + 4] !== 0x2d || bytes[at + 7] !== 0x2d || year < 2 || year > 9998 || month < 1 || month > 12)
    return noDay
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0
  const before = daysBeforeMonth[month - 1]!
  if (day < 1 || day > daysBeforeMonth[month]! - before + (month === 2 ? leap : 0)) return noDay
  const past = year - 1
  const leapDays = (past >> 2) - ((past / 100) | 0) + ((past / 400) | 0) + (month > 2 ? leap : 0)
  return past * 365 + leapDays + before + day - 1 - daysBefore2000
}

/** Z, ±HH, ±HHMM or ±HH:MM in seconds, or NaN. */
const readOffset = (bytes: Uint8Array, at: number, end: number): number => {
  const size = end - at
  if (size === 1 && bytes[at] === 0x5a) return 0
  const sign = bytes[at] === 0x2b ? 1 : bytes[at] === 0x2d ? -1 : 0
  if (sign === 0 || !(size === 3 || size === 5 || (size === 6 && bytes[at + 3] === 0x3a))) return Number.NaN
  const hours = pair(bytes, at + 1)
  const minutes = size === 3 ? 0 : pair(bytes, end - 2)
  return hours <= 15 && minutes <= 59 ? sign * (hours * 3600 + minutes * 60) : Number.NaN
}

const writeInstant = (out: ByteWriter, seconds: number, microseconds: number): true => {
  const at = out.field(8)
  if (Math.abs(seconds) < 9e9) setInt64(out.view, at, seconds * 1e6 + microseconds)
  else out.view.setBigInt64(at, BigInt(seconds) * 1_000_000n + BigInt(microseconds))
  return true
}

const sinceEpoch = (value: Date): number => {
  const time = value.getTime()
  return time >= firstMs && time <= lastMs ? time - epochMs : Number.NaN
}

/** Writes an int64, given in halves, that counts from 1970 in seconds with `digits` decimal places. */
export const writeTicks = (out: ByteWriter, high: number, low: number, digits: number): boolean => {
  let microseconds = high * 2 ** 32 + low
  if (digits === 9) {
    // A double can't hold today's nanoseconds, so each half is divided. Rounding is left to the server.
    const upper = Math.floor(high / 1000)
    const lower = ((high - upper * 1000) * 2 ** 32 + low) / 1000
    if (!Number.isInteger(lower)) return false
    microseconds = upper * 2 ** 32 + lower
  } else if (digits < 6) microseconds *= 10 ** (6 - digits)
  else if (digits !== 6) return false
  if (Math.abs(microseconds) > 8e15) return false
  setInt64(out.view, out.field(8), microseconds - epochMs * 1000)
  return true
}

/** Writes a count of days since 1970. */
export const writeDays = (out: ByteWriter, days: number): boolean => {
  if (days * dayMs < firstMs || days * dayMs > lastMs) return false
  out.view.setInt32(out.field(4), days - epochMs / dayMs)
  return true
}

const timestampCodec = (takes: { readonly bareTimes: boolean; readonly offsets: boolean }): Codec => {
  const parse: Codec["parse"] = (out, bytes, start, end) => {
    const day = end - start === 10 || end - start >= 19 ? readDay(bytes, start) : noDay
    if (day === noDay) return false
    if (end - start === 10) return takes.bareTimes && writeInstant(out, day * 86_400, 0)
    const hour = pair(bytes, start + 11)
    const minute = pair(bytes, start + 14)
    const second = pair(bytes, start + 17)
    if (bytes[start + 10] !== 0x20 && bytes[start + 10] !== 0x54) return false
    if (bytes[start + 13] !== 0x3a || bytes[start + 16] !== 0x3a || hour > 23 || minute > 59 || second > 59)
      return false
    let at = start + 19
    let microseconds = 0
    if (at < end && bytes[at] === 0x2e) {
      let unit = 100_000
      for (at++; at < end && unit > 0 && bytes[at]! >= 0x30 && bytes[at]! <= 0x39; at++, unit = (unit / 10) | 0) {
        microseconds += (bytes[at]! - 0x30) * unit
      }
      if (at === start + 20) return false
    }
    const offset = at === end ? 0 : readOffset(bytes, at, end)
    if (at === end ? !takes.bareTimes : Number.isNaN(offset) || (offset !== 0 && !takes.offsets)) return false
    return writeInstant(out, day * 86_400 + hour * 3600 + minute * 60 + second - offset, microseconds)
  }
  return {
    write: (out, value) => {
      if (!(value instanceof Date)) return parseString(parse, out, value)
      const time = sinceEpoch(value)
      if (Number.isNaN(time)) return false
      const seconds = Math.floor(time / 1000)
      return writeInstant(out, seconds, (time - seconds * 1000) * 1000)
    },
    parse,
    format: (bytes, start) => {
      const total = bytes.readBigInt64BE(start)
      const microseconds = ((total % 1_000_000n) + 1_000_000n) % 1_000_000n
      const whole = new Date(Number((total - microseconds) / 1000n) + epochMs).toISOString()
      const fraction = microseconds === 0n ? "" : `.${String(microseconds).padStart(6, "0").replace(/0+$/, "")}`
      return `${whole.slice(0, 10)} ${whole.slice(11, 19)}${fraction}${takes.offsets ? "+00" : ""}`
    },
  }
}

export const timestamp = timestampCodec({ bareTimes: true, offsets: false })
export const timestamptz = timestampCodec({ bareTimes: true, offsets: true })
/** For a load whose time zone isn't UTC: only the server knows that zone's rules. */
export const zonedTimestamptz = timestampCodec({ bareTimes: false, offsets: true })

const parseDate: Codec["parse"] = (out, bytes, start, end) => {
  const day = end - start === 10 ? readDay(bytes, start) : noDay
  if (day === noDay) return false
  out.view.setInt32(out.field(4), day)
  return true
}

export const date: Codec = {
  write: (out, value) => {
    if (!(value instanceof Date)) return parseString(parseDate, out, value)
    const time = sinceEpoch(value)
    if (Number.isNaN(time)) return false
    out.view.setInt32(out.field(4), Math.floor(time / dayMs))
    return true
  },
  parse: parseDate,
  format: (bytes, start) => new Date(bytes.readInt32BE(start) * dayMs + epochMs).toISOString().slice(0, 10),
}
