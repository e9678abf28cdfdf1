import { shown } from "../format-error.ts"
import type { ReadOptions } from "../options.ts"
import type { Note } from "./clean-ups.ts"
import { Refusal } from "./refusal.ts"

const isHex = (digits: string): boolean => digits.length % 2 === 0 && !/[^\da-f]/i.test(digits)

/** In either alphabet, padded or not, on one line or many. Node's own decoder skips what it doesn't know. */
export const fromBase64 = (text: string): string | undefined => {
  const joined = text.replace(/\r?\n/g, "")
  const bare = (joined.length % 4 === 0 ? joined.replace(/==?$/, "") : joined).replace(/\+/g, "-").replace(/\//g, "_")
  const bytes = Buffer.from(bare, "base64url")
  return bytes.toString("base64url") === bare ? bytes.toString("hex") : undefined
}

/** The hex digits of text that says by itself, or by `--bytes`, how it is encoded. */
const decode = (text: string, { bytes: encoding }: ReadOptions, note: Note): string | Refusal | undefined => {
  const isPrefixed = /^0x[\da-f]*$/i.test(text)
  // Base64 can start with 0x too, but one value in two billion goes on with ten hex digits in one case.
  const mayBeBase64 = encoding === "base64" && !/^0x([\dA-F]{10,}|[\da-f]{10,})$/.test(text)
  let digits = mayBeBase64 ? fromBase64(text) : undefined
  if (digits === undefined && (isPrefixed || encoding === "hex")) {
    const bare = isPrefixed ? text.slice(2) : text
    if (isHex(bare)) digits = bare
  }
  if (digits !== undefined) note("decoded", encoding === undefined)
  else if (encoding) return new Refusal(`${shown(text)} isn't ${encoding} (--bytes)`)
  else if (isPrefixed) return new Refusal(`${shown(text)} has an odd number of hex digits (see --bytes)`)
  return digits
}

/** For bytea. Text in no encoding is its own bytes, with the server's escapes. */
export const readBytes = (text: string, options: ReadOptions, note: Note): string | Refusal => {
  const trimmed = text.trim()
  if (text === "") return text
  if (trimmed.startsWith("\\x")) return trimmed
  const digits = decode(trimmed, options, note)
  if (digits !== undefined) return typeof digits === "string" ? `\\x${digits}` : digits
  if (/^b(['"]).*\1$/s.test(text) || /^(System\.Byte\[\]|\[B@[\da-f]+|<memory at 0x[\da-f]+>)$/.test(text)) {
    return new Refusal(`${shown(text)} is how a program prints bytes. Export them as hex or base64, and give --bytes`)
  }
  if (!/\\[0-3][0-7]{2}/.test(text)) note("undecoded")
  return text
}

/** For PostGIS, which reads WKB only as bare hex. WKT and GeoJSON are left to it. */
export const readGeometry = (text: string, options: ReadOptions, note: Note): string | Refusal => {
  const bare = text.replace(/^[\\0]x/i, "")
  const digits = isHex(bare) ? bare : options.bytes === "base64" ? fromBase64(text) : undefined
  if (digits === undefined) return text
  // PostGIS would take these for the start of a big-endian point.
  if (/^00000000010[1-7]000000/.test(digits)) {
    return new Refusal("the value is MySQL's own form of a geometry. Export it with ST_AsBinary or ST_AsText")
  }
  if (digits !== text) note("decoded")
  return digits
}
