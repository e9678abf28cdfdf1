import { JsonText } from "../rows/json-text.ts"
import { limits } from "../rows/limits.ts"
import { RefusedValue } from "./refused-value.ts"

export const checkNesting = (depth: number): void => {
  if (depth >= limits.nesting) {
    throw new RefusedValue(`the value is nested more than ${limits.nesting} levels deep, or holds itself`)
  }
}

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView))

export const numberText = (value: number): string => (value === 0 && 1 / value < 0 ? "-0" : `${value}`)

export const checkDate = (date: Date): Date => {
  if (Number.isNaN(date.getTime())) throw new RefusedValue("the value is an invalid Date")
  return date
}

/** What an object offers in its own place, as decimals and Temporal values do; else the object. */
export const unwrap = (value: object): unknown => {
  const { toJSON } = value as { toJSON?: unknown }
  return typeof toJSON === "function" ? toJSON.call(value) : value
}

const objectForm = (value: object, depth: number, takesNaN: boolean): string => {
  if (value instanceof JsonText) return value.text
  checkNesting(depth)
  if (isList(value)) return `[${Array.from(value, (item) => jsonForm(item ?? null, depth + 1, takesNaN)).join(",")}]`
  const content = unwrap(value instanceof Date ? checkDate(value) : value)
  if (content !== value) return jsonForm(content, depth + 1, takesNaN)
  const kind = Object.prototype.toString.call(value).slice(8, -1)
  if (kind !== "Object") throw new RefusedValue(`a ${kind} has no JSON form; convert it to an object, array or string`)
  let members = ""
  for (const key of Object.keys(value)) {
    const member = (value as Record<string, unknown>)[key]
    if (member !== undefined)
      members += `${members && ","}${JSON.stringify(key)}:${jsonForm(member, depth + 1, takesNaN)}`
  }
  return `{${members}}`
}

/** Unlike `JSON.stringify`, it keeps bigints and `JsonText`, and refuses what that would turn into null or `{}`. */
export const jsonForm = (value: unknown, depth = 0, takesNaN = false): string => {
  switch (typeof value) {
    case "string":
      return JSON.stringify(value)
    case "number":
      if (!Number.isFinite(value) && !takesNaN) throw new RefusedValue(`JSON has no ${value}; make it null or a string`)
      return numberText(value)
    case "bigint":
    case "boolean":
      return `${value}`
    case "object":
      return value === null ? "null" : objectForm(value, depth, takesNaN)
    default:
      throw new RefusedValue(`a ${typeof value} is no value that a column can hold`)
  }
}
