import { JsonText } from "@pgbarge/core"
import { fromBase64 } from "./bytes.ts"
import { instantOf } from "./epochs.ts"
import { utc } from "./zones.ts"

/** A value that MongoDB wrote as an object, as the text of the type that holds it. */
export interface Unwrapped {
  readonly type: "text" | "uuid" | "bigint" | "numeric" | "timestamptz" | "bytea"
  readonly text: string
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype

const types = new Map(
  Object.entries<Unwrapped["type"]>({
    $oid: "text",
    $symbol: "text",
    $uuid: "uuid",
    $numberInt: "bigint",
    $numberLong: "bigint",
    $numberDouble: "numeric",
    $numberDecimal: "numeric",
  }),
)

const fromDate = (inner: unknown): Unwrapped | undefined => {
  if (typeof inner === "string") return { type: "timestamptz", text: inner }
  const count = isObject(inner) ? inner.$numberLong : inner instanceof JsonText ? inner.text : inner
  const instant = instantOf(String(count), "ms")
  return instant === undefined ? undefined : { type: "timestamptz", text: instant + utc }
}

const fromBinary = (base64: unknown, subType: unknown): Unwrapped | undefined => {
  const digits = typeof base64 === "string" ? fromBase64(base64) : undefined
  if (digits === undefined) return undefined
  // Subtype 3 is a UUID too, but each driver had its own order for its bytes.
  if (Number(subType) !== 4 || digits.length !== 32) return { type: "bytea", text: `\\x${digits}` }
  return { type: "uuid", text: digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-") }
}

/** Reads both versions of extended JSON, relaxed or canonical. Undefined for any other value. */
export const unwrapExtended = (value: unknown): Unwrapped | undefined => {
  if (!isObject(value)) return undefined
  const keys = Object.keys(value)
  if (keys.length === 2 && "$type" in value) return fromBinary(value.$binary, value.$type)
  if (keys.length !== 1) return undefined
  const key = keys[0]!
  const inner = value[key]
  if (key === "$date") return fromDate(inner)
  if (key === "$binary") return isObject(inner) ? fromBinary(inner.base64, inner.subType) : undefined
  const type = types.get(key)
  return type && typeof inner === "string" ? { type, text: inner } : undefined
}
