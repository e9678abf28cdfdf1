import { clockAt, Iso, isDigit, momentAt } from "../values/iso-bytes.ts"

// Once a column has a type, nearly every further value only bears it out. Those are known by their bytes, with no
// string made. Any other value goes to classify.ts, which has the rules; these tests may only be stricter than it.

export const Form = {
  none: 0,
  whole: 1,
  /** Whole, or like 1.234, which proves no decimal mark. */
  open: 2,
  point: 3,
  comma: 4,
  boolean: 5,
  date: 6,
  timestamp: 7,
  timestamptz: 8,
  time: 9,
  uuid: 10,
} as const
export type Form = (typeof Form)[keyof typeof Form]

/** No leading zero, and too short to overflow a bigint. */
const isNumber = (bytes: Uint8Array, start: number, end: number, form: Form): boolean => {
  const first = bytes[start] === 45 ? start + 1 : start
  let at = first
  while (at < end && isDigit(bytes[at]!)) at++
  const digits = at - first
  if (digits === 0 || digits > 18 || (digits > 1 && bytes[first] === 48)) return false
  if (at === end) return true
  if (form === Form.whole || bytes[at] !== (form === Form.comma ? 44 : 46)) return false
  const decimals = end - at - 1
  if (form === Form.open && (decimals !== 3 || digits > 3 || bytes[first] === 48)) return false
  for (at++; at < end; at++) if (!isDigit(bytes[at]!)) return false
  return decimals > 0 && decimals <= 1000
}

/** t, f, true or false, in any case. */
const isBoolean = (bytes: Uint8Array, start: number, end: number): boolean => {
  const word = (bytes[start]! | 32) === 116 ? "true" : "false"
  if (end - start !== 1 && end - start !== word.length) return false
  for (let at = start; at < end; at++) if ((bytes[at]! | 32) !== word.charCodeAt(at - start)) return false
  return true
}

const isUuid = (bytes: Uint8Array, start: number, end: number): boolean => {
  if (end - start !== 36) return false
  for (let at = 0; at < 36; at++) {
    const byte = bytes[start + at]!
    const isDash = at === 8 || at === 13 || at === 18 || at === 23
    if (isDash ? byte !== 45 : !isDigit(byte) && (byte < 97 || byte > 102)) return false
  }
  return true
}

export const hasForm = (form: Form, bytes: Uint8Array, view: DataView, start: number, end: number): boolean => {
  if (form <= Form.comma) return form !== Form.none && isNumber(bytes, start, end, form)
  if (form === Form.boolean) return isBoolean(bytes, start, end)
  if (form === Form.uuid) return isUuid(bytes, start, end)
  const found = form === Form.time ? clockAt(bytes, view, start, end) : momentAt(bytes, view, start, end)
  if (form === Form.date) return found === Iso.valid
  const zone = form === Form.timestamptz ? Iso.zone : 0
  return (found & (Iso.valid | Iso.zone | Iso.fine)) === (Iso.valid | zone)
}

const byType: Readonly<Record<string, Form>> = { ...Form, bigint: Form.whole }

/** The form whose values a column of this type, with this decimal mark, holds as they are. */
export const formOf = (type: string | undefined, mark: string | undefined): Form => {
  if (type !== "numeric") return byType[type ?? "none"] ?? Form.none
  return mark === "." ? Form.point : mark === "," ? Form.comma : Form.open
}
