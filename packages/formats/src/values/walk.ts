import { JsonText } from "@pgbarge/core"
import { type TypeShape, textForm } from "@pgbarge/core/internal"
import { parseExact } from "../json/parse-exact.ts"
import type { ReadOptions } from "../options.ts"
import type { Note } from "./clean-ups.ts"
import { unwrapExtended } from "./extended-json.ts"
import { rewriteLiteral } from "./literals.ts"
import { Refusal, refuseMarker } from "./refusal.ts"
import type { ValueType } from "./value-type.ts"

// Finds the single values in a field, however they are wrapped: in literals, JSON lists or MongoDB's objects.

/** What a string is: a JSON string, a typed file's text, or a CSV field that may be written in any way. */
export type Strings = "json" | "text" | "csv"

/** What is done with the values that are found. */
export interface Leaves {
  readonly options: ReadOptions
  /** Gives the text for the server, or null. */
  scalar(text: string, type: ValueType): string | null
  /** The same, for a number whose decimal mark is surely a point. */
  money(number: string): unknown
  refuse(refusal: Refusal): void
  readonly note: Note
}

const shapeOf = ({ name, kind, parts }: ValueType): TypeShape => ({
  name,
  delimiter: name === "box" ? ";" : name === "geometry" || name === "geography" ? ":" : ",",
  element: kind === "array" ? shapeOf(parts[0]!) : undefined,
})

/** A value as it would reach the server. Undefined for one that has no text form, which the loader refuses. */
export const serverText = (value: unknown, type: ValueType): string | null | undefined => {
  try {
    return value === null ? null : textForm(value, shapeOf(type))
  } catch {
    return undefined
  }
}

const parseList = (text: string): unknown[] | undefined => {
  try {
    return /^\s*\[/.test(text) ? (parseExact(text) as unknown[]) : undefined
  } catch {
    return undefined
  }
}

export const walkText = (text: string, type: ValueType, leaves: Leaves): string | null => {
  const { kind, parts } = type
  if (kind === undefined) return leaves.scalar(text, type)
  const { exact } = leaves.options
  if (!exact && (leaves.options.nulls?.includes(text.trim()) || refuseMarker(text.trim(), ""))) {
    return leaves.scalar(text, type)
  }
  const list = kind === "array" && !exact ? parseList(text) : undefined
  if (list !== undefined) {
    leaves.note("lists")
    return serverText(walkValue(list, type, "json", leaves), type) ?? text
  }
  if (!type.isLenient) return text
  return rewriteLiteral(kind, text, (inner, place) => {
    const part = parts[kind === "row" ? place : 0]
    return part?.isLenient ? walkText(inner, part, leaves) : inner
  })
}

const walkList = (list: unknown[], type: ValueType, strings: Strings, leaves: Leaves): unknown[] => {
  const element = type.parts[0]!
  const isJson = element.family === "json"
  if (!element.isLenient && !isJson && !list.some((item) => typeof item === "object")) return list
  return list.map((item) => {
    if (Array.isArray(item) && !isJson && element.kind !== "array") return walkList(item, type, strings, leaves)
    return typeof item === "string" && !element.isLenient && !isJson ? item : walkValue(item, element, strings, leaves)
  })
}

/** 12.0 and 1e3 are whole, though an integer column refuses them as written. */
const asWhole = (value: JsonText): unknown => {
  const [, digits, exponent = 0] = /^(-?\d{1,40})(?:\.0+)?(?:[eE]\+?(\d\d?))?$/.exec(value.text) ?? []
  if (digits === undefined) return value
  const whole = BigInt(digits) * 10n ** BigInt(exponent)
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole
}

const walkExtended = (value: object, type: ValueType, leaves: Leaves): unknown => {
  const inner = leaves.options.exact ? undefined : unwrapExtended(value)
  if (inner === undefined || (inner.type === "bytea" && type.family !== "bytes")) return value
  leaves.note("extended", type.family === "other" || type.isLenient)
  if (type.family === "bytes" && (inner.type === "uuid" || inner.type === "text")) {
    return /^[\da-f-]+$/i.test(inner.text) ? `\\x${inner.text.replaceAll("-", "")}` : value
  }
  const isNumber = inner.type === "bigint" || inner.type === "numeric"
  if (isNumber) return walkValue(new JsonText(inner.text), type, "json", leaves)
  return type.isLenient ? walkText(inner.text, type, leaves) : inner.text
}

export const walkValue = (value: unknown, type: ValueType, strings: Strings, leaves: Leaves): unknown => {
  const { family, kind } = type
  if (kind === "array" && type.isLenient && ArrayBuffer.isView(value) && !(value instanceof Uint8Array)) {
    return walkList(Array.from(value as Float64Array), type, strings, leaves)
  }
  if (value === null || value === undefined || value instanceof Date || ArrayBuffer.isView(value)) return value
  if (family === "json")
    return typeof value === "string" && strings === "json" ? new JsonText(JSON.stringify(value)) : value
  if (typeof value === "string") return family === "other" ? value : walkText(value, type, leaves)
  if (Array.isArray(value) && kind === "array") return walkList(value, type, strings, leaves)
  if (family === "integer" && value instanceof JsonText) return asWhole(value)
  const isNumber = typeof value === "number" || typeof value === "bigint" || value instanceof JsonText
  if (!isNumber && typeof value === "object") {
    const unwrapped = walkExtended(value, type, leaves)
    if (unwrapped !== value) return unwrapped
  }
  if (!type.isLenient) return value
  const text = serverText(value, type)
  if (text == null) return value
  if (family === "money" && isNumber) return leaves.options.exact ? value : leaves.money(text)
  if (family !== "bytes") return walkText(text, type, leaves)
  if (leaves.options.exact) return value
  return leaves.refuse(new Refusal("the value is no string. Write bytes as hex or base64, and give --bytes"))
}
