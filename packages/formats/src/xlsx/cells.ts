import { JsonText } from "@pgbarge/core"
import { shown } from "../format-error.ts"
import type { Workbook } from "./workbook.ts"
import { damaged, unescaped } from "./xml.ts"

export interface Cell {
  /** The SQL type that holds it. */
  readonly type: string
  /** Dates and times are in PostgreSQL's text form. */
  readonly value: string | number | boolean | JsonText
  /** Why the cell has no value that can be loaded. */
  readonly fault?: string
}

/** A cell as its XML has it. */
export interface StoredCell {
  readonly kind: string
  readonly style: number
  readonly text: string | undefined
  readonly isFormula: boolean
}

export const textOf = ({ value }: Cell): string => (value instanceof JsonText ? value.text : String(value))

const dayMs = 86_400_000
/** Days from each calendar's day 0 to 1970. */
const daysTo1970 = { "1900": 25_569, LibreOffice: 25_569, "1904": 24_107 }

const faulty = (value: string, fault: string): Cell => ({ type: "text", value, fault })

const two = (count: number): string => String(Math.floor(count)).padStart(2, "0")

const clock = (ms: number): string => {
  const fraction = ms % 1000 === 0 ? "" : `.${String(ms % 1000).padStart(3, "0")}`
  return `${two(ms / 3_600_000)}:${two((ms / 60_000) % 60)}:${two((ms / 1000) % 60)}${fraction}`
}

/** A spreadsheet keeps milliseconds, as a binary fraction of a day. */
const momentOf = (days: number, meaning: string, calendar: Workbook["calendar"]): Cell => {
  const ms = Math.round(days * dayMs)
  if (meaning === "time" && ms >= 0 && ms < dayMs) return { type: "time", value: clock(ms) }
  // Shown as a time, a small number is a sum of hours, and a large one has a date that isn't shown.
  if ((meaning === "duration" && Number.isSafeInteger(ms)) || (meaning === "time" && Math.abs(days) < 366)) {
    return { type: "interval", value: `${ms < 0 ? "-" : ""}${clock(Math.abs(ms))}` }
  }
  const day = Math.floor(ms / dayMs)
  const isEarly = calendar === "1900" && day <= 60
  const date = new Date((day + (isEarly ? 1 : 0) - daysTo1970[calendar]) * dayMs)
  const year = date.getUTCFullYear()
  if ((isEarly && (day < 1 || day === 60)) || !(year >= 1 && year <= 9999)) {
    return faulty(String(days), `is formatted as a date, but its number, ${days}, is no day of the workbook's calendar`)
  }
  const [value, time] = [date.toISOString().slice(0, 10), ms - day * dayMs]
  return meaning === "date" && time === 0
    ? { type: "date", value }
    : { type: "timestamp", value: `${value} ${clock(time)}` }
}

const numberOf = (text: string, style: number, workbook: Workbook): Cell => {
  const value = Number(text)
  if (!Number.isFinite(value)) return faulty(text, `holds ${shown(text)} as a number`)
  const meaning = workbook.meanings[style] ?? "number"
  if (typeof meaning === "string" && meaning !== "number") return momentOf(value, meaning, workbook.calendar)
  if (Number.isSafeInteger(value)) {
    const isCode = typeof meaning === "number" && value >= 0
    return isCode ? { type: "text", value: String(value).padStart(meaning, "0") } : { type: "bigint", value }
  }
  if (!Number.isInteger(value)) return { type: "numeric", value }
  // Some writers keep more digits than a double has.
  const digits = /^-?[1-9]\d*$/.test(text) ? text : String(value)
  return { type: /^-?\d{1,18}$/.test(digits) ? "bigint" : "numeric", value: new JsonText(digits) }
}

/** Strict workbooks write dates and times as ISO 8601. The format says which parts count. */
const isoOf = (text: string, meaning: Workbook["meanings"][number] | undefined): Cell => {
  const [, date, time] = /^(\d{4}-\d\d-\d\d)?T?(\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?Z?$/.exec(text) ?? []
  if (date === undefined && time === undefined) return { type: /^-?P/.test(text) ? "interval" : "text", value: text }
  if (time !== undefined && (date === undefined || (meaning === "time" && date < "1900")))
    return { type: "time", value: time }
  const isDay = time === undefined || (meaning === "date" && !/[1-9]/.test(time))
  return isDay ? { type: "date", value: date! } : { type: "timestamp", value: `${date} ${time}` }
}

/** Undefined for an empty cell. */
export const cellOf = (
  { kind, style, text, isFormula }: StoredCell,
  workbook: Workbook,
  exact: boolean,
): Cell | undefined => {
  const isText = kind === "str" || kind === "inlineStr"
  const isAbsent = text === undefined || (!isText && text.trim() === "")
  // A library that can't calculate stores no result, or 0.
  if (isFormula && (isAbsent || (workbook.isUncalculated && !exact && !isText && text === "0"))) {
    return faulty(
      "",
      "has a formula that was never calculated. Recalculate the workbook in a spreadsheet program, and save it",
    )
  }
  if (isAbsent) return undefined
  if (isText) return { type: "text", value: kind === "str" ? unescaped(text) : text }
  if (kind === "b") return { type: "boolean", value: text === "1" || text === "true" }
  if (kind === "e") return faulty(text, `holds the error ${shown(text)}. Mend it, or make it NULL with --null`)
  if (kind === "d") return isoOf(text, workbook.meanings[style])
  if (kind !== "s") return numberOf(text, style, workbook)
  const value = workbook.strings[Number(text)]
  if (value === undefined) throw damaged(workbook.name, "a cell's text is missing")
  return { type: "text", value }
}
