import { shown } from "../format-error.ts"
import type { ReadOptions } from "../options.ts"
import type { Note } from "./clean-ups.ts"
import { hasShortYear, readDate } from "./dates.ts"
import { instantOf, isCount, refuseCount } from "./epochs.ts"
import type { Readings } from "./readings.ts"
import { Refusal, refuseForm } from "./refusal.ts"
import { readZone, utc } from "./zones.ts"

// The server finds a meaning in almost any text, so a value is taken apart to its last character and written anew.

// Not 10:30.5, which the server reads as minutes and seconds, nor 10.30, which may be a fraction.
const clock = String.raw`\d\d?(?::\d\d?(?::\d\d?(?:[.,]\d+)?)?|\.\d\d\.\d\d(?:[.,]\d+)?|(?= ?[ap]\.?m\b))(?: ?[ap]\.?m\b\.?)?`
const timeAndZone = new RegExp(String.raw`^(${clock}|\d{4}(?:\d\d(?:[.,]\d+)?)?)(?!(?<=m)-),? ?([-+a-z(].*)?$`, "i")
const dateAndRest =
  /^(\d{4,7}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01]))(?:(?:T| - | at | @ |, | T?|_)(\d.*)| ?([+a-z(].*))?$/i

const weekday = /\(?\b(?:sun|mon|tues?|wed(?:nes|s)?|thu(?:rs?)?|fri|sat(?:ur)?)(?:day)?\b[.,)]*/i

/** Forms whose parts stand in another order, or run together, as one that `readDate` knows. */
const rearrangements: ReadonlyArray<readonly [RegExp, string]> = [
  [/^([a-z]{3,9} \d\d?|\d\d? [a-z]{3,9}),? (\d\d?:\d\d\S*(?: \S+)?) (\d{4})\b/i, "$1 $3 $2"],
  [new RegExp(String.raw`^(?=\d\d?:)(${clock}(?: (?:UTC|GMT))?),? (.+)$`, "i"), "$2 $1"],
  [/^([\w./-]{6,11})[:/](?=\d\d?:\d\d)/, "$1 "],
  // In 2026-04-03-05:00, that is an offset.
  [/^([\w./-]{8,11})-(?=\d\d?[:.]\d\d[:.]\d\d)|^([\w./-]{4,7}\d{4})-(?=\d\d?:\d\d)/, "$1$2 "],
  [/^(\d{4})[ /-]?([a-z]{3,9})[ /-]?(\d\d?)(?![\d:])/i, "$3 $2 $1"],
  [/^(\d\d?(?:st|nd|rd|th)) of /i, "$1 "],
  [/^(\d{4})(?:\.? |年)(\d\d?)(?:\.? |月)(\d\d?)[.日]?(?![\d:])/, "$1-$2-$3"],
  [/^(\d{4})(\d\d)(\d\d)(?=$|[T _])/i, "$1-$2-$3"],
]

const tidied = (text: string): string =>
  rearrangements.reduce(
    (value, [form, order]) => value.replace(form, order),
    text.replace(weekday, " ").replace(/\s+/g, " ").trim(),
  )

const readClock = (text: string): string | undefined => {
  const spaced = text.replace(/^(\d\d)(\d\d)(\d\d)?/, "$1:$2:$3")
  const [hour, minute = "0", second = "0", fraction] = spaced.match(/\d+/g)! as [string, ...string[]]
  const half = /[ap]/i.exec(text)?.[0].toLowerCase()
  // 15:00 PM says the same twice.
  if (+hour > (half === "a" ? 12 : half ? 23 : 24) || +minute > 59 || +second > 60) return undefined
  const hours = half ? (+hour % 12) + (half === "p" ? 12 : 0) : +hour
  const parts = [String(hours), minute, second].map((part) => part.padStart(2, "0"))
  return `${parts.join(":")}${fraction ? `.${fraction}` : ""}`
}

const keepsZone = (type: string): boolean => type.endsWith("tz")

/** Whether dropping this zone leaves a time other than the load's own. */
export const isForeignZone = (isUtc: boolean, options: ReadOptions): boolean =>
  !isUtc || !/^(utc)?$/i.test(options.timeZone ?? "")

/** A date, which may be empty, and a time in the server's form. Notes what the column's type will drop of them. */
const join = (date: string, time: string | undefined, zoneText: string | undefined, reading: Reading): Result => {
  const { type, options, note } = reading
  const clockText = time === undefined ? "00:00:00" : readClock(time)
  const zone = zoneText === undefined ? "" : readZone(zoneText, keepsZone(type) ? options.timeZone : null, note)
  if (clockText === undefined || typeof zone !== "string") return clockText && zone
  if (type === "date") {
    if (/[1-9]/.test(clockText)) note("timeLost")
    return date
  }
  if (zone !== "" && !keepsZone(type) && isForeignZone(zone === utc, options)) note("offsetLost")
  if (date !== "" && !type.startsWith("timestamp")) note("dateLost")
  if (time === undefined && zone === "") return date
  if (!type.startsWith("timestamp") && !keepsZone(type)) return clockText
  return `${date}${date && " "}${clockText}${keepsZone(type) ? zone : ""}`
}

interface Reading {
  readonly type: string
  readonly options: ReadOptions
  readonly note: Note
}
type Result = string | Refusal | undefined

/** Of text that starts with an ISO date. */
const fromIso = (text: string, reading: Reading): Result => {
  const [, body, era = ""] = /^(.*?)(?: (BC)| AD)?$/is.exec(text)!
  const [, date, rest, zoneAlone] = dateAndRest.exec(body!) ?? []
  if (date === undefined || /^0+-/.test(date)) return undefined
  const [, time, zone = zoneAlone] = timeAndZone.exec(rest ?? "") ?? []
  if (time === undefined && (rest !== undefined || !/^(date|timestamp)/.test(reading.type))) return undefined
  const value = join(date, time, zone, reading)
  return typeof value === "string" && era && value.startsWith(date) ? `${value} BC` : value
}

/** 2026-093, the 93rd day. */
const fromOrdinal = (text: string): string => {
  const [, year, day, rest] = /^([1-9]\d{3})[-.](\d{3})($|[T ].*)/.exec(text) ?? []
  const date = year && new Date(Date.UTC(+year, 0, +day!)).toISOString().slice(0, 10)
  return date?.startsWith(year!) ? date + rest : text
}

const fromAnyOrder = (text: string, reading: Reading): Readings | Result => {
  const { dateOrder } = reading.options
  // Six digits are as likely a count of days or a year and a month, unless the order was given.
  const whole = fromOrdinal(tidied(dateOrder ? text.replace(/^(\d\d)(\d\d)(\d\d)$/, "$1/$2/$3") : text))
  if (/ BC$/i.test(whole) && hasShortYear(whole)) return undefined
  if (/ - \d/.test(whole) || /^\d{6}$/.test(text)) reading.note("dates", true)
  const dates = readDate(whole, dateOrder)
  if (typeof dates !== "object") return dates && fromIso(dates, reading)
  const values = dates.map(([way, date]) => [way, fromIso(date, reading)] as const)
  return typeof values[0]![1] === "string" ? (values as Readings) : values[0]![1]
}

const fromCount = (text: string, { type, options, note }: Reading): string | Refusal => {
  const instant = options.epoch && instantOf(text, options.epoch)
  if (!instant) return refuseCount(text, options.epoch)
  note("epoch")
  if (type !== "date") return keepsZone(type) ? instant + utc : instant
  if (!instant.endsWith(" 00:00:00")) note("timeLost")
  return instant.slice(0, 10)
}

const longest = 200
const runTogether = /^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(([01]\d|2[0-3])[0-5]\d[0-5]\d)?$/

/** For date, timestamp and timestamptz. */
export const readMoment = (
  text: string,
  type: string,
  options: ReadOptions,
  note: Note,
): Readings | string | Refusal => {
  const reading = { type, options, note }
  if (/^([-+]?infinity|epoch|J\d{1,7})$/i.test(text)) return text
  const isNumber = isCount(text)
  if (isNumber && options.epoch) {
    // --epoch may be meant for another column, and would put 20260403 in August 1970.
    if (options.exact || !runTogether.test(text)) return fromCount(text, reading)
    if (type !== "date") {
      return new Refusal(`${shown(text)} may be a date or a count for --epoch. Write dashes in a date, or give --exact`)
    }
  }
  if (text.length > longest) return refuseForm(text, "date", "2026-04-03 10:30:00+02:00")
  if (/^\d+-\d\d-\d\d - \d/.test(text)) note("dates", true)
  const iso = fromIso(text, reading)
  if (iso !== undefined) return iso
  // 20260403103000 is taken only in years where it can't be a count of milliseconds or microseconds near today.
  const value = fromAnyOrder(text.replace(/^((?:19|20)\d{6})(\d{6})$/, "$1 $2"), reading)
  if (value === undefined)
    return isNumber ? fromCount(text, reading) : refuseForm(text, "date", "2026-04-03 10:30:00+02:00")
  note("dates")
  return value
}

/** For time and timetz. */
export const readTime = (text: string, type: string, options: ReadOptions, note: Note): Readings | string | Refusal => {
  const reading = { type, options, note }
  const [, time, zone] =
    timeAndZone.exec(text.length > longest ? "" : text.replace(/^T/i, "").replace(/\s+/g, " ")) ?? []
  // 09:00-11:00 is more likely from nine to eleven than nine o'clock in Samoa.
  const isSpan = type === "time" && /^\d\d?:?\d\d ?-\d\d?(:?\d\d)?$/.test(text)
  let value: Readings | Result = time === undefined || isSpan ? undefined : join("", time, zone, reading)
  if (typeof value === "string" && !/^\d\d:\d\d(?!.*[ap]\.?m\b)/i.test(text)) note("dates")
  if (value === undefined && !isSpan && text.length <= longest) value = fromAnyOrder(text, reading)
  // The date is dropped, so its order doesn't matter.
  if (Array.isArray(value) && type === "time") return (value as Readings)[0]![1]
  return value ?? refuseForm(text, "time", type === "time" ? "22:30:00" : "22:30:00+02:00")
}
