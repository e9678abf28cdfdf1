import { JsonText } from "@pgbarge/core"
import type { FormatOptions } from "../options.ts"
import { readAmount } from "../values/amounts.ts"
import { readDate } from "../values/dates.ts"
import { unwrapExtended } from "../values/extended-json.ts"
import { readNumber } from "../values/numbers.ts"
import { proven, type Readings, type Way } from "../values/readings.ts"

/** The narrowest SQL type that holds a value whole, and the way of writing that the value proves. */
export interface Finding {
  readonly type: string
  readonly way?: Way | undefined
  /** It might as well be text, unless another value of the column is surely of this type. */
  readonly isWeak?: boolean
  /** The value, where only its currency or brackets make it text. */
  readonly amount?: string
}

export type Classify = (value: unknown) => Finding | undefined

const text: Finding = { type: "text" }
const bigint: Finding = { type: "bigint" }
const numeric: Finding = { type: "numeric" }
const withPoint: Finding = { type: "numeric", way: "." }

const wholeNumber = (digits: string): Finding =>
  digits.length < 19 || (digits.length <= 20 && BigInt.asIntN(64, BigInt(digits)) === BigInt(digits)) ? bigint : numeric

const under = (readings: Readings | string | undefined, way: Way | undefined): string | undefined =>
  typeof readings === "object" ? readings.find(([each]) => each === (way ?? each))?.[1] : readings

const classifyNumber = (value: string, options: FormatOptions): Finding | undefined => {
  if (/^-?(0|[1-9]\d*)$/.test(value)) return value.length > 1000 ? text : wholeNumber(value)
  // Three decimals may be a group of thousands instead.
  if (options.decimal !== "," && /^-?(0|[1-9]\d*)\.(\d\d?|\d{4,1000})$/.test(value)) return withPoint
  if (/^(NaN|-?Infinity)$/.test(value)) return { type: "numeric", isWeak: true }
  // (45.00) and 45.00- are amounts, where (45) and 45- may be codes. A currency is kept, as text.
  const amount = options.exact || !/[.,]\d+\s*[)-]$/.test(value) ? undefined : readAmount(value)
  if (amount?.isAccounting && !amount.currency) return classifyNumber(amount.number, options)
  const readings = readNumber(value)
  const plain = under(readings, options.decimal)
  if (plain === undefined) return undefined
  // Codes, telephone numbers, addresses and ordinals: 007, 12E45, +4930123, 555 123 456, 192.168.100.200, 1.
  if (/^[-+−]?0\d|^\d+[eE]\d+$|^\+[\d ]+$|^\d{1,3}(\.\d{3}){3}$|[.,]$|[eE][-+]?\d{4}/.test(value)) return text
  if (options.exact && options.decimal === undefined) return plain === value ? numeric : text
  const way = proven(readings)
  // 1,5 among commas, and 101,102,103 or 10,20,300 anywhere, are as likely lists of ids.
  const mayBeList =
    options.decimal === undefined &&
    ((options.delimiter === "," && way === "," && !/\..*,/.test(value)) ||
      /^(\d{3}(,\d{3})+|\d{3}(\.\d{3}){2,}|\d\d?(,\d\d)+,\d{3})$/.test(value))
  const isOpen = typeof readings === "object" && readings.length > 1 && options.decimal === undefined
  const { type } = isOpen || /[.eE]/.test(plain) ? numeric : wholeNumber(plain.replace("+", ""))
  return { type, way, isWeak: mayBeList || /^[\d ]+$/.test(value) }
}

const moment =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,6}0{0,3})?)?( ?[AP]M)?( ?(?:Z|UTC|GMT|[-+](?:0\d|1[0-5])(?::?[0-5]\d){0,2}))?)?$/i

/** Of a value that starts with an ISO date. More than microseconds is text, since the server would round it. */
const classifyMoment = (value: string): Finding | undefined => {
  const [, year, month, day, hour, half, zone] = moment.exec(value) ?? []
  if (year === undefined || +year === 0 || (half && +hour! > 12)) return undefined
  const lastDay = +day! <= 28 ? 28 : new Date(Date.UTC(2000 + (+year % 400), +month!, 0)).getUTCDate()
  if (+month! < 1 || +month! > 12 || +day! < 1 || +day! > lastDay) return undefined
  return { type: hour === undefined ? "date" : zone === undefined ? "timestamp" : "timestamptz" }
}

const classifyDate = (value: string, options: FormatOptions): Finding | undefined => {
  // Versions and part numbers look like dates with short years: 1.2.10, 10-11-12.
  const isDoubtful = /^(\d\.\d\d?|\d\d\.\d|\d\d?[- ]\d\d?)[-. ]\d\d$/.test(value) && options.dateOrder === undefined
  if (isDoubtful || (options.exact && options.dateOrder === undefined)) return undefined
  const readings = readDate(value, options.dateOrder)
  const finding = classifyMoment(under(readings, options.dateOrder) ?? "")
  return finding && { ...finding, way: proven(readings) }
}

const isUuid = (value: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(value)

const textOf = (value: string, { exact }: FormatOptions): Finding =>
  !exact && /\p{Sc}|^\(\d+\)$/u.test(value) && readAmount(value) ? { type: "text", amount: value } : text

/** A CSV field. Undefined for one that fits any type. */
export const classifyField = (field: string, options: FormatOptions): Finding | undefined => {
  const value = options.exact ? field : field.trim()
  if (value === "") return options.exact ? text : undefined
  if (/^(true|false|yes|t)$/i.test(value)) return { type: "boolean", isWeak: value === "T" }
  // Alone, these are more likely a sex or a country.
  if (/^(no|f)$/i.test(value)) return { type: "boolean", isWeak: true }
  if (/^([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,6})?$/.test(field)) return { type: "time" }
  if (isUuid(value)) return { type: "uuid" }
  return (
    classifyMoment(value) ?? classifyNumber(value, options) ?? classifyDate(value, options) ?? textOf(value, options)
  )
}

/** A JSON value, whose strings are text but for ISO dates and UUIDs. */
export const classifyJson = (value: unknown, options: FormatOptions = {}): Finding | undefined => {
  if (value === null) return undefined
  if (typeof value === "string") return classifyMoment(value) ?? (isUuid(value) ? { type: "uuid" } : text)
  if (typeof value === "boolean") return { type: "boolean" }
  if (typeof value === "number") return Number.isSafeInteger(value) ? bigint : numeric
  if (value instanceof JsonText) return /^-?\d+$/.test(value.text) ? wholeNumber(value.text) : numeric
  const inner = options.exact ? undefined : unwrapExtended(value)
  return { type: inner?.type ?? "jsonb" }
}
