import { limits } from "../../rows/limits.ts"
import type { ByteWriter } from "../byte-writer.ts"
import { RefusedValue } from "../refused-value.ts"
import { type TypeShape, textForm } from "../text-form.ts"
import type { Codec } from "./codec.ts"

const holdsNul = (): RefusedValue => new RefusedValue("the text holds a NUL character, which PostgreSQL can't store")

export const tooLarge = (): RefusedValue => new RefusedValue(`the row is larger than ${limits.rowBytes / 2 ** 20} MiB`)

/** Up to this length, a loop beats the call into native code. */
const shortText = 64

const appendString = (out: ByteWriter, text: string): void => {
  const size = text.length
  if (size <= shortText) {
    out.reserve(size)
    const { bytes, length } = out
    let index = 0
    for (; index < size; index++) {
      const code = text.charCodeAt(index)
      if (code === 0 || code > 127) break
      bytes[length + index] = code
    }
    if (index === size) {
      out.length += size
      return
    }
  }
  // Twice the limit, since a stored file's bytea comes back as hex. The row's own size is checked when it ends.
  if (size > limits.rowBytes * 2 + 2) throw tooLarge()
  if (text.includes("\0")) throw holdsNul()
  out.reserve(size > 65_536 ? Buffer.byteLength(text) : size * 3)
  const written = out.bytes.write(text, out.length)
  if (written !== size && !text.isWellFormed()) {
    throw new RefusedValue("the text holds a lone surrogate, which is no Unicode character")
  }
  out.length += written
}

/** True if any of the four bytes is zero. */
const hasZero = (word: number): boolean => (((word - 0x01010101) | 0) & ~word & 0x80808080) !== 0

const { copy } = Buffer.prototype as Buffer

/** `words` is a view of `source`. */
export const appendText = (out: ByteWriter, source: Uint8Array, words: DataView, start: number, end: number): void => {
  const size = end - start
  out.reserve(size)
  const { bytes, view, length } = out
  out.length = length + size
  if (size > 256) {
    copy.call(source, bytes, length, start, end)
    // The search stops at this zero, which the next field writes over.
    bytes[length + size] = 0
    if (bytes.indexOf(0, length) < length + size) throw holdsNul()
  } else if (size >= 4) {
    const last = size - 4
    for (let at = 0; at < last; at += 4) {
      const word = words.getInt32(start + at, true)
      if (hasZero(word)) throw holdsNul()
      view.setInt32(length + at, word, true)
    }
    // The last word overlaps the one before it.
    const word = words.getInt32(start + last, true)
    if (hasZero(word)) throw holdsNul()
    view.setInt32(length + last, word, true)
  } else {
    for (let at = 0; at < size; at++) {
      if (source[start + at] === 0) throw holdsNul()
      bytes[length + at] = source[start + at]!
    }
  }
}

/** Takes any value, as its text. That is also the binary form of the text types; jsonb's has a version byte first. */
export const textCodec = (type: TypeShape, version?: number): Codec => {
  const skip = version === undefined ? 0 : 1
  const open = (out: ByteWriter): number => {
    const start = out.length
    if (version !== undefined) out.bytes[start + 4] = version
    out.length = start + 4 + skip
    return start
  }
  return {
    write: (out, value) => {
      const start = open(out)
      appendString(out, typeof value === "string" ? value : textForm(value, type))
      out.closeField(start)
      return true
    },
    parse: (out, bytes, from, to) => {
      const start = open(out)
      appendText(out, bytes, out.viewOfSource(bytes), from, to)
      out.closeField(start)
      return true
    },
    format: (bytes, start, end) => bytes.toString("utf8", start + skip, end),
  }
}
