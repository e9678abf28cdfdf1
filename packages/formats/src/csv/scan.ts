// Hand-written because general parsers make a string of each field, which alone takes longer than the server's COPY.
// docs/file-formats.md has the measurement.

import { type Escapes, isEscapable, unescaped } from "./escapes.ts"

export interface Syntax extends Escapes {
  /** Spaces after a delimiter are no part of the field. */
  readonly spaced: boolean
  /** Lines end in a lone CR, so one inside quotes starts a line too. */
  readonly crLines: boolean
  /** In COPY's text, only CRLF ends a line. */
  readonly crlfLines: boolean
  /** How many fields of each record to keep. */
  readonly width: number
}

/** `doubled` is any field, quoted or not, whose escapes `textAt` must undo. */
export const Quoting = { none: 0, quoted: 1, doubled: 2 } as const
/** In place of a record's count of fields. */
export const brokenQuote = -1

/** Whole records, as they stand in the file. */
export interface Scanned {
  readonly bytes: Buffer
  readonly escapes: Escapes
  readonly count: number
  /** A start and an end for `width` fields a record, inside any quotes. An unquoted empty field starts at -1. */
  readonly spans: Int32Array
  readonly quoting: Uint8Array
  readonly fieldCounts: Int32Array
  /** A start and an end for each record, without its line break. */
  readonly bounds: Int32Array
  readonly lines: Float64Array
  readonly nextLine: number
}

const LF = 10
const CR = 13
const TAB = 9
const SPACE = 32
const N = 78

/** Past this many bytes, a native search makes up for the cost of calling it. */
const longText = 64

/** Finds the first of some bytes, else the end. It keeps each byte's place, so that no stretch is searched twice. */
const finderOf = (bytes: Buffer, sought: ReadonlyArray<number>): ((from: number) => number) => {
  const places = sought.map(() => -1)
  let last = 0
  return (from) => {
    if (from < last) places.fill(-1)
    last = from
    let first = bytes.length
    for (let index = 0; index < sought.length; index++) {
      if (places[index]! < from) {
        const place = bytes.indexOf(sought[index]!, from)
        places[index] = place < 0 ? bytes.length : place
      }
      first = Math.min(first, places[index]!)
    }
    return first
  }
}

/** Where the next delimiter or line break is, else `end`. Tests four bytes at a time. */
const fieldEnd = (
  bytes: Buffer,
  view: DataView,
  from: number,
  end: number,
  delimiter: number,
  findFar: (from: number) => number,
): number => {
  const pattern = Math.imul(delimiter, 0x01010101)
  let at = from
  const near = Math.min(end, from + longText)
  while (at + 4 <= near) {
    const word = view.getInt32(at, true)
    const other = word ^ pattern
    // The lowest bit set marks the first byte that is the delimiter or is below 14.
    const hits = ((((other - 0x01010101) | 0) & ~other) | (((word - 0x0e0e0e0e) | 0) & ~word)) & 0x80808080
    if (hits === 0) {
      at += 4
      continue
    }
    at += (31 - Math.clz32(hits & (-hits | 0))) >> 3
    const byte = bytes[at]!
    if (byte === delimiter || byte === LF || byte === CR) return at
    at++
  }
  if (near < end) return findFar(at)
  while (at < end && bytes[at] !== delimiter && bytes[at] !== LF && bytes[at] !== CR) at++
  return at
}

export const lineEnd = (bytes: Buffer, from: number): number => {
  let at = from
  while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++
  return at
}

/** The same where an escape may hide a delimiter or a line break. */
const escapedFieldEnd = (bytes: Buffer, from: number, syntax: Syntax): number => {
  const { delimiter, escape: escapeByte, copyText, crLines, crlfLines } = syntax
  for (let at = from; at < bytes.length; at++) {
    const byte = bytes[at]!
    if (byte === delimiter) return at
    if (byte === escapeByte && isEscapable(bytes[at + 1], syntax, false)) at++
    else if (byte === LF || byte === CR) {
      // MySQL escapes only the byte that starts its own line ending.
      if (!copyText || (crlfLines ? byte === CR && bytes[at + 1] === LF : byte === (crLines ? CR : LF))) return at
    }
  }
  return bytes.length
}

/** Scans records from the start of `bytes`. One that might go on past the end is left, unless `isLast`. */
export const scan = (bytes: Buffer, syntax: Syntax, firstLine: number, isLast: boolean): Scanned => {
  const { delimiter, quote, escape: escapeByte, copyText, spaced, width } = syntax
  const escapesUnquoted = escapeByte >= 0 && (copyText || quote < 0)
  const lineBreak = syntax.crLines ? CR : LF
  const end = bytes.length
  const view = new DataView(bytes.buffer, bytes.byteOffset, end)
  const findFieldEnd = finderOf(bytes, [delimiter, LF, CR])
  const findInQuotes = finderOf(bytes, escapeByte < 0 ? [quote, lineBreak] : [quote, lineBreak, escapeByte])
  // Where lines are long, room for thousands would cost more than the scan.
  const likelyCount = 256 + Math.ceil((end * 2) / Math.max(1, bytes.indexOf(lineBreak)))
  const capacity = Math.min(6000, end, likelyCount, Math.ceil(65536 / width))
  const spans = new Int32Array(capacity * width * 2)
  const quoting = new Uint8Array(capacity * width)
  const fieldCounts = new Int32Array(capacity)
  const bounds = new Int32Array(capacity * 2)
  const lines = new Float64Array(capacity)
  let count = 0
  let consumed = 0
  let linesDone = 0

  records: while (count < capacity && consumed < end) {
    let at = consumed
    let fields = 0
    let breaks = 0
    for (;;) {
      if (spaced && fields > 0) while (at < end && bytes[at] === SPACE) at++
      let start = at
      let stop: number
      let quotes: number = Quoting.none
      if (at < end && bytes[at] === quote) {
        const opening = at
        let inner = 0
        quotes = Quoting.quoted
        start = ++at
        for (let far = at + longText; at < end; at++) {
          if (at > far) at = findInQuotes(at)
          const byte = at < end ? bytes[at]! : -1
          if (byte < 0) break
          if (byte !== quote && byte !== lineBreak && byte !== escapeByte) continue
          far = at + longText
          if (byte === lineBreak) inner++
          else if (byte === quote) {
            if (at + 1 === end || bytes[at + 1] !== quote) break
            quotes = Quoting.doubled
            at++
          } else if (byte === escapeByte && isEscapable(bytes[at + 1], syntax, true)) {
            quotes = Quoting.doubled
            if (bytes[++at] === lineBreak) inner++
          }
        }
        stop = at
        if (at < end) at++
        while (at < end && bytes[at] === SPACE && delimiter !== SPACE) at++
        if (at === end && !isLast) break records
        const next = at < end ? bytes[at] : LF
        if (stop < end && (next === delimiter || next === LF || next === CR)) breaks += inner
        else if (delimiter === TAB && stop < end && inner === 0) {
          // Tab-separated files often have no quoting at all: "Hi," she said
          quotes = Quoting.none
          start = opening
          at = stop = fieldEnd(bytes, view, opening, end, delimiter, findFieldEnd)
        } else {
          // The record ends with the line on which the quote opened, so that the rows after it are read.
          at = lineEnd(bytes, opening)
          fields = brokenQuote
          break
        }
      } else if (escapesUnquoted) {
        at = stop = escapedFieldEnd(bytes, at, syntax)
        for (let inner = start; inner < stop; inner++) {
          if (bytes[inner] === lineBreak) breaks++
          else if (bytes[inner] === escapeByte && isEscapable(bytes[inner + 1], syntax, false)) quotes = Quoting.doubled
        }
        const isNull = copyText
          ? stop - start === 2 && bytes[start] === escapeByte && bytes[start + 1] === N
          : start === stop
        if (isNull) {
          start = -1
          quotes = Quoting.none
        }
      } else {
        at = stop = fieldEnd(bytes, view, at, end, delimiter, findFieldEnd)
        if (start === stop) start = -1
      }
      if (fields < width) {
        const slot = count * width + fields
        spans[slot * 2] = start
        spans[slot * 2 + 1] = stop
        quoting[slot] = quotes
      }
      fields++
      if (at === end || bytes[at] !== delimiter) break
      at++
    }
    if (!isLast && (at === end || (at + 1 === end && bytes[at] === CR))) break
    fieldCounts[count] = fields
    bounds[count * 2] = consumed
    bounds[count * 2 + 1] = at
    lines[count++] = firstLine + linesDone
    linesDone += breaks + 1
    consumed = Math.min(end, at + 1 < end && bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : at + 1)
  }
  const nextLine = firstLine + linesDone
  return {
    bytes: bytes.subarray(0, consumed),
    escapes: syntax,
    count,
    spans,
    quoting,
    fieldCounts,
    bounds,
    lines,
    nextLine,
  }
}

/** A field's text, or null for an unquoted empty one. `slot` is `record * width + field`. */
export const textAt = (
  block: Pick<Scanned, "bytes" | "escapes" | "spans" | "quoting">,
  slot: number,
): string | null => {
  const start = block.spans[slot * 2]!
  if (start < 0) return null
  const end = block.spans[slot * 2 + 1]!
  if (block.quoting[slot] !== Quoting.doubled) return block.bytes.toString("utf8", start, end)
  return unescaped(block.bytes, start, end, block.escapes)
}
