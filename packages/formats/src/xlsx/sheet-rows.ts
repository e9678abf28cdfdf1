import type { Member } from "../input/zip.ts"
import { type Cell, cellOf } from "./cells.ts"
import type { Workbook } from "./workbook.ts"
import { type Attributes, damaged, RichText, visit } from "./xml.ts"

export interface SheetRow {
  /** As the sheet numbers it. */
  readonly line: number
  /** By column, from 0 for A. */
  readonly cells: ReadonlyMap<number, Cell>
}

export interface SheetRows {
  readonly rows: ReadonlyArray<SheetRow>
  /** How much of the sheet's XML has been read. */
  readonly bytesRead: number
}

const mostColumns = 16_384

export const lettersOf = (column: number): string =>
  (column < 26 ? "" : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26))

const columnOf = (reference: string): number => {
  let column = 0
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31)
  return column - 1
}

/** The rows that show something, a chunk of XML at a time. Merged cells are told of after them all. */
export async function* sheetRows(
  workbook: Workbook,
  part: Member,
  exact = false,
  onMerged?: (range: string) => void,
): AsyncGenerator<SheetRows> {
  const rows: SheetRow[] = []
  const inline = new RichText()
  let cells = new Map<number, Cell>()
  let cell: { kind: string; style: number; text: string | undefined; isFormula: boolean } | undefined
  let [line, column] = [0, -1]
  let [isInData, isInValue, hasContent] = [false, false, false]

  // Rows and cells may leave out their places, and then follow the one before.
  const open = (tag: string, attributes: Attributes): void => {
    if (cell) {
      isInValue = tag === "v"
      if (isInValue) cell.text = ""
      else if (tag === "f") cell.isFormula = true
      else inline.open(tag)
    } else if (tag === "c" && isInData) {
      column = attributes.r === undefined ? column + 1 : columnOf(attributes.r)
      if (!(column >= 0 && column < mostColumns)) throw damaged(workbook.name, `row ${line} has a cell in no column`)
      cell = { kind: attributes.t ?? "n", style: Number(attributes.s ?? 0), text: undefined, isFormula: false }
    } else if (tag === "row" && isInData) {
      line = Number(attributes.r) || line + 1
      column = -1
    } else if (tag === "sheetData") isInData = true
    else if (tag === "mergeCell") onMerged?.(attributes.ref ?? "")
  }
  const text = (piece: string): void => {
    if (isInValue) cell!.text += piece
    else inline.text(piece)
  }
  const close = (tag: string): void => {
    isInValue = false
    if (cell && tag === "c") {
      const read = cellOf(cell, workbook, exact)
      if (read) cells.set(column, read)
      hasContent ||=
        read !== undefined && (typeof read.value !== "string" || read.fault !== undefined || read.value.trim() !== "")
      cell = undefined
    } else if (cell) {
      inline.close(tag)
      if (tag === "is") Object.assign(cell, { kind: "inlineStr", text: inline.take() })
    } else if (tag === "row") {
      if (hasContent) rows.push({ line, cells })
      cells = new Map()
      hasContent = false
    } else if (tag === "sheetData") isInData = false
  }
  for await (const bytesRead of visit(workbook.name, part, { open, text, close })) {
    if (rows.length > 0) yield { rows: rows.splice(0), bytesRead }
  }
}
