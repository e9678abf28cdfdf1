import { shown } from "../format-error.ts"

/** Why a value makes its record unreadable. */
export class Refusal {
  readonly reason: string
  /** It shows how the whole column is written, so at a column's first value the load stops for the flag. */
  readonly asksForFlag: boolean

  constructor(reason: string, asksForFlag = false) {
    this.reason = reason
    this.asksForFlag = asksForFlag
  }
}

const nothing =
  /^(|#?n\/?a|<na>|na[nt]|\(?null\)?|nil|none|undefined|unknown|\\n|[-–—?.]+|#[a-z/0]+[!?]|0000-00-00.*)$/i

/** For text that commonly stands for NULL, in a column that has no such value. */
export const refuseMarker = (text: string, what: string): Refusal | undefined =>
  nothing.test(text)
    ? new Refusal(`${shown(text)} is no ${what}. If it stands for NULL, give --null ${shown(text)}`)
    : undefined

/** For a form that the server might take, and misread. */
export const refuseForm = (text: string, what: string, example: string): Refusal =>
  refuseMarker(text, what) ??
  new Refusal(
    `${shown(text)} is no ${what} whose meaning is sure. Write it like ${example}, or leave it to the server with --exact`,
  )
