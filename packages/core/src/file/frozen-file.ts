import { absent, binary, type Field, type Shape } from "../encode/fields.ts"
import type { Reject } from "../rows/reject.ts"

/** From input row `index` of the file on, rows come from consecutive lines of `source`; `null` is no file. */
export type OriginRun = readonly [index: number, source: string | null, line: number]

/** Where a file's rows came from. With the rows themselves, it is all that an import needs. */
export interface Provenance {
  /** How many of the load's input rows come before this file. */
  readonly offset: number
  /** The input rows that it covers: its encoded rows and its `rejects`. */
  readonly inputRows: number
  /** Rows rejected before they were encoded, in order. */
  readonly rejects: ReadonlyArray<Reject>
  /** The keys that could be read of lines that otherwise couldn't, by column. A replace keeps their rows. */
  readonly unreadKeys?: ReadonlyArray<Reject["row"]> | undefined
  readonly origins: ReadonlyArray<OriginRun>
  /** JSON. */
  readonly cursor?: string | undefined
}

/**
 * Rows in binary COPY's framing: a field count, then a length and content for each column that the row has, in the
 * table's order. A field's content is its type's binary form, or text; the row's shape says which.
 */
export interface FrozenFile extends Provenance {
  readonly fields: ReadonlyArray<Field>
  readonly count: number
  readonly bytes: Buffer
  readonly view: DataView
  /** Where each row starts, and where the last one ends. */
  readonly starts: Uint32Array
  readonly shapes: ReadonlyArray<Shape>
  readonly shapeOfRow: Uint32Array
  /** By shape: for a delete, the columns by which it finds its rows. A delete shares no shape with an upsert. */
  readonly deleteBy: ReadonlyArray<ReadonlyArray<number> | undefined>
  /** By column: whether any row gives it as NULL. */
  readonly hasNull: Uint8Array
}

export const shapeOf = (file: FrozenFile, row: number): Shape => file.shapes[file.shapeOfRow[row]!]!

export const deleteByOf = (file: FrozenFile, row: number): ReadonlyArray<number> | undefined =>
  file.deleteBy[file.shapeOfRow[row]!]

export const hasDeletes = (file: FrozenFile): boolean => file.deleteBy.some(Boolean)

export const namesOf = (fields: ReadonlyArray<Field>, columns: ReadonlyArray<number>): Array<string> =>
  columns.map((index) => fields[index]!.column.name)

export const allRows = (file: FrozenFile): Uint32Array => {
  const rows = new Uint32Array(file.count)
  for (let row = 1; row < rows.length; row++) rows[row] = row
  return rows
}

/** The place of a field's length, or -1 if the row lacks the column. */
export const fieldAt = (file: FrozenFile, row: number, column: number): number => {
  const shape = shapeOf(file, row)
  if (shape[column] === absent) return -1
  let at = file.starts[row]! + 2
  for (let index = 0; index < column; index++) {
    if (shape[index] !== absent) at += 4 + Math.max(file.view.getInt32(at), 0)
  }
  return at
}

/** The text of the field whose length is at `at`. */
export const fieldText = (file: FrozenFile, at: number, column: number, form: number): string | null => {
  const size = file.view.getInt32(at)
  if (size < 0) return null
  const field = file.fields[column]!
  return (form === binary ? field.binary! : field.text).format(file.bytes, at + 4, at + 4 + size)
}

/** A row's values as text, by column; `undefined` where it lacks the column. */
export const rowTexts = (file: FrozenFile, row: number): Array<string | null | undefined> => {
  let at = file.starts[row]! + 2
  return Array.from(shapeOf(file, row), (form, column) => {
    if (form === absent) return undefined
    const value = fieldText(file, at, column, form)
    at += 4 + Math.max(file.view.getInt32(at), 0)
    return value
  })
}

/** How many of `length` items, from the start, pass a test that they pass up to some point. */
const countPassing = (length: number, passes: (index: number) => boolean): number => {
  let low = 0
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1
    if (passes(middle)) low = middle + 1
    else high = middle
  }
  return low
}

/** An encoded row's place in the load's input, counted from 1. */
export const positionOf = ({ offset, rejects }: Provenance, row: number): number =>
  offset + row + 1 + countPassing(rejects.length, (index) => rejects[index]!.position - offset - 1 - index <= row)

export const originOf = (
  { offset, origins }: Pick<Provenance, "offset" | "origins">,
  position: number,
): Pick<Reject, "position" | "source" | "line"> => {
  const index = position - offset - 1
  const run = origins[countPassing(origins.length, (each) => origins[each]![0] <= index) - 1]
  return run && run[1] !== null ? { position, source: run[1], line: run[2] + index - run[0] } : { position }
}
