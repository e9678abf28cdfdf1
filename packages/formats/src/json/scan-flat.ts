// Hand-written because JSON.parse makes an object of each row and a string of each value, which takes three times as
// long as all the rest of a load. It takes only rows whose every value goes to its column as it is written.

import { isUtf8 } from "node:buffer"
import type { Pieces } from "./split.ts"
import {
  BACKSLASH,
  closingQuote,
  integerEnd,
  numberEnd,
  plainTextEnd,
  QUOTE,
  spaceEnd,
  unescapeInPlace,
  unsure,
  valueEnd,
  wordEnd,
} from "./tokens.ts"

/** Which JSON values a column takes as they are written. Every column takes null. */
export interface Taker {
  /** "json" keeps the quotes. A function tests the text between them. */
  readonly strings: "text" | "json" | "none" | ((bytes: Buffer, start: number, end: number) => boolean)
  readonly numbers: "any" | "integer" | "none"
  readonly booleans: boolean
  readonly nested: boolean
}

/** A key's column; null to drop the key, or undefined to leave every row that has it. */
export type ColumnOf = (key: string) => string | null | undefined

interface Key {
  /** As written, with its quotes. */
  readonly bytes: Buffer
  readonly view: DataView
  /** Its place in `fields`, or -1 to drop it. */
  readonly field: number
  /** The key that followed it last, which is likely to do so again. */
  next: Key | undefined
}

export interface FlatRecords {
  readonly fields: ReadonlyArray<string>
  readonly bytes: Buffer
  /** As a `TextBatch` has them. */
  readonly spans: Int32Array
  /** The records that were left, in order. Their spans mean nothing. */
  readonly left: ReadonlyArray<number>
}

const [isNull, isMissing] = [-1, -2]
/** A file whose every row has new keys must not fill the memory. */
const mostKeys = 10_000

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length)

const isKeyAt = (key: Key, bytes: Buffer, view: DataView, at: number, end: number): boolean => {
  const { length } = key.bytes
  if (at + length > end) return false
  let index = 0
  for (; index + 4 <= length; index += 4)
    if (view.getInt32(at + index, true) !== key.view.getInt32(index, true)) return false
  for (; index < length; index++) if (bytes[at + index] !== key.bytes[index]) return false
  return true
}

/** Scans one file's objects into spans. Its fields are the columns that it has met so far. */
export class FlatScanner {
  readonly #columnOf: ColumnOf
  readonly #takerOf: (column: string) => Taker
  readonly #keys = new Map<string, Key | undefined>()
  readonly #start: { next: Key | undefined } = { next: undefined }
  #fields: ReadonlyArray<string> = []
  /** The slots whose text has escapes, each with the place of the first. */
  #escaped: number[] = []

  /** `takerOf` is asked anew for each block. */
  constructor(columnOf: ColumnOf, takerOf: (column: string) => Taker) {
    this.#columnOf = columnOf
    this.#takerOf = takerOf
  }

  scan(pieces: Pieces): FlatRecords {
    const { bytes, bounds, lines } = pieces
    const fields = this.#fields
    const takers = fields.map(this.#takerOf)
    const view = viewOf(bytes)
    const spans = new Int32Array(lines.length * fields.length * 2).fill(isMissing)
    const isValid = !pieces.isTooLong && isUtf8(bytes.subarray(bounds[0], bounds.at(-1)))
    const left: number[] = []
    this.#escaped = []
    for (let record = 0; record < lines.length; record++) {
      const start = bounds[record * 2]!
      const end = bounds[record * 2 + 1]!
      const isText = isValid || (!pieces.isTooLong && isUtf8(bytes.subarray(start, end)))
      if (!isText || !this.#scanObject(bytes, view, start, end, spans, record * fields.length, takers))
        left.push(record)
    }
    if (this.#fields !== fields) return this.scan(pieces)
    // The chunk stays as it was read, for the records that were left.
    const values = this.#escaped.length === 0 ? bytes : Buffer.from(bytes)
    for (let at = 0; at < this.#escaped.length; at += 2) {
      const slot = this.#escaped[at]!
      spans[slot * 2 + 1] = unescapeInPlace(values, this.#escaped[at + 1]!, spans[slot * 2 + 1]!)
    }
    return { fields, bytes: values, spans, left }
  }

  #scanObject(
    bytes: Buffer,
    view: DataView,
    start: number,
    end: number,
    spans: Int32Array,
    firstSlot: number,
    takers: ReadonlyArray<Taker>,
  ): boolean {
    let at = bytes[start] === 123 ? start : spaceEnd(bytes, start, end)
    if (at === end || bytes[at] !== 123) return false
    let last = this.#start
    do {
      if (bytes[++at] !== QUOTE) at = spaceEnd(bytes, at, end)
      let key = last.next
      if (key === undefined || !isKeyAt(key, bytes, view, at, end)) {
        // Most often, one key was left out.
        if (key?.next && isKeyAt(key.next, bytes, view, at, end)) key = key.next
        else key = last.next = this.#keyAt(bytes, view, at, end)
        if (key === undefined) return false
      }
      last = key
      at += key.bytes.length
      if (bytes[at] !== 58) at = spaceEnd(bytes, at, end)
      if (at >= end || bytes[at] !== 58) return false
      if (bytes[++at]! <= 32) at = spaceEnd(bytes, at, end)
      // A field that has no taker yet is new, and the scan is done again.
      if (key.field < 0 || key.field >= takers.length) at = valueEnd(bytes, view, at, end)
      else at = this.#scanValue(bytes, view, at, end, takers[key.field]!, spans, firstSlot + key.field)
      if (at === unsure) return false
      if (bytes[at]! <= 32) at = spaceEnd(bytes, at, end)
    } while (at < end && bytes[at] === 44)
    return at < end && bytes[at] === 125 && (at + 1 === end || spaceEnd(bytes, at + 1, end) === end)
  }

  #scanValue(
    bytes: Buffer,
    view: DataView,
    at: number,
    end: number,
    taker: Taker,
    spans: Int32Array,
    slot: number,
  ): number {
    if (at >= end || spans[slot * 2] !== isMissing) return unsure
    const first = bytes[at]!
    let after = unsure
    if (first === QUOTE) {
      const { strings } = taker
      let closing = plainTextEnd(bytes, view, at + 1, end)
      if (closing === end) return unsure
      if (bytes[closing] !== QUOTE) {
        const firstEscape = closing
        if (strings !== "text" || bytes[closing] !== BACKSLASH) return unsure
        closing = closingQuote(bytes, view, closing, end)
        if (closing === unsure) return unsure
        this.#escaped.push(slot, firstEscape)
      }
      if (strings === "json") after = closing + 1
      else if (strings === "text" || (strings !== "none" && strings(bytes, at + 1, closing))) {
        spans[slot * 2] = at + 1
        spans[slot * 2 + 1] = closing
        return closing + 1
      }
    } else if (first <= 57) {
      if (taker.numbers === "any") after = numberEnd(bytes, at, end)
      // A fraction after it ends the scan of the object. -0 is 0 to an integer.
      else if (taker.numbers === "integer" && (first !== 45 || bytes[at + 1] !== 48)) after = integerEnd(bytes, at, end)
    } else if (first === 110) {
      spans[slot * 2] = isNull
      return wordEnd(bytes, view, at, end)
    } else if (first === 91 || first === 123) {
      if (taker.nested) after = valueEnd(bytes, view, at, end)
    } else if (taker.booleans) after = wordEnd(bytes, view, at, end)
    spans[slot * 2] = at
    spans[slot * 2 + 1] = after
    return after
  }

  #keyAt(bytes: Buffer, view: DataView, at: number, end: number): Key | undefined {
    const closing = at < end && bytes[at] === QUOTE ? closingQuote(bytes, view, at + 1, end) : unsure
    if (closing === unsure) return undefined
    const written = bytes.toString("utf8", at, closing + 1)
    const known = this.#keys.get(written)
    if (known || this.#keys.has(written) || this.#keys.size >= mostKeys) return known
    const column = this.#columnOf(JSON.parse(written))
    if (typeof column === "string" && !this.#fields.includes(column)) this.#fields = [...this.#fields, column]
    const own = Buffer.from(written)
    const field = typeof column === "string" ? this.#fields.indexOf(column) : -1
    const key = column === undefined ? undefined : { bytes: own, view: viewOf(own), field, next: undefined }
    this.#keys.set(written, key)
    return key
  }
}
