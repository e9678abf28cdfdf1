import { type Family, familyOf, hasEmptyValue, leavesOf } from "../columns/families.ts"
import { shown } from "../format-error.ts"
import type { ReadOptions, TargetColumn } from "../options.ts"
import { readAmount } from "./amounts.ts"
import type { CleanUp, Note } from "./clean-ups.ts"
import { hasShortYear } from "./dates.ts"
import { proven, type Readings, type Way } from "./readings.ts"
import { Refusal } from "./refusal.ts"
import { readScalar } from "./scalars.ts"
import { type ValueType, valueTypeOf } from "./value-type.ts"
import { type Leaves, type Strings, walkText, walkValue } from "./walk.ts"

/** The value can't be read until `Conventions.settle` has answered the reader's `question`. */
export const unsettled = Symbol("unsettled")

const wayNames: Readonly<Record<Way, string>> = {
  ".": "decimal points",
  ",": "decimal commas",
  dmy: "day-first dates",
  mdy: "month-first dates",
  ymd: "year-first dates",
}

/** Refuses what doesn't fit a type that was guessed from a sample. */
export interface Guard {
  (value: unknown): Refusal | undefined
  /** A quick test of a CSV field, which says yes only where there would be no refusal. */
  allows(bytes: Uint8Array, view: DataView, start: number, end: number): boolean
}

const isNumberFamily = (family: Family): boolean => family === "integer" || family === "decimal" || family === "money"
const isMark = (way: Way): boolean => way === "." || way === ","
const ignore = (): void => {}

/** Turns one column's values into forms whose meaning to the server is sure, always in the same way, or refuses them. */
export class ColumnReader {
  readonly column: TargetColumn
  readonly type: ValueType
  readonly family: Family
  readonly takesEmpty: boolean
  /** The flag that gives the column's way, if it has one. */
  readonly flag: "--date-order" | "--decimal" | undefined
  readonly guard: Guard | undefined
  readonly options: ReadOptions
  /** How many values each clean-up has changed. */
  readonly counts = new Map<CleanUp, number>()
  way: Way | undefined
  /** What the last `unsettled` value left open. */
  question: { readonly text: string; readonly readings: Readings } | Refusal | undefined
  /** Whether a value has been read as it was, so that one in another form is a stray. */
  hasValues = false
  readonly #say: (note: string) => void
  readonly #leaves: Leaves
  #currency: string | undefined
  // Of the value at hand.
  readonly #cleanUps: CleanUp[] = []
  #fault: Refusal | typeof unsettled | undefined
  #isNew = false

  constructor(column: TargetColumn, options: ReadOptions, note: (note: string) => void, guard: Guard | undefined) {
    this.column = column
    this.type = valueTypeOf(column, options)
    this.family = this.type.family
    this.takesEmpty = options.exact || hasEmptyValue(column)
    const leaves = leavesOf(column).map(familyOf)
    const hasDates = leaves.includes("date") || leaves.includes("time")
    this.flag = hasDates ? "--date-order" : this.isNumber || leaves.includes("money") ? "--decimal" : undefined
    this.way = hasDates ? options.dateOrder : options.decimal
    this.guard = guard
    this.options = options
    this.#say = note
    this.#leaves = {
      options,
      scalar: (text, type) => this.#scalar(text, type),
      money: (number) => this.#asMoney(number),
      refuse: (refusal) => this.#refuse(refusal),
      note: this.#note,
    }
  }

  get isNumber(): boolean {
    return isNumberFamily(this.family)
  }

  /** The way that a value proves, if it can be read in only one. It changes nothing. */
  proof(value: unknown): Way | undefined {
    let way: Way | undefined
    const scalar = (text: string, type: ValueType): string => {
      const readings = readScalar(text.trim(), type, this.options, ignore)
      const own = readings instanceof Refusal ? undefined : proven(readings)
      if (own !== undefined && this.#governs(own)) way ??= own
      return text
    }
    walkValue(value, this.type, "csv", { options: this.options, scalar, money: ignore, refuse: ignore, note: ignore })
    return way
  }

  settle(way: Way): void {
    this.way = way
    if (way !== ".") this.#say(`${wayNames[way]} in ${shown(this.column.name)} (${this.flag})`)
  }

  count(cleanUp: CleanUp): void {
    this.counts.set(cleanUp, (this.counts.get(cleanUp) ?? 0) + 1)
  }

  /** A CSV field. */
  read(text: string): string | null | Refusal | typeof unsettled {
    if (this.options.passThrough?.includes(text)) return text
    if (this.family === "other" || this.family === "json" || this.family === "bytes") {
      if (text === "") return this.takesEmpty ? text : null
      if (this.family !== "bytes") return text
    } else if (!this.options.exact && text.trim() === "") {
      if (text !== "") this.count("nulls")
      return null
    }
    return this.#finish(walkText(text, this.type, this.#leaves))
  }

  /** A value of a JSON or typed file. It may be a `Refusal` or `unsettled`. */
  readValue(value: unknown, strings: Strings): unknown {
    if (value === null || value instanceof Refusal) return value
    if (typeof value === "string") {
      if (strings === "csv") return this.read(value)
      if (this.family === "other" || this.options.passThrough?.includes(value)) return value
      // Programs write decimals as strings, to keep their digits.
      if (this.isNumber && this.way === undefined && /^-?\d*\.\d+$/.test(value)) this.way = "."
    } else if (typeof value !== "object" && !this.type.isLenient) {
      this.hasValues = true
      return value
    }
    return this.#finish(walkValue(value, this.type, strings, this.#leaves))
  }

  /** For a file of rejects, whose numbers were written with points, even in a column that is read with commas. */
  rereadPoint(value: unknown, read: unknown): unknown {
    if (!this.isNumber || this.way !== "," || typeof value !== "string" || !/^-?\d+\.\d+$/.test(value)) return read
    if (!/^-?[1-9]\d{0,2}\.\d{3}$/.test(value))
      return this.family === "money" ? this.#finish(this.#asMoney(value)) : value
    return new Refusal(
      `${shown(value)} may be a fraction, as a file of rejects writes it, or thousands. Give --decimal "." and mend with decimal points`,
    )
  }

  #finish<Value>(value: Value): Value | Refusal | typeof unsettled {
    const fault = this.#fault
    const isNew = this.#isNew
    if (fault === undefined) for (const cleanUp of this.#cleanUps) this.count(cleanUp)
    if (this.#cleanUps.length > 0) this.#cleanUps.length = 0
    this.#fault = undefined
    this.#isNew = false
    if (fault === undefined) {
      if (value !== null) this.hasValues = true
      if (isNew) this.options.onNewRule?.(`the values of ${shown(this.column.name)}`)
      return value
    }
    if (fault === unsettled || fault.kind !== "flag" || this.hasValues) return fault
    this.question = fault
    return unsettled
  }

  readonly #note: Note = (cleanUp, isNew) => {
    if (!this.#cleanUps.includes(cleanUp)) this.#cleanUps.push(cleanUp)
    if (isNew) this.#isNew = true
  }

  #refuse(fault: Refusal | typeof unsettled): null {
    this.#fault ??= fault
    return null
  }

  /** A row of a date and an amount has its dates' way. */
  #governs(way: Way): boolean {
    return isMark(way) === (this.flag === "--decimal")
  }

  #scalar(given: string, type: ValueType): string | null {
    const { exact, nulls } = this.options
    const keepsText = exact || type.family === "bytes"
    const text = keepsText ? given : given.trim()
    if (!keepsText && nulls?.includes(text)) {
      this.#note("nulls")
      return null
    }
    if (text !== given) this.#note("spaces")
    const readings = readScalar(text, type, this.options, this.#note)
    if (readings instanceof Refusal) return this.#refuse(readings)
    const value = typeof readings === "string" ? readings : this.#choose(text, readings)
    if (value === null || (exact && value === text)) return value
    if (isNumberFamily(type.family)) return this.#number(text, value, type)
    if (type.family === "date" && value !== text) {
      if (!/^\d{4}/.test(text) && hasShortYear(text)) this.#say("two-digit years as 1970 to 2069")
      // Left to the server, the dates of an array or a range were read month first.
      if (type !== this.type && typeof readings === "object" && this.way !== "mdy") this.#isNew = true
    }
    return value
  }

  #choose(text: string, readings: Readings): string | null {
    const isOwn = this.#governs(readings[0]![0])
    if (isOwn && this.way === undefined) {
      const way = this.options.exact ? undefined : proven(readings)
      if (way === undefined) {
        if (this.#fault === undefined) this.question = { text, readings }
        return this.#refuse(unsettled)
      }
      this.settle(way)
    }
    const way = isOwn ? this.way! : (this.options.decimal ?? ".")
    const flag = isOwn ? this.flag : "--decimal"
    const value = readings.find(([each]) => each === way)?.[1]
    return value ?? this.#refuse(new Refusal(`${shown(text)} doesn't fit the column's ${wayNames[way]} (${flag})`))
  }

  #number(text: string, value: string, type: ValueType): string | null {
    const amount = value === text ? undefined : readAmount(text)
    if (value !== text && value !== amount?.number) {
      this.#note(
        "separators",
        type.family === "money" && this.way === "," && (type !== this.type || /[$(]|-$/.test(text)),
      )
    }
    if (amount?.currency) {
      // Without their signs, the amounts would pass for one currency.
      this.#currency ??= amount.currency
      if (amount.currency !== this.#currency) {
        return this.#refuse(
          new Refusal(`${shown(text)} isn't in ${this.#currency}, as the column's earlier amounts are`),
        )
      }
    }
    if (type.family === "money") return this.#asMoney(value)
    if (type.family !== "integer") return value
    // 12.0 is whole. 12.000 is left for the server to refuse, since it may mean thousands.
    const whole = value.replace(/^(-?\d+)\.(0|00|0{4,})$/, "$1")
    if (whole !== value) this.#note("whole")
    return whole
  }

  /** The server reads money by its own locale, and skips a point where that sets off thousands. */
  #asMoney(number: string): string | null {
    const { moneyMark = "." } = this.options
    if (moneyMark === "." || !number.includes(".")) return number
    this.#isNew = true
    if (moneyMark !== "") return number.replace(".", moneyMark)
    if (/\.0*$/.test(number)) return number.replace(/\.0*$/, "")
    return this.#refuse(new Refusal(`${number} has a fraction, which the server's currency (lc_monetary) lacks`))
  }
}
