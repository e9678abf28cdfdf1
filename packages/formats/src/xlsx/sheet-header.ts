import type { Matcher } from "../columns/matcher.ts"
import { locateHeader, skippedNote } from "../csv/find-header.ts"
import { isTotal, labelFaults, startsTyped } from "../csv/likeness.ts"
import { FormatError } from "../format-error.ts"
import type { Pass } from "../input/pass.ts"
import type { Tape } from "../input/tape.ts"
import type { ReadOptions } from "../options.ts"
import { textOf } from "./cells.ts"
import { lettersOf, type SheetRow, type SheetRows } from "./sheet-rows.ts"

export interface SheetHeader {
  /** By column. */
  readonly names: ReadonlyMap<number, string>
  /** 0 if there is none. */
  readonly line: number
  /** Why a line below it is no row, if it is none. */
  labelFault(row: SheetRow): string | undefined
}

const sampleRows = 100

const sampleOf = async (tape: Tape<SheetRows>, fromLine: number): Promise<SheetRow[]> => {
  const sample: SheetRow[] = []
  let firstByte: number | undefined
  for await (const { rows, bytesRead } of tape.ahead()) {
    for (const row of rows) if (row.line >= fromLine && sample.push(row) === sampleRows) return sample
    firstByte ??= bytesRead
    if (bytesRead - firstByte > 64 * 1024 * 1024) return sample
  }
  tape.rethrow()
  return sample
}

const textAt = (row: SheetRow, column: number): string => {
  const cell = row.cells.get(column)
  return cell ? textOf(cell) : ""
}

/** The columns in which any of the rows shows something. */
const usedBy = (rows: ReadonlyArray<SheetRow>): number[] => {
  const columns = rows.flatMap((row) => [...row.cells.keys()].filter((column) => textAt(row, column).trim() !== ""))
  return [...new Set(columns)].sort((a, b) => a - b)
}

/** Finds the header as in CSV. The table may start in any column. */
export const sheetHeader = async (
  pass: Pass,
  tape: Tape<SheetRows>,
  options: ReadOptions,
  matcher: Matcher,
): Promise<SheetHeader> => {
  const { name } = pass.input
  const { fields, columns } = options
  const given = options.headerLine ?? (fields ? 0 : options.exact ? 1 : undefined)
  const sample = await sampleOf(tape, given ?? 0)
  if (sample.length === 0) throw new FormatError("Header", `${name} has no row ${given}. Check --header-line.`)
  const used = usedBy(sample)
  const lines = sample.map((row) => ({ line: row.line, cells: used.map((column) => textAt(row, column) || null) }))
  const index = given === undefined ? locateHeader(pass, lines, (cell) => matcher.knows(cell), options.strictHeader) : 0
  const header = sample[index]!
  if (index > 0) pass.note(`header on line ${header.line}, ${skippedNote(header.line)} (--header-line)`)
  const line = given === 0 ? 0 : header.line
  const table = usedBy(sample.slice(index))
  const start = table[0]!
  const isRepeat = (row: SheetRow): boolean =>
    line > 0 && table.length > 1 && table.every((column) => textAt(row, column) === textAt(header, column))
  const below = sample.filter((row) => row.line > line && !isRepeat(row))
  const hasTotals = startsTyped(below.map((row) => ({ line: row.line, cells: [textAt(row, start)] })))
  const labelFault = (row: SheetRow): string | undefined => {
    if (options.exact || row.cells.get(start)?.type !== "text") return undefined
    if (hasTotals && isTotal(textAt(row, start))) return labelFaults.total
    return isRepeat(row) ? labelFaults.header : undefined
  }
  if (fields || line === 0) {
    const width = (table.at(-1) ?? 0) + 1
    // Names for just the columns that are used start where the table does.
    const first = (fields ?? columns)?.length === width - start ? start : 0
    const names = fields ?? Array.from({ length: width - first }, (_, at) => columns?.[at]?.name ?? `column${at + 1}`)
    return { names: new Map(names.map((each, at) => [first + at, each])), line, labelFault }
  }
  for (const [column, { fault }] of header.cells) {
    if (fault) throw new FormatError("Header", `${name}: the header's cell ${lettersOf(column)}${line} ${fault}.`)
  }
  const nameOf = (column: number): string =>
    textAt(header, column).trim() === "" ? `column${column + 1}` : textAt(header, column)
  return { names: new Map(table.map((column) => [column, nameOf(column)])), line, labelFault }
}
