import type { Unreadable } from "@pgbarge/core"
import { familyOf } from "../columns/families.ts"
import type { Matcher } from "../columns/matcher.ts"
import { put } from "../columns/object-batches.ts"
import { FormatError, shown } from "../format-error.ts"
import { widen } from "../infer/column-guess.ts"
import type { Pass } from "../input/pass.ts"
import { Tape } from "../input/tape.ts"
import type { Member } from "../input/zip.ts"
import type { ObjectBlock, Row } from "../json/json-blocks.ts"
import type { ReadOptions } from "../options.ts"
import { reserved } from "../rejects/reserved.ts"
import { Refusal } from "../values/refusal.ts"
import { type Cell, textOf } from "./cells.ts"
import { chooseSheet } from "./choose-sheet.ts"
import { type SheetHeader, sheetHeader } from "./sheet-header.ts"
import { lettersOf, type SheetRow, type SheetRows, sheetRows } from "./sheet-rows.ts"
import { readWorkbook } from "./workbook.ts"

export interface OpenSheet {
  readonly schema: ReadonlyArray<{ readonly name: string; readonly type: string }>
  readonly blocks: Tape<ObjectBlock>
}

/** A row has every field, though its XML may have one cell. */
const blockCells = 100_000

const isNull = (cell: Cell, { nulls }: ReadOptions): boolean =>
  cell.type === "text" && cell.value !== "" && nulls?.includes(cell.value as string) === true

const rawOf = ({ line, cells }: SheetRow): string =>
  JSON.stringify(Object.fromEntries([...cells].map(([column, cell]) => [lettersOf(column) + line, textOf(cell)])))

/** A date that has lost its format is a count of days, which mustn't pass for seconds since 1970. */
const bareDayFault = ({ value }: Cell): string | undefined =>
  typeof value === "number" && value >= 0 && value < 100_000
    ? `holds ${value} with no date format. If it counts days, format the column as dates and save the workbook`
    : undefined

const blockOf = (
  sheetRows: ReadonlyArray<SheetRow>,
  { names, labelFault }: SheetHeader,
  dateColumns: ReadonlySet<number>,
  options: ReadOptions,
): ObjectBlock => {
  const unreadable = new Map<number, Unreadable>()
  const rows = sheetRows.map((sheetRow, record) => {
    const { line, cells } = sheetRow
    const row: Row = {}
    const label = labelFault(sheetRow)
    if (label) {
      unreadable.set(record, { reason: `the row ${label}`, raw: rawOf(sheetRow) })
      return row
    }
    for (const [column, name] of names) {
      const cell = cells.get(column)
      if (cell === undefined || isNull(cell, options)) {
        put(row, name, null)
        continue
      }
      const fault = cell.fault ?? (dateColumns.has(column) ? bareDayFault(cell) : undefined)
      put(row, name, fault ? new Refusal(`the cell ${lettersOf(column)}${line} ${fault}`) : cell.value)
    }
    for (const [column, cell] of options.ignoreUnknown ? [] : cells) {
      if (names.has(column) || textOf(cell).trim() === "") continue
      const reason = `the row has a value in column ${lettersOf(column)}, which has no name in the header`
      unreadable.set(record, { reason, raw: rawOf(sheetRow) })
    }
    return row
  })
  const lines = sheetRows.map(({ line }) => line)
  return { rows, lines, unreadable, size: rows.length * names.size * 16, raw: (record) => rawOf(sheetRows[record]!) }
}

/** The type that holds all of each column's cells. */
const typesOf = async (
  chunks: AsyncIterable<SheetRows>,
  header: SheetHeader,
  options: ReadOptions,
): Promise<Map<number, string>> => {
  const types = new Map<number, string>()
  const isSpan = (type: string | undefined): boolean => type === "time" || type === "interval"
  for await (const { rows } of chunks) {
    for (const row of rows) {
      for (const [column, cell] of row.line > header.line && !header.labelFault(row) ? row.cells : []) {
        if (cell.fault || textOf(cell).trim() === "" || isNull(cell, options)) continue
        const before = types.get(column)
        if (before !== cell.type)
          types.set(column, isSpan(before) && isSpan(cell.type) ? "interval" : widen(before, cell.type))
      }
    }
  }
  return types
}

/** Streams one sheet. A record's line is its row's number there. */
export const openWorkbook = async (
  pass: Pass,
  members: ReadonlyArray<Member>,
  options: ReadOptions,
  matcher: Matcher,
): Promise<OpenSheet> => {
  const workbook = await readWorkbook(pass.input.name, members)
  const sheet = await chooseSheet(workbook, options.sheet)
  const part = sheet.part!
  pass.note("Excel")
  pass.note(`sheet ${shown(sheet.name)} (--sheet)`)
  const total = pass.input.size ?? pass.bytesRead
  let lowestMerge = 0
  const onMerged = (range: string): void => {
    lowestMerge = Math.max(lowestMerge, Number(/\d+$/.exec(range)?.[0] ?? 0))
  }
  const chunks = new Tape(sheetRows(workbook, part, options.exact, onMerged))
  const header = await sheetHeader(pass, chunks, options, matcher)
  if ([...header.names.values()].includes(reserved.reason)) {
    throw new FormatError(
      "Header",
      `${workbook.name} holds rejects, which are read only as they were written. Save it as CSV.`,
    )
  }
  // Where there are columns to read into, the sheet's own types aren't worth a pass.
  const types = options.columns ? undefined : await typesOf(sheetRows(workbook, part, options.exact), header, options)
  const schema = [...header.names].map(([column, name]) => ({ name, type: types?.get(column) ?? "text" }))
  const takesDates = (name: string): boolean => familyOf(matcher.find(name) ?? { name, type: "text" }) === "date"
  const dateColumns = new Set(
    [...header.names].flatMap(([column, name]) => (!options.epoch && takesDates(name) ? [column] : [])),
  )

  async function* blocks(): AsyncGenerator<ObjectBlock> {
    const step = Math.ceil(blockCells / header.names.size)
    let lastLine = header.line
    for await (const chunk of chunks) {
      const rows = chunk.rows.filter(({ line }) => line > header.line)
      pass.bytesRead = Math.round((total * chunk.bytesRead) / part.size)
      for (const { line } of rows) {
        pass.blankRows += Math.max(line - lastLine - 1, 0)
        lastLine = line
      }
      for (let at = 0; at < rows.length; at += step)
        yield blockOf(rows.slice(at, at + step), header, dateColumns, options)
    }
    if (lowestMerge > header.line)
      pass.note("merged cells, of which only the first has the value and the others are NULL")
    pass.bytesRead = total
  }
  return { schema, blocks: new Tape(blocks()) }
}
