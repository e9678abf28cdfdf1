import { JsonText } from "../rows/json-text.ts"
import { arrayElement } from "../sql/quote.ts"
import type { BaseType } from "../table/columns.ts"
import { checkDate, checkNesting, isList, jsonForm, numberText, unwrap } from "./json-form.ts"
import { RefusedValue } from "./refused-value.ts"

export type TypeShape = Pick<BaseType, "name" | "delimiter"> & { readonly element?: TypeShape | undefined }

const isJson = (type: TypeShape): boolean => type.name === "json" || type.name === "jsonb"
const isSpatial = (type: TypeShape): boolean => type.name === "geometry" || type.name === "geography"
const isTemporal = (type: TypeShape): boolean => /^(date|time(stamp)?(tz)?)$/.test(type.name)

/** In UTC, in a form that the server reads under any DateStyle, for any year. */
const temporalText = (date: Date): string => {
  const year = date.getUTCFullYear()
  const rest = date.toISOString().slice(-20, -1).replace("T", " ")
  return `${String(year > 0 ? year : 1 - year).padStart(4, "0")}${rest}+00${year > 0 ? "" : " BC"}`
}

export const hexText = (bytes: Uint8Array): string =>
  `\\x${Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).toString("hex")}`

const arrayForm = (items: ArrayLike<unknown>, element: TypeShape, depth: number): string => {
  checkNesting(depth)
  const isDimension = (item: unknown): item is ArrayLike<unknown> =>
    isList(item) &&
    !isJson(element) &&
    !element.element &&
    !element.name.includes("vec") &&
    !(item instanceof Uint8Array)
  const parts = Array.from(items, (item) => {
    if (item === null || item === undefined) return "NULL"
    return isDimension(item) ? arrayForm(item, element, depth + 1) : arrayElement(textForm(item, element, depth + 1))
  })
  return `{${parts.join(element.delimiter)}}`
}

/** A value, not null, as the server's text for that type. A string is taken to be that text already. */
export const textForm = (value: unknown, type: TypeShape, depth = 0): string => {
  if (typeof value === "string") return value
  if (value instanceof JsonText) return value.text
  if (isJson(type)) return jsonForm(value, depth)
  if (typeof value === "number") return numberText(value)
  if (typeof value !== "object" || value === null) return jsonForm(value)
  if (value instanceof Date) return isTemporal(type) ? temporalText(checkDate(value)) : checkDate(value).toISOString()
  if (type.element && isList(value)) return arrayForm(value, type.element, depth)
  if (value instanceof Uint8Array && !type.name.includes("vec")) {
    if (type.name === "bytea") return hexText(value)
    // Both read plain hex: of WKB, and of the UUID's bytes.
    if (isSpatial(type) || (type.name === "uuid" && value.length === 16)) return hexText(value).slice(2)
    throw new RefusedValue("bytes load only into a bytea column; decode them to a string first")
  }
  const content = isList(value) ? value : unwrap(value)
  // Brackets and commas are also the text form of the vector types.
  return typeof content === "string" ? content : jsonForm(content, depth)
}
