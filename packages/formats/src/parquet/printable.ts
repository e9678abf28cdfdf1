import { JsonText } from "@pgbarge/core"
import { bufferOf } from "./pages/decompress.ts"
import { Unfit } from "./types/decoding.ts"

const plain = (given: unknown): unknown => {
  if (given instanceof Unfit) return plain(given.shown)
  if (given instanceof JsonText) return given.text
  if (given instanceof Uint8Array) return `\\x${bufferOf(given).toString("hex")}`
  return typeof given === "bigint" || (typeof given === "number" && !Number.isFinite(given)) ? String(given) : given
}

/** A value as JSON, with strings for what JSON lacks. */
export const printable = (value: unknown): string => JSON.stringify(value, (_key, each) => plain(each))

/** A value as a property's name. */
export const keyText = (value: unknown): string => {
  const key = plain(value)
  return typeof key === "object" ? printable(key) : String(key)
}
