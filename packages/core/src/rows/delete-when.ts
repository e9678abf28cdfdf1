import { JsonText } from "./json-text.ts"

// What the files of change feeds say with their values.

const falseTexts = /^(|false|f|no|n|off|0)$/i
const trueTexts = /^(true|t|yes|y|on|1)$/i

const textOf = (value: unknown): string => (value instanceof JsonText ? value.text : String(value))

/** Whether a row with that value of the property is a delete. Values compare as text, since a CSV file has no types. */
export const deleteTest = (equals: string | number | boolean | undefined): ((value: unknown) => boolean) => {
  const wanted = equals === undefined ? undefined : String(equals)
  const test = (text: string): boolean => {
    if (wanted === undefined) return !falseTexts.test(text.trim())
    return text === wanted || (wanted.toLowerCase() === "true" && trueTexts.test(text))
  }
  return (value) => value !== undefined && value !== null && test(textOf(value))
}

const placeholder = "__debezium_unavailable_value"
const placeholderBytes = Buffer.from(placeholder)
const [base64, hex] = [placeholderBytes.toString("base64"), placeholderBytes.toString("hex")]
const codes = [...placeholderBytes].join()

/** What Debezium writes for a large value that an update left alone, as it comes in a column of each type. */
export const unavailableTexts: ReadonlyArray<string> = [
  ...[placeholder, base64, hex, `\\x${hex}`, `"${placeholder}"`, `[${codes}]`, `{${codes}}`],
  ...[`["${placeholder}"]`, `{${placeholder}}`, `{"${placeholder}"}`, `{"${placeholder}":"${placeholder}"}`],
]

/** Bytes that have none of these hold none of those texts. */
export const unavailableSigns: ReadonlyArray<string> = [placeholder, base64, hex, codes]

export const isUnavailable = (value: unknown): boolean => {
  if (typeof value === "string") return value.length >= placeholder.length && unavailableTexts.includes(value)
  if (typeof value !== "object" || value === null) return false
  if (value instanceof JsonText) return isUnavailable(value.text)
  if (value instanceof Uint8Array) return placeholderBytes.equals(value)
  if (!Array.isArray(value)) return Object.hasOwn(value, placeholder)
  return value.length === 1 ? isUnavailable(value[0]) : value.length === placeholder.length && value.join() === codes
}
