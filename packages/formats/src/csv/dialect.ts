import { isUtf8 } from "node:buffer"
import { familyOf } from "../columns/families.ts"
import { fold, type Matcher } from "../columns/matcher.ts"
import { refuseForeignText } from "../foreign.ts"
import { FormatError } from "../format-error.ts"
import { invalidUtf8 } from "../input/decode.ts"
import type { Pass } from "../input/pass.ts"
import type { Tape } from "../input/tape.ts"
import type { ReadOptions } from "../options.ts"
import { reserved } from "../rejects/reserved.ts"
import { Doubts } from "./doubts.ts"
import { locateHeader, namesColumns, skippedNote, usualWidth } from "./find-header.ts"
import { filled, isBlank, roleOf } from "./likeness.ts"
import { refuseDrawnTable, refuseUndelimited } from "./not-delimited.ts"
import { firstLines, type Reading, readSample, type SampleRecord } from "./sample.ts"
import { type Syntax, scan } from "./scan.ts"

export interface Dialect extends Syntax {
  /** By field. One with no name, such as that after a trailing separator, must be empty. */
  readonly names: ReadonlyArray<string | undefined>
  readonly hasHeader: boolean
  /** Where the rows start. */
  readonly offset: number
  readonly line: number
  /** A blank line is a row that holds one NULL. */
  readonly blankIsNull: boolean
  /** The first field's column, if it has one, takes any text. */
  readonly startsWithText: boolean
  readonly doubts: Doubts
}

const sampleLines = 100
const delimiterNames: Readonly<Record<string, string>> = {
  ",": "commas",
  ";": "semicolons",
  "\t": "tabs",
  "|": "pipes",
}

/** Stops at a file that has fields, but not of the kind that was looked for. */
const checkDelimited = (name: string, { records, titles, sample }: Reading, options: ReadOptions): void => {
  const lines = sample
    .toString()
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== "")
  refuseDrawnTable(name, lines)
  const isWholeLines = options.headerLine === 0 ? options.columns?.length === 1 : options.fields?.length === 1
  const isUndivided =
    records[0]!.cells.length === 1 || (titles[0]?.cells.length === 1 && titles[0].line + 1 === records[0]!.line)
  if (isUndivided && !isWholeLines) refuseUndelimited(name, lines.slice(Math.max(0, (options.headerLine ?? 0) - 1)))
}

/** Stops where apostrophes seem to be the quotes. */
const checkApostrophes = (name: string, [first, ...rows]: ReadonlyArray<SampleRecord>): void => {
  const isEnclosed = (cell: string | null | undefined): boolean => /^'.*'$/s.test(cell ?? "")
  const opens = (field: number): boolean =>
    rows.some(({ cells }) => isEnclosed(cells[field])) &&
    rows.every(({ cells }) => isBlank(cells[field]) || cells[field]![0] === "'")
  if (!filled(first!).every(isEnclosed) && !(rows.length > 1 && first!.cells.some((_, field) => opens(field)))) return
  const flags = `Give --quote "'" if they enclose fields, or --quote '"' if they are part of the text`
  throw new FormatError("Ambiguous", `${name} has fields between apostrophes. ${flags}.`)
}

/** Whether the first of the records is a header. Throws where that can't be told. */
const startsWithHeader = (pass: Pass, reading: Reading, options: ReadOptions, matcher: Matcher): boolean => {
  const { name } = pass.input
  const { headerLine, fields, columns } = options
  if (headerLine !== undefined) return headerLine > 0
  const isColumn = (cell: string): boolean => matcher.knows(cell)
  const [first, ...rows] = reading.records as [SampleRecord, ...SampleRecord[]]
  if (fields) {
    const isField = (cell: string): boolean => fields.some((field) => fold(field) === fold(cell))
    if (options.exact || !(namesColumns(first, isField) || roleOf(first, rows) === "header")) return false
    const flags = `Give --header-line ${first.line} to put --fields in its place, or --header-line 0 if it is a row`
    throw new FormatError("Ambiguous", `${name} line ${first.line} looks like a header. ${flags}.`)
  }
  if (options.copyText && !namesColumns(first, isColumn)) {
    // COPY writes a header only when it is asked to.
    const role = roleOf(first, rows)
    if (role === "row" || (columns && role !== "header" && !filled(first).some(isColumn))) {
      if (!columns || columns.length === first.cells.length) return false
      const counts = `${first.cells.length} fields and no header, and the table has ${columns.length} columns`
      throw new FormatError("Header", `${name} has ${counts}. Name the fields with --fields a,b,c.`)
    }
  }
  if (options.exact) return true
  locateHeader(pass, [...reading.titles, ...reading.records], isColumn, options.strictHeader && !columns)
  return true
}

const namesOf = (
  name: string,
  records: ReadonlyArray<SampleRecord>,
  hasHeader: boolean,
  options: ReadOptions,
): Array<string | undefined> => {
  const { fields, columns } = options
  const isTidied = !options.exact && !options.copyText
  const [{ cells }, ...below] = records as [SampleRecord, ...SampleRecord[]]
  if (!hasHeader && !fields) return cells.map((_, field) => columns?.[field]?.name ?? `column${field + 1}`)
  const rows = hasHeader ? below : records
  const isUnused = (field: number): boolean => isTidied && rows.every((row) => isBlank(row.cells[field]))
  const names =
    fields ?? cells.map((cell, field) => (isBlank(cell) ? (isUnused(field) ? undefined : `column${field + 1}`) : cell!))
  // Only where it is the file's habit: in one row alone, an extra field means that a value holds a stray separator.
  const trailing = rows.filter((row) => row.cells.length === names.length + 1 && isBlank(row.cells.at(-1)))
  if (isTidied && trailing.length * 2 > rows.length) return [...names, undefined]
  if (fields && !records.some((record) => record.cells.length === fields.length)) {
    const message = `${name} has rows of ${usualWidth(records)} fields, but --fields names ${fields.length}. Name each one.`
    throw new FormatError("Header", message)
  }
  return [...names]
}

/** Stops at a sign, among the first rows, that the whole file is of another dialect. */
const checkFirstRows = (name: string, dialect: Dialect, sample: Buffer, isWhole: boolean): void => {
  const block = scan(sample.subarray(dialect.offset), dialect, dialect.line, isWhole)
  // The first look learns the file's habits, so that a later row counts for an earlier one too.
  dialect.doubts.about(block)
  for (const [record, { what, isOfFile }] of dialect.doubts.about(block)) {
    if (isOfFile) throw new FormatError("Ambiguous", `${name} line ${block.lines[record]} ${what}.`)
  }
}

/** `prefersTabs` breaks a tie between delimiters. */
export const detectDialect = async (
  pass: Pass,
  text: Tape<Buffer>,
  options: ReadOptions,
  matcher: Matcher,
  prefersTabs: boolean,
): Promise<Dialect> => {
  const { name, once } = pass.input
  const isColumn = (cell: string): boolean => matcher.knows(cell)
  // A plain start is enough, so that rows which trickle through a pipe aren't kept waiting.
  let start = await firstLines(text, 2)
  let reading = readSample(start, options, isColumn, prefersTabs)
  const [top, second] = reading.records
  const isPlain =
    top !== undefined &&
    top.cells.length > 1 &&
    top.cells.length === second?.cells.length &&
    top.cells.every((cell) => cell && isColumn(cell))
  if (!isPlain || !once) start = await firstLines(text, sampleLines + (options.headerLine ?? 0))
  if (!isPlain) reading = readSample(start, options, isColumn, prefersTabs)

  const { syntax, records, titles, sample } = reading
  const [first] = records
  const isNamed = first !== undefined && namesColumns(first, isColumn)
  if (!isNamed && options.headerLine === undefined) refuseForeignText(name, sample.toString())
  const fault = (what: string): FormatError => new FormatError("Header", `${name} ${what}.`)
  if (first === undefined || first.cells.length === 0) {
    throw fault(
      "has no header that can be read. Check its quotes (--quote), or give the header's line with --header-line",
    )
  }
  if (first.cells.some((cell) => cell?.includes("\0")) && !options.copyText) {
    throw fault("isn't text. Check --format and --encoding")
  }
  // We know how we write a file of rejects.
  const isKnown = options.exact || first.cells.includes(reserved.reason)
  if (!isKnown && !options.copyText) {
    if (options.delimiter === undefined && (!isNamed || first.cells.length > 1)) checkDelimited(name, reading, options)
    if (options.quote === undefined) checkApostrophes(name, records)
  }
  const hasHeader = startsWithHeader(pass, reading, options, matcher)
  if (hasHeader && first.cells.some((cell) => cell?.includes("\ufffd")) && !isUtf8(sample.subarray(0, first.end))) {
    throw fault(`line ${first.line} ${invalidUtf8}`)
  }

  const names = namesOf(name, records, hasHeader, options)
  const delimiter = String.fromCharCode(syntax.delimiter)
  if (names.length > 1) pass.note(`separated by ${delimiterNames[delimiter] ?? `"${delimiter}"`} (--delimiter)`)
  if (syntax.spaced) pass.note("a space after each separator (--exact)")
  if (titles.length > 0) pass.note(`header on line ${first.line} (--header-line)`)
  if (titles.length > 0 || (options.headerLine ?? 0) > 1) pass.note(skippedNote(first.line))
  if (!hasHeader && options.headerLine === undefined && !options.fields) pass.note("no header (--header-line)")
  if (names.at(-1) === undefined) pass.note("a trailing separator (--exact)")
  if (!hasHeader && reading.declaration) options.onNewRule?.("its sep= line is no row")
  // psql writes the NULL of a lone column as a blank line; it starts with the header, and ends lines with LF.
  const couldBePsql = first.line === 1 && !sample.subarray(0, first.end).includes(13)
  const firstColumn = matcher.find(names[0] ?? "")
  const takesNull = names.length === 1 && !firstColumn?.notNull
  const before = hasHeader ? first : reading.declaration
  const wide = { ...syntax, width: names.length }
  const dialect: Dialect = {
    ...wide,
    names,
    hasHeader,
    offset: before?.end ?? 0,
    line: before?.nextLine ?? 1,
    blankIsNull: names.length === 1 && !syntax.copyText && (options.exact === true || (couldBePsql && takesNull)),
    startsWithText: firstColumn === undefined || familyOf(firstColumn) === "other",
    doubts: new Doubts(
      wide,
      { ...options, exact: isKnown },
      hasHeader ? first.raw : undefined,
      records.slice(hasHeader ? 1 : 0),
    ),
  }
  checkFirstRows(name, dialect, start.sample, start.isWhole)
  return dialect
}
