import { type Family, familyOf, hasEmptyValue } from "../columns/families.ts"
import { shown } from "../format-error.ts"
import type { ReadOptions, TargetColumn } from "../options.ts"
import { hasShortYear, readDate } from "./dates.ts"
import { readNumber } from "./numbers.ts"
import { proven, type Readings, type Way } from "./readings.ts"

/** Why a value makes its record unreadable. */
export class Refusal {
  readonly reason: string

  constructor(reason: string) {
    this.reason = reason
  }
}

/** The value can be read in several ways, and the column's way isn't known yet. */
export const unsettled = Symbol("unsettled")

export const wayNames: Readonly<Record<Way, string>> = {
  ".": "decimal points",
  ",": "decimal commas",
  dmy: "day-first dates",
  mdy: "month-first dates",
  ymd: "year-first dates",
}

const truths = "t true y yes on 1 ja wahr oui vrai si sí sim vero verdadero".split(" ")
const lies = "f false n no off 0 nein falsch non faux não falso".split(" ")
const booleans = new Map([...truths.map((word) => [word, "t"] as const), ...lies.map((word) => [word, "f"] as const)])

/** Turns one column's text into PostgreSQL's form, always in the same way. What it doesn't know, it leaves alone. */
export class ColumnReader {
  readonly column: TargetColumn
  readonly family: Family
  readonly takesEmpty: boolean
  readonly flag: string
  /** Refuses what doesn't fit a type that was guessed from a sample. */
  readonly guard: ((value: unknown) => Refusal | undefined) | undefined
  way: Way | undefined
  readonly #options: ReadOptions
  readonly #note: (note: string) => void

  constructor(column: TargetColumn, options: ReadOptions, note: (note: string) => void, guard: ColumnReader["guard"]) {
    this.column = column
    this.family = familyOf(column)
    this.takesEmpty = options.exact || hasEmptyValue(column)
    this.flag = this.family === "date" ? "--date-order" : "--decimal"
    this.way = this.family === "date" ? options.dateOrder : options.decimal
    this.guard = guard
    this.#options = options
    this.#note = note
  }

  get isNumber(): boolean {
    return this.family === "integer" || this.family === "decimal"
  }

  readings(text: string): Readings | string | undefined {
    return this.isNumber ? readNumber(text.trim()) : readDate(text.trim(), this.#options.dateOrder)
  }

  settle(way: Way): void {
    this.way = way
    if (way !== ".") this.#note(`${wayNames[way]} in ${shown(this.column.name)} (${this.flag})`)
  }

  read(text: string): string | null | Refusal | typeof unsettled {
    const { exact, nulls } = this.#options
    if (this.family === "other" || this.family === "json") return text === "" && !this.takesEmpty ? null : text
    if (exact && this.way === undefined) {
      const readings = this.family === "date" ? this.readings(text) : undefined
      return typeof readings === "object" ? unsettled : text
    }
    const trimmed = text.trim()
    if (!exact && (trimmed === "" || nulls?.includes(trimmed))) return null
    if (this.family === "boolean") return exact ? text : (booleans.get(trimmed.toLowerCase()) ?? text)
    if (this.family === "uuid") return exact ? text : trimmed
    const value = this.#choose(text)
    if (typeof value !== "string") return value
    if (this.family === "date" && value !== text && hasShortYear(trimmed)) this.#note("two-digit years as 1970 to 2069")
    // 12.0 is whole. 12.000 is left for the server to refuse, since it may mean thousands.
    return this.family === "integer" ? value.replace(/^(-?\d+)\.(0|00|0{4,})$/, "$1") : value
  }

  #choose(text: string): string | Refusal | typeof unsettled {
    const readings = this.readings(text)
    if (typeof readings !== "object") return readings ?? text
    if (this.way === undefined) {
      const way = proven(readings)
      if (way === undefined) return unsettled
      this.settle(way)
    }
    const value = readings.find(([way]) => way === this.way)?.[1]
    return value ?? new Refusal(`${shown(text)} doesn't fit the column's ${wayNames[this.way!]} (${this.flag})`)
  }
}
