// Checks JSON on its bytes, making nothing of it. Each function gives where its token ends, or `unsure` for what is
// invalid or too odd to bother with, which JSON.parse then judges.

import { limits } from "@pgbarge/core"

export const unsure = -1

export const QUOTE = 34
export const BACKSLASH = 92

export const isDigit = (byte: number): boolean => byte >= 48 && byte <= 57

export const spaceEnd = (bytes: Buffer, from: number, end: number): number => {
  let at = from
  while (at < end && (bytes[at] === 32 || bytes[at] === 10 || bytes[at] === 13 || bytes[at] === 9)) at++
  return at
}

/** The place of the next quote, backslash or control character, else `end`. Tests four bytes at a time. */
export const plainTextEnd = (bytes: Buffer, view: DataView, from: number, end: number): number => {
  let at = from
  for (; at + 4 <= end; at += 4) {
    const word = view.getInt32(at, true)
    // Flipping one bit brings the quote below the space, with the control characters.
    const low = word ^ 0x02020202
    const slash = word ^ 0x5c5c5c5c
    const hits = ((((low - 0x21212121) | 0) & ~low) | (((slash - 0x01010101) | 0) & ~slash)) & 0x80808080
    if (hits !== 0) return at + ((31 - Math.clz32(hits & (-hits | 0))) >> 3)
  }
  while (at < end && bytes[at] !== QUOTE && bytes[at] !== BACKSLASH && bytes[at]! >= 32) at++
  return at
}

const escaped = new Uint8Array(256)
for (const letter of '"\\/bfnrt') escaped[letter.charCodeAt(0)] = JSON.parse(`"\\${letter}"`).charCodeAt(0)
const hexValues = Int8Array.from({ length: 256 }, (_, byte) =>
  `0123456789abcdef`.indexOf(String.fromCharCode(byte).toLowerCase()),
)

/** The code unit of the \u escape at `at`; negative if there is none. */
const unitAt = (bytes: Buffer, at: number, end: number): number => {
  if (at + 6 > end || bytes[at] !== BACKSLASH || bytes[at + 1] !== 117) return unsure
  const high = (hexValues[bytes[at + 2]!]! << 12) | (hexValues[bytes[at + 3]!]! << 8)
  return high | (hexValues[bytes[at + 4]!]! << 4) | hexValues[bytes[at + 5]!]!
}

/** The character of the \u escape, or pair of them, at `at`. Not positive for NUL and for half a pair. */
const characterAt = (bytes: Buffer, at: number, end: number): number => {
  const unit = unitAt(bytes, at, end)
  if (unit < 0xd800 || unit > 0xdfff) return unit
  const second = unitAt(bytes, at + 6, end)
  return unit < 0xdc00 && second >= 0xdc00 && second <= 0xdfff
    ? 0x10000 + ((unit & 1023) << 10) + (second & 1023)
    : unsure
}

/** The place of the closing quote of a string whose text goes on at `from`. */
export const closingQuote = (bytes: Buffer, view: DataView, from: number, end: number): number => {
  for (let at = plainTextEnd(bytes, view, from, end); at < end; at = plainTextEnd(bytes, view, at, end)) {
    if (bytes[at] !== BACKSLASH) return bytes[at] === QUOTE ? at : unsure
    if (escaped[bytes[at + 1] ?? 0] !== 0) {
      at += 2
      continue
    }
    const character = characterAt(bytes, at, end)
    if (character <= 0) return unsure
    at += character > 0xffff ? 12 : 6
  }
  return unsure
}

/** Undoes the escapes of checked text where it stands, which never lengthens it. Gives its new end. */
export const unescapeInPlace = (bytes: Buffer, from: number, end: number): number => {
  let to = from
  for (let at = from; at < end; ) {
    if (bytes[at] !== BACKSLASH) bytes[to++] = bytes[at++]!
    else if (bytes[at + 1] !== 117) {
      bytes[to++] = escaped[bytes[at + 1]!]!
      at += 2
    } else {
      const character = characterAt(bytes, at, end)
      const following = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3
      bytes[to++] = following === 0 ? character : ((0xff80 >> following) & 0xff) | (character >> (following * 6))
      for (let shift = following * 6 - 6; shift >= 0; shift -= 6) bytes[to++] = 0x80 | ((character >> shift) & 63)
      at += following === 3 ? 12 : 6
    }
  }
  return to
}

const digitsEnd = (bytes: Buffer, from: number, end: number): number => {
  let at = from
  while (at < end && isDigit(bytes[at]!)) at++
  return at > from ? at : unsure
}

/** The end of a number's sign and whole part. */
export const integerEnd = (bytes: Buffer, from: number, end: number): number => {
  const first = bytes[from] === 45 ? from + 1 : from
  return bytes[first] === 48 && first < end ? first + 1 : digitsEnd(bytes, first, end)
}

export const numberEnd = (bytes: Buffer, from: number, end: number): number => {
  let at = integerEnd(bytes, from, end)
  if (at !== unsure && at < end && bytes[at] === 46) at = digitsEnd(bytes, at + 1, end)
  if (at === unsure || at === end || (bytes[at]! | 32) !== 101) return at
  return digitsEnd(bytes, bytes[at + 1] === 43 || bytes[at + 1] === 45 ? at + 2 : at + 1, end)
}

const [NULL, TRUE, ALSE] = ["null", "true", "alse"].map((word) => Buffer.from(word).readInt32LE())

/** The end of null, true or false. */
export const wordEnd = (bytes: Buffer, view: DataView, at: number, end: number): number => {
  if (bytes[at] === 102) return at + 5 <= end && view.getInt32(at + 1, true) === ALSE ? at + 5 : unsure
  const word = at + 4 <= end ? view.getInt32(at, true) : 0
  return word === NULL || word === TRUE ? at + 4 : unsure
}

export const valueEnd = (bytes: Buffer, view: DataView, from: number, end: number, depth = 1): number => {
  const first = from < end ? bytes[from]! : 0
  if (first === QUOTE) {
    const closing = closingQuote(bytes, view, from + 1, end)
    return closing === unsure ? unsure : closing + 1
  }
  if (first !== 91 && first !== 123) return first > 57 ? wordEnd(bytes, view, from, end) : numberEnd(bytes, from, end)
  if (depth >= limits.nesting) return unsure
  const closer = first + 2
  let at = spaceEnd(bytes, from + 1, end)
  if (at < end && bytes[at] === closer) return at + 1
  for (;;) {
    if (first === 123) {
      // A key such as $oid may be MongoDB's way to write a value.
      at = bytes[at] === QUOTE && bytes[at + 1] !== 36 ? valueEnd(bytes, view, at, end) : unsure
      if (at === unsure) return unsure
      at = spaceEnd(bytes, at, end)
      if (bytes[at] !== 58) return unsure
      at = spaceEnd(bytes, at + 1, end)
    }
    at = valueEnd(bytes, view, at, end, depth + 1)
    if (at === unsure) return unsure
    at = spaceEnd(bytes, at, end)
    if (at === end || bytes[at] !== 44) return at < end && bytes[at] === closer ? at + 1 : unsure
    at = spaceEnd(bytes, at + 1, end)
  }
}
