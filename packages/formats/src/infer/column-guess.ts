import type { Way } from "../values/readings.ts"
import type { Finding } from "./classify.ts"
import { Form, formOf } from "./forms.ts"

// Each type of a chain holds the values of those before it.
const chains = [
  ["smallint", "integer", "bigint", "numeric"],
  ["real", "double precision", "numeric"],
  ["date", "timestamp"],
]

export const widen = (a: string | undefined, b: string): string => {
  if (a === undefined || a === b) return b
  if (a === "jsonb" || b === "jsonb") return "jsonb"
  const [left, right] = [a, b].map((type) => type.replace(/\(.*\)$/, "")) as [string, string]
  const chain = chains.find((types) => types.includes(left) && types.includes(right))
  if (chain) return chain[Math.max(chain.indexOf(left), chain.indexOf(right))]!
  const isNumber = (type: string): boolean => chains[0]!.includes(type) || chains[1]!.includes(type)
  return isNumber(left) && isNumber(right) ? "numeric" : "text"
}

/** What one column of one file has held so far. */
export class ColumnGuess {
  #type: string | undefined
  #way: Way | undefined
  #isSure = false
  #hasWeak = false
  /** Values of this form can't change the guess, so they needn't be added. */
  form: Form = Form.none
  /** The amount that made it text, if one did. */
  amount: string | undefined

  add(finding: Finding | undefined): void {
    if (finding === undefined) return
    if (!this.isText) this.amount = finding.amount
    this.#way ??= finding.way
    // A column that is written in two ways can be kept only as text.
    this.#type = widen(this.#type, (finding.way ?? this.#way) === this.#way ? finding.type : "text")
    // A whole number doesn't show that "1,2" beside it is a number too.
    this.#isSure ||= !finding.isWeak && (finding.type !== "bigint" || finding.way !== undefined)
    this.#hasWeak ||= finding.isWeak === true
    const form = formOf(this.#type, this.#way)
    // Until one value is surely a number, only whole ones say nothing.
    this.form = this.#isSure ? form : form === Form.boolean || form === Form.none ? Form.none : Form.whole
  }

  get isJson(): boolean {
    return this.#type === "jsonb"
  }

  get isText(): boolean {
    return this.#type === "text"
  }

  /** Undefined while it has held only NULL. */
  get type(): string | undefined {
    return this.#hasWeak && !this.#isSure ? "text" : this.#type
  }
}
