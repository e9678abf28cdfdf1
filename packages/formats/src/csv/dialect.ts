import { isUtf8 } from "node:buffer"
import type { Matcher } from "../columns/matcher.ts"
import { FormatError } from "../format-error.ts"
import { invalidUtf8 } from "../input/decode.ts"
import type { Pass } from "../input/pass.ts"
import { head, type Tape } from "../input/tape.ts"
import type { ReadOptions } from "../options.ts"
import { findHeader, fitness, hasContent, isBlank, parseSample, type SampleRecord } from "./find-header.ts"
import { lineEnd, type Syntax } from "./scan.ts"

export interface Dialect extends Syntax {
  /** By field. One with no name, such as that after a trailing separator, must be empty. */
  readonly names: ReadonlyArray<string | undefined>
  /** Where the rows start. */
  readonly offset: number
  readonly line: number
  /** A blank line is a row that holds one NULL. */
  readonly blankIsNull: boolean
}

const sampleBytes = 1024 * 1024
const sampleLines = 100
const delimiterNames: Readonly<Record<string, string>> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "pipes",
}

/** Exactly the first lines, so that what is detected doesn't depend on the chunks. */
const firstLines = async (text: Tape<Buffer>, count: number): Promise<{ sample: Buffer; isWhole: boolean }> => {
  const reach = (bytes: Buffer): number => {
    let at = 0
    for (let line = 0; line < count && at <= bytes.length; line++) {
      at = lineEnd(bytes, at)
      // The byte after a CR tells whether the line break goes on.
      at += bytes[at] === 13 && (bytes[at + 1] ?? 10) === 10 ? 2 : 1
    }
    return at
  }
  const bytes = await head(text, sampleBytes + 1, (start) => reach(start) <= start.length)
  const end = Math.min(reach(bytes), sampleBytes)
  return { sample: bytes.subarray(0, end), isWhole: end > bytes.length }
}

interface Reading {
  readonly syntax: Omit<Syntax, "width">
  /** The header, then the rows that aren't blank. */
  readonly records: ReadonlyArray<SampleRecord>
  readonly titleLines: number
  readonly sample: Buffer
}

const readSample = async (
  text: Tape<Buffer>,
  lines: number,
  options: ReadOptions,
  matcher: Matcher,
): Promise<Reading> => {
  const { sample, isWhole } = await firstLines(text, lines)
  const declared = options.exact
    ? null
    : /^"?sep=([^\r\n])"?[,;\t]*(?:[\r\n]|$)/i.exec(sample.toString("utf8", 0, 2000))
  const given = options.delimiter ?? declared?.[1]
  const headerLine = options.headerLine ?? (options.exact ? 1 : undefined)
  const firstBreak = lineEnd(sample, 0)
  const crLines = sample[firstBreak] === 13 && sample[firstBreak + 1] !== 10
  const isColumn = (name: string): boolean => matcher.knows(name)
  const read = (delimiter: string): Reading => {
    const plain = { delimiter: delimiter.charCodeAt(0), spaced: false, crLines }
    const from = (syntax: Reading["syntax"]): Reading => {
      const all = parseSample(sample, syntax, isWhole).slice(declared ? 1 : 0)
      const records = all.filter((record) => record.line >= (headerLine ?? 0) && hasContent(record))
      const titleLines = headerLine === undefined ? findHeader(records, isColumn) : 0
      return { syntax, records: records.slice(titleLines), titleLines, sample }
    }
    const reading = from(plain)
    const isSpaced = ({ cells }: SampleRecord): boolean => cells.slice(1).every((cell) => cell?.[0] === " " || !cell)
    const [header] = reading.records
    const spaced =
      !options.exact && header?.cells[1]?.[0] === " " && isSpaced(header) && !header.cells[0]?.startsWith(" ")
    return spaced ? from({ ...plain, spaced }) : reading
  }
  const candidates = given ? [given] : options.format === "tsv" ? ["\t", ",", ";", "|"] : [",", ";", "\t", "|"]
  const ranked = candidates.map(read).map((reading) => ({ reading, fit: fitness(reading.records, isColumn) }))
  ranked.sort((a, b) => a.fit.map((figure, at) => (b.fit[at] ?? 0) - figure).find((gap) => gap !== 0) ?? 0)
  return ranked[0]!.reading
}

const namesOf = (records: ReadonlyArray<SampleRecord>, options: ReadOptions): Array<string | undefined> => {
  const [{ cells }, ...rows] = records as [SampleRecord, ...SampleRecord[]]
  if (options.headerLine === 0) return cells.map((_, field) => options.columns?.[field]?.name ?? `column${field + 1}`)
  const isUnused = (field: number): boolean => !options.exact && rows.every((row) => isBlank(row.cells[field]))
  const names = cells.map((cell, field) =>
    isBlank(cell) ? (isUnused(field) ? undefined : `column${field + 1}`) : cell!,
  )
  // Only where it is the file's habit: in one row alone, an extra field means that a value holds a stray separator.
  const trailing = rows.filter((row) => row.cells.length === cells.length + 1 && isBlank(row.cells.at(-1)))
  return !options.exact && trailing.length * 2 > rows.length ? [...names, undefined] : names
}

export const detectDialect = async (
  pass: Pass,
  text: Tape<Buffer>,
  options: ReadOptions,
  matcher: Matcher,
): Promise<Dialect> => {
  const { name } = pass.input
  // A plain start is enough, so that rows which trickle through a pipe aren't kept waiting.
  let reading = await readSample(text, 2, options, matcher)
  const [first, second] = reading.records
  const isPlain =
    first?.cells.length === second?.cells.length && first?.cells.every((cell) => cell && matcher.knows(cell))
  if (!isPlain || first!.cells.length < 2) {
    reading = await readSample(text, sampleLines + (options.headerLine ?? 0), options, matcher)
  }
  const { syntax, records, titleLines, sample } = reading
  const [header] = records
  const fault = (what: string): FormatError => new FormatError("Header", `${name} ${what}.`)
  if (header === undefined || header.cells.length === 0) {
    throw fault("has no header that can be read. Check its quotes, or give the header's line with --header-line")
  }
  if (header.cells.some((cell) => cell?.includes("\0"))) throw fault("isn't text. Check --format and --encoding")
  const hasHeader = options.headerLine !== 0
  if (hasHeader && header.cells.some((cell) => cell?.includes("\ufffd")) && !isUtf8(sample.subarray(0, header.end))) {
    throw fault(`line ${header.line} ${invalidUtf8}`)
  }

  const names = namesOf(records, options)
  const delimiter = String.fromCharCode(syntax.delimiter)
  if (names.length > 1) pass.note(`separated by ${delimiterNames[delimiter] ?? `"${delimiter}"`} (--delimiter)`)
  if (syntax.spaced) pass.note("a space after each separator (--exact)")
  if (titleLines > 0) pass.note(`header on line ${header.line} (--header-line)`)
  if (names.at(-1) === undefined) pass.note("a trailing separator (--exact)")
  // psql writes the NULL of a lone column as a blank line; it starts with the header, and ends lines with LF.
  const couldBePsql = header.line === 1 && !sample.subarray(0, header.end).includes(13)
  const takesNull = names.length === 1 && !matcher.find(names[0] ?? "")?.notNull
  return {
    ...syntax,
    width: names.length,
    names,
    offset: hasHeader ? header.end : 0,
    line: hasHeader ? header.nextLine : 1,
    blankIsNull: names.length === 1 && (options.exact === true || (couldBePsql && takesNull)),
  }
}
