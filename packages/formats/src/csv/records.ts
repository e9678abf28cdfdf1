import { isUtf8 } from "node:buffer"
import { limits, type Unreadable } from "@pgbarge/core"
import { invalidUtf8 } from "../input/decode.ts"
import type { Pass } from "../input/pass.ts"
import type { ReadOptions } from "../options.ts"
import type { Dialect } from "./dialect.ts"
import { isBlank } from "./likeness.ts"
import { brokenQuote, type Scanned, textAt } from "./scan.ts"
import { scanStream, tooLong } from "./scan-stream.ts"

/** Records that are either as wide as the header or unreadable. */
export interface CsvBlock extends Pick<Scanned, "bytes" | "escapes" | "spans" | "quoting" | "bounds" | "lines"> {
  readonly unreadable: ReadonlyMap<number, Unreadable>
}

export const rawAt = (block: Pick<Scanned, "bytes" | "bounds">, record: number): string =>
  block.bytes.toString("utf8", block.bounds[record * 2], block.bounds[record * 2 + 1])

/** Nothing but separators. White space and DOS's closing Ctrl-Z are values only in a record that has every field. */
const isBlankRecord = ({ bytes, bounds, fieldCounts }: Scanned, record: number, dialect: Dialect): boolean => {
  const isRagged = fieldCounts[record] !== dialect.width
  if (dialect.copyText) {
    // An empty field is an empty string here. `\.` ends what pg_dump writes.
    const length = bounds[record * 2 + 1]! - bounds[record * 2]!
    return length === 0 ? isRagged : length === 2 && rawAt({ bytes, bounds }, record) === "\\."
  }
  for (let at = bounds[record * 2]!; at < bounds[record * 2 + 1]!; at++) {
    const byte = bytes[at]
    if (byte !== dialect.delimiter && !(isRagged && (byte === 32 || byte === 9 || byte === 26))) return false
  }
  return fieldCounts[record] !== tooLong
}

const plural = (count: number): string => `${count} field${count === 1 ? "" : "s"}`

const quoteRemedy = (raw: string, { quote, escape: escapeByte }: Dialect): string | undefined =>
  escapeByte < 0 && quote >= 0 && raw.includes(String.fromCharCode(92, quote))
    ? "If a backslash escapes quotes, give --escape '\\'"
    : undefined

const shapeFault = (block: Scanned, record: number, dialect: Dialect, options: ReadOptions): string | undefined => {
  const { names, width } = dialect
  const fields = block.fieldCounts[record]!
  if (fields === brokenQuote) {
    const doubled = String.fromCharCode(dialect.quote).repeat(2)
    const remedy =
      quoteRemedy(rawAt(block, record), dialect) ??
      `Write a quote in a value as ${doubled}, or give --quote none if no field is quoted`
    return `has a quote that isn't closed at the end of its field. ${remedy}`
  }
  if (fields === tooLong) return `is longer than ${limits.rowBytes / 2 ** 20} MiB, or has a quote that isn't closed`
  const named = names.findLastIndex((name) => name !== undefined) + 1
  if (fields < named || fields > width) {
    const last = (record + 1 < block.count ? block.lines[record + 1]! : block.nextLine) - 1
    const isQuoted = last > block.lines[record]! && dialect.quote >= 0
    const reach = isQuoted ? `; a quote takes it on to line ${last} (see --quote)` : ""
    const remedy = quoteRemedy(rawAt(block, record), dialect)
    const others = dialect.hasHeader ? "the header has" : "rows have"
    return `has ${plural(fields)} where ${others} ${named}${reach}${remedy ? `. ${remedy}` : ""}`
  }
  if (options.ignoreUnknown) return undefined
  const stray = names.findIndex(
    (name, at) => name === undefined && at < fields && !isBlank(textAt(block, record * width + at)),
  )
  return stray < 0 ? undefined : `has a value in field ${stray + 1}, which has no name in the header`
}

/** How many records at the start have every field, and a value in the first. */
const regularRun = ({ count, fieldCounts, spans }: Scanned, width: number): number => {
  let record = 0
  while (record < count && fieldCounts[record] === width && spans[record * width * 2]! >= 0) record++
  return record
}

/** Drops blank rows, closing the gaps in place, and marks the records that can't be rows. */
const tidy = (pass: Pass, block: Scanned, dialect: Dialect, options: ReadOptions): CsvBlock => {
  const { width } = dialect
  const { bytes, spans, quoting, bounds, lines, fieldCounts } = block
  const keepsBlank = !dialect.copyText && (options.exact || dialect.blankIsNull)
  const isFullyNamed = !dialect.names.includes(undefined)
  const isValid = isUtf8(bytes)
  const unreadable = new Map<number, Unreadable>()
  const doubts = dialect.doubts.about(block)
  const mayHoldEndMark = dialect.copyText && width === 1
  let kept = isValid && isFullyNamed && doubts.size === 0 && !mayHoldEndMark ? regularRun(block, width) : 0
  for (let record = kept; record < block.count; record++) {
    const fields = fieldCounts[record]!
    if (!keepsBlank && isBlankRecord(block, record, dialect)) {
      pass.blankRows++
      continue
    }
    if (dialect.blankIsNull && !options.exact && fields === 1 && spans[record * 2]! < 0) {
      pass.note("blank lines read as NULL, as psql writes them")
    }
    let fault = fields === width && isFullyNamed ? undefined : shapeFault(block, record, dialect, options)
    if (!isValid && !isUtf8(bytes.subarray(bounds[record * 2], bounds[record * 2 + 1]))) fault ??= invalidUtf8
    if (fault === undefined && doubts.has(record)) {
      const { what, isLabel } = doubts.get(record)!
      fault = what
      // The server refused such a line all along, unless its first column takes words.
      if (!isLabel || dialect.startsWithText) options.onNewRule?.(`line ${lines[record]} ${fault}`)
    }
    if (fault !== undefined) unreadable.set(kept, { reason: `the row ${fault}`, raw: rawAt(block, record) })
    if (kept !== record) {
      spans.copyWithin(kept * width * 2, record * width * 2, (record + 1) * width * 2)
      quoting.copyWithin(kept * width, record * width, (record + 1) * width)
      bounds.copyWithin(kept * 2, record * 2, record * 2 + 2)
      lines[kept] = lines[record]!
    }
    if (fault !== undefined) spans.fill(-1, kept * width * 2, (kept + 1) * width * 2)
    kept++
  }
  return {
    bytes,
    escapes: block.escapes,
    spans: spans.subarray(0, kept * width * 2),
    quoting,
    bounds,
    lines: lines.subarray(0, kept),
    unreadable,
  }
}

export async function* csvBlocks(
  pass: Pass,
  text: AsyncIterable<Buffer>,
  dialect: Dialect,
  options: ReadOptions,
): AsyncGenerator<CsvBlock> {
  for await (const scanned of scanStream(text, dialect, dialect.offset, dialect.line)) {
    const block = tidy(pass, scanned, dialect, options)
    if (block.lines.length > 0) yield block
  }
}
