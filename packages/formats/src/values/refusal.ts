import { shown } from "../format-error.ts"

/** Why a value makes its record unreadable. */
export class Refusal {
  readonly reason: string
  /**
   * `form`: the text would be refused in any file, so it can stand in its column of the file of rejects.
   * `flag`: that too, and at a column's first value it shows how the whole column is written, so the load stops.
   * `context`: by itself it might load, and be misread.
   */
  readonly kind: "form" | "flag" | "context"

  constructor(reason: string, kind: Refusal["kind"] = "context") {
    this.reason = reason
    this.kind = kind
  }
}

const nothing =
  /^(|#?n\/?a|<na>|na[nt]|\(?null\)?|nil|none|undefined|unknown|\\n|[-–—?.]+|#[a-z/0]+[!?]|0000-00-00.*)$/i

/** For text that commonly stands for NULL, in a column that has no such value. */
export const refuseMarker = (text: string, what: string): Refusal | undefined =>
  nothing.test(text)
    ? new Refusal(`${shown(text)} is no ${what}. If it stands for NULL, give --null ${shown(text)}`, "form")
    : undefined

/** For a form that the server might take, and misread. */
export const refuseForm = (text: string, what: string, example: string): Refusal =>
  refuseMarker(text, what) ??
  new Refusal(
    `${shown(text)} is no ${what} whose meaning is sure. Write it like ${example}, or leave it to the server with --exact`,
    "form",
  )
