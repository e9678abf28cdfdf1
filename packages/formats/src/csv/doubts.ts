// Records that scan well but may not mean what the scanner made of them, since the file may be of another dialect.

import { isUtf8 } from "node:buffer"
import { invalidUtf8 } from "../input/decode.ts"
import type { ReadOptions } from "../options.ts"
import { unescapedBytes } from "./escapes.ts"
import { isTotal, kindOf, type Line, labelFaults, startsTyped } from "./likeness.ts"
import { brokenQuote, Quoting, type Scanned, type Syntax, textAt } from "./scan.ts"

export interface Doubt {
  /** Follows "the row" or "line 7", and names the flags that settle it. */
  readonly what: string
  /** It holds for the whole file, so that among the first lines it stops the load. */
  readonly isOfFile: boolean
  /** The line starts with a word where rows have a value. */
  readonly isLabel?: boolean
}

const [TAB, BACKSLASH] = [9, 92]
const ofFile = (what: string): Doubt => ({ what, isOfFile: true })
const quotingFlags = `Give --quote none if quotes are part of the text, or --quote '"' if they enclose fields`

const doubts = {
  swallows: (last: number) =>
    ofFile(`has a quote that takes in lines up to ${last}, which look like rows. ${quotingFlags}`),
  mixedQuotes: ofFile(`has a field in quotes, while others hold quotes as plain text. ${quotingFlags}`),
  nullMark: ofFile(
    "has the field \\N. Give --format text for the output of COPY or MySQL, --null '\\N' if that is the only escape, or --exact if it is text",
  ),
  copyEscapes: ofFile(
    "has backslashes that may be escapes. Give --format text for the output of COPY or MySQL, or --format tsv if they are text",
  ),
  unquotedEscapes: ofFile(
    "has an escape outside quotes. Give --format text with --quote and --delimiter if it is one there too, or --exact if it is text",
  ),
  doubledBackslash: {
    what: "has \\\\ in a file that escapes its quotes with a backslash. Give --escape '\\'",
    isOfFile: false,
  },
  header: { what: labelFaults.header, isOfFile: false, isLabel: true },
  total: { what: labelFaults.total, isOfFile: false, isLabel: true },
  notUtf8: { what: invalidUtf8, isOfFile: false },
}

const hasExactly = (bytes: Buffer, byte: number, count: number): boolean => {
  let found = 0
  for (let at = bytes.indexOf(byte); at >= 0 && found <= count; at = bytes.indexOf(byte, at + 1)) found++
  return found === count
}

/** Whether each line that a quoted field spans would be a row of its own, were the quotes text. */
const swallowsRows = (block: Scanned, record: number, syntax: Syntax): boolean => {
  const { width } = syntax
  if (width === 1) return false
  const delimiter = String.fromCharCode(syntax.delimiter)
  for (let field = 0, slot = record * width; field < width; field++, slot++) {
    // Doubled quotes come from a writer that knows about quoting.
    if (block.quoting[slot] !== Quoting.quoted) continue
    const inner = block.bytes.subarray(block.spans[slot * 2], block.spans[slot * 2 + 1])
    const lineBreak = syntax.crLines ? 13 : 10
    const firstBreak = inner.indexOf(lineBreak)
    if (firstBreak < 0 || !hasExactly(inner.subarray(0, firstBreak), syntax.delimiter, width - field - 1)) continue
    if (!hasExactly(inner.subarray(inner.lastIndexOf(lineBreak)), syntax.delimiter, field)) continue
    const text = inner.toString()
    const isProse =
      syntax.delimiter !== TAB &&
      !syntax.spaced &&
      text.split(`${delimiter} `).length * 2 > text.split(delimiter).length
    if (isProse) continue
    const lines = text.split(/\r\n?|\n/).map((line) => line.split(delimiter))
    const [opening, closing] = [lines[0]!, lines.at(-1)!]
    const between = lines.slice(1, -1).filter((cells) => cells.join("") !== "")
    if (between.filter(({ length }) => length === width).length * 2 < between.length) continue
    if (syntax.delimiter === TAB) return true
    const cells = Array.from({ length: width }, (_, at) => textAt(block, record * width + at))
    const first = [...cells.slice(0, field), ...opening].map(kindOf)
    const last = [...closing, ...cells.slice(field + 1)].map(kindOf)
    const typed = [...first.keys()].filter(
      (at) => at !== field && first[at] && last[at] && `${first[at]}${last[at]}` !== "texttext",
    )
    const agreeing = typed.filter((at) => first[at] === last[at]).length
    if (typed.length > 0 ? agreeing * 2 >= typed.length : width > 2 || between.length > 0) return true
  }
  return false
}

/** A backslash that neither COPY nor MySQL would write, or that of a path such as C:\temp. */
const hasPlainBackslash = (text: string): boolean =>
  /\\[^bfnrtv0]/.test(text.replaceAll("\\\\", "")) || /^[A-Za-z]:\\[^\\]/.test(text)

/** Only a writer whose NULL is the empty field has both that and `""` in one column, so its \N is text. */
const hasEmptyNulls = ({ spans, fieldCounts, count }: Scanned, width: number): boolean => {
  const [nulls, empties] = [new Set<number>(), new Set<number>()]
  for (let slot = 0; slot < count * width; slot++) {
    if (fieldCounts[Math.floor(slot / width)] !== width) continue
    if (spans[slot * 2]! < 0) nulls.add(slot % width)
    else if (spans[slot * 2] === spans[slot * 2 + 1]) empties.add(slot % width)
  }
  return [...nulls].some((field) => empties.has(field))
}

/** Watches one file's records in order. What it has seen of the file's habits counts for all later ones. */
export class Doubts {
  readonly #syntax: Syntax
  readonly #options: ReadOptions
  readonly #header: Buffer | undefined
  readonly #startsTyped: boolean
  /** Going by the first rows. */
  #hasEmptyNulls: boolean | undefined
  #hasPlainBackslashes: boolean
  #hasPlainQuotes = false
  #escapesQuotes = false

  constructor(syntax: Syntax, options: ReadOptions, header: Buffer | undefined, firstRows: ReadonlyArray<Line>) {
    this.#startsTyped = startsTyped(firstRows)
    this.#syntax = syntax
    this.#options = options
    this.#header = header && syntax.width > 1 ? Buffer.from(header) : undefined
    this.#hasPlainBackslashes = syntax.delimiter !== TAB || options.format !== undefined
  }

  /** By record. */
  about(block: Scanned): Map<number, Doubt> {
    const found = new Map<number, Doubt>()
    const { bytes, bounds, lines, fieldCounts, count } = block
    const { width, delimiter, quote, copyText } = this.#syntax
    if (this.#options.exact && !copyText) return found
    this.#hasEmptyNulls ??= hasEmptyNulls(block, width)
    const guessesQuotes = this.#options.quote === undefined && this.#options.escape === undefined && quote >= 0
    const escapeByte = this.#syntax.escape < 0 ? BACKSLASH : this.#syntax.escape
    const after = (byte: number, at: number): number => bytes.indexOf(byte, at) >>> 0
    let nextEscape = after(escapeByte, 0)
    let nextQuote = guessesQuotes && delimiter === TAB ? after(quote, 0) : bytes.length
    const headerLength = this.#options.exact ? undefined : this.#header?.length
    for (let record = 0; record < count; record++) {
      const start = bounds[record * 2]!
      const end = bounds[record * 2 + 1]!
      let doubt: Doubt | undefined
      if (nextEscape < end) {
        doubt = this.#ofEscapes(block, record)
        nextEscape = after(escapeByte, end)
      }
      if (nextQuote < end) {
        doubt = this.#ofQuotes(block, record) ?? doubt
        nextQuote = after(quote, end)
      }
      if (fieldCounts[record] !== width) continue
      const lastLine = (record + 1 < count ? lines[record + 1]! : block.nextLine) - 1
      if (lastLine > lines[record]! && guessesQuotes && swallowsRows(block, record, this.#syntax)) {
        doubt = doubts.swallows(lastLine)
      }
      const firstByte = bytes[bytes[start] === quote ? start + 1 : start]!
      if (this.#startsTyped && firstByte > 64 && !copyText && isTotal(textAt(block, record * width)))
        doubt = doubts.total
      // A file that was joined on brings its byte-order mark along.
      const from = bytes[start] === 0xef ? start + 3 : start
      if (end - from === headerLength && bytes[from] === this.#header![0]) {
        if (this.#header!.compare(bytes, from, end) === 0) doubt = doubts.header
      }
      if (doubt) found.set(record, doubt)
    }
    return found
  }

  #ofQuotes(block: Scanned, record: number): Doubt | undefined {
    const { width, quote } = this.#syntax
    if (block.fieldCounts[record] !== width) return undefined
    let hasQuoted = false
    for (let slot = record * width; slot < (record + 1) * width; slot++) {
      const start = block.spans[slot * 2]!
      if (block.quoting[slot] !== Quoting.none) hasQuoted = true
      else
        for (let at = start; at >= 0 && at < block.spans[slot * 2 + 1]!; at++)
          this.#hasPlainQuotes ||= block.bytes[at] === quote
    }
    return hasQuoted && this.#hasPlainQuotes ? doubts.mixedQuotes : undefined
  }

  #ofEscapes(block: Scanned, record: number): Doubt | undefined {
    const { bytes, spans, quoting, bounds } = block
    const { width, quote, escape: escapeByte, copyText } = this.#syntax
    if (block.fieldCounts[record] === brokenQuote && escapeByte < 0 && this.#options.quote === undefined) {
      this.#escapesQuotes ||= bytes.subarray(bounds[record * 2], bounds[record * 2 + 1]).includes('\\"')
    }
    if (block.fieldCounts[record] !== width) return undefined
    let doubt: Doubt | undefined
    for (let slot = record * width; slot < (record + 1) * width; slot++) {
      const start = spans[slot * 2]!
      const end = spans[slot * 2 + 1]!
      if (start < 0) continue
      if (copyText) {
        const isValid = quoting[slot] !== Quoting.doubled || isUtf8(unescapedBytes(bytes, start, end, this.#syntax))
        if (!isValid) return doubts.notUtf8
        continue
      }
      const isQuoted = quoting[slot] !== Quoting.none
      if (isQuoted && !this.#escapesQuotes) continue
      if (!isQuoted && end - start === 2 && bytes[start] === BACKSLASH && bytes[start + 1] === 78) {
        if (!this.#hasEmptyNulls && !this.#options.nulls?.includes("\\N")) doubt = doubts.nullMark
        continue
      }
      if (escapeByte < 0 && this.#hasPlainBackslashes && !this.#escapesQuotes) continue
      const text = bytes.toString("utf8", start, end)
      if (escapeByte >= 0) {
        const pairs = quote < 0 ? [] : [escapeByte, quote].map((byte) => String.fromCharCode(escapeByte, byte))
        if (pairs.some((pair) => text.includes(pair))) doubt ??= doubts.unquotedEscapes
      } else if (this.#escapesQuotes && text.includes("\\\\")) doubt ??= doubts.doubledBackslash
      else if (!isQuoted && !this.#hasPlainBackslashes && text.includes("\\")) {
        this.#hasPlainBackslashes = hasPlainBackslash(text)
        if (!this.#hasPlainBackslashes) doubt ??= doubts.copyEscapes
      }
    }
    return doubt
  }
}
