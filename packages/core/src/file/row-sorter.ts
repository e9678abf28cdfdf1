import type { ColumnFinder } from "../encode/fields.ts"
import { recordText } from "../encode/record-text.ts"
import type { RowEncoder } from "../encode/row-encoder.ts"
import { LoadError } from "../errors.ts"
import type { LoadSettings } from "../ports/checkpoint-store.ts"
import { deleteTest, isUnavailable } from "../rows/delete-when.ts"
import type { Reject } from "../rows/reject.ts"
import { deleteMark, markedNames } from "../rows/reject.ts"
import type { AnyBatch, FieldBatch, ObjectBatch, Unreadable } from "../rows/source-batch.ts"
import { findDeleteBy } from "../table/delete-by.ts"
import type { Target } from "../table/target.ts"
import type { OpenFile } from "./open-file.ts"
import { doubtfulSlots, slotsFor } from "./slots.ts"

type Columns = ReadonlyArray<number>
type Properties = Readonly<Record<string, unknown>>

/** Adds the record at `index` to the file. */
export type AddRecord = (file: OpenFile, index: number) => void

export interface SorterSettings extends Pick<LoadSettings, "deleteWhen" | "deleteBy" | "replace"> {
  readonly target: Target
  readonly encoder: RowEncoder
  /** Gives -1 for a property that is no column. */
  readonly findAnyColumn: ColumnFinder
  readonly warn: (line: string) => void
}

const isRow = (row: unknown): row is Properties => typeof row === "object" && row !== null && !(Symbol.iterator in row)

const only = <Value>(
  row: Readonly<Record<string, Value>>,
  keeps: (property: string) => boolean,
): Record<string, Value> => {
  const kept: Record<string, Value> = Object.create(null)
  for (const property in row) if (keeps(property)) kept[property] = row[property]!
  return kept
}

/** Tells deletes from upserts, and gives a file the part of each row that its statement reads. Its methods throw LoadErrors. */
export class RowSorter {
  readonly #settings: SorterSettings
  readonly #known = new Map<string, Columns>()
  /** The property that `deleteWhen` looks at. */
  readonly #property: string | undefined
  /** By that property's value: the columns of a delete, or nothing for an upsert. */
  readonly #kindOf: ((value: unknown) => Columns | undefined) | undefined

  constructor(settings: SorterSettings) {
    this.#settings = settings
    const { deleteWhen } = settings
    if (deleteWhen === undefined) return
    const by = this.columnsOf(undefined)
    const isDelete = deleteWhen === true ? (): boolean => true : deleteTest(deleteWhen.equals)
    this.#property = deleteWhen === true ? undefined : deleteWhen.property
    this.#kindOf = (value) => (isDelete(value) ? by : undefined)
  }

  /** The columns that `by` names, or else the load's own. */
  columnsOf(by: ReadonlyArray<string> | undefined): Columns {
    const { target, deleteBy = [], replace, findAnyColumn, warn } = this.#settings
    if (replace) {
      const message = "A replace takes no deletes: it removes the rows that its input lacks. Leave those rows out."
      throw new LoadError({ reason: "Input", message })
    }
    const id = JSON.stringify(by ?? deleteBy)
    if (!this.#known.has(id)) {
      const names = (by ?? deleteBy).map((name) => target.columns[findAnyColumn(name)]?.name ?? name)
      this.#known.set(id, findDeleteBy(target, names, warn))
    }
    return this.#known.get(id)!
  }

  /** `by` makes it a delete, whatever `deleteWhen` says. */
  addObject(file: OpenFile, row: unknown, by?: Columns): void {
    const kind = by ?? this.#kindOf?.(this.#property === undefined ? undefined : (row as Properties)?.[this.#property])
    file.setDeleteBy(kind)
    if (!(kind || this.#kindOf) || !isRow(row)) file.addObject(row)
    else if (kind) file.addObject(only(row, (property) => this.#isRead(kind, this.#settings.findAnyColumn(property))))
    else file.addObject(Object.values(row).some(isUnavailable) ? only(row, (name) => !isUnavailable(row[name])) : row)
  }

  forBatch(batch: AnyBatch): AddRecord {
    const { source, lines, unreadable } = batch
    let addReadable: AddRecord | undefined
    return (file, index) => {
      file.setOrigin(source, lines[index]!)
      const broken = unreadable?.get(index)
      if (broken) return this.#addUnreadable(file, broken, batch.constants)
      addReadable ??= batch.kind === "objects" ? this.#forObjects(batch) : this.#forFields(batch)
      addReadable(file, index)
    }
  }

  #forObjects({ rows }: ObjectBatch): AddRecord {
    return (file, index) => {
      const row = rows[index] as Properties
      const mark = row?.[deleteMark]
      this.addObject(file, mark === undefined ? row : only(row, (name) => name !== deleteMark), this.#marked(mark))
    }
  }

  #forFields(batch: FieldBatch): AddRecord {
    const { encoder, findAnyColumn, deleteWhen } = this.#settings
    const slots = slotsFor(batch.fields, encoder.fields, deleteWhen === true ? findAnyColumn : encoder.findColumn)
    const kindOf = this.#kindOf
    if (!kindOf) {
      return (file, index) => {
        file.setDeleteBy(undefined)
        file.addRecord(batch, index, slots)
      }
    }
    const place = batch.fields.indexOf(this.#property!)
    const doubtful = doubtfulSlots(batch, slots)
    const slotsOfKind = new Map<Columns, Int32Array>()
    return (file, index) => {
      const textAt = (at: number): string | null | undefined => (at < 0 ? undefined : recordText(batch, index, at))
      const kind = kindOf(textAt(place))
      file.setDeleteBy(kind)
      if (kind) {
        if (!slotsOfKind.has(kind))
          slotsOfKind.set(
            kind,
            slots.map((slot, column) => (this.#isRead(kind, column) ? slot : -1)),
          )
        return file.addRecord(batch, index, slotsOfKind.get(kind)!)
      }
      const missing = doubtful.length > 0 ? doubtful.filter((slot) => isUnavailable(textAt(slot >> 1))) : doubtful
      file.addRecord(
        batch,
        index,
        missing.length > 0 ? slots.map((slot) => (missing.includes(slot) ? -1 : slot)) : slots,
      )
    }
  }

  #addUnreadable(file: OpenFile, broken: Unreadable, constants: AnyBatch["constants"]): void {
    const { target, findAnyColumn, replace } = this.#settings
    const readable = { ...constants, ...broken.readable }
    const kind = this.#marked(readable[deleteMark]) ?? this.#kindOf?.(readable[this.#property!])
    const given = Object.keys(broken.readable ?? {}).map(findAnyColumn)
    file.setDeleteBy(kind)
    if (kind && target.columns.every((_, column) => !this.#isRead(kind, column) || given.includes(column))) {
      // A delete isn't held up by a value that it doesn't read.
      this.addObject(file, readable, kind)
    } else if (broken.refused) file.addUnreadable(broken, this.#byColumn({ ...readable, ...broken.refused }))
    else {
      file.addUnreadable(broken)
      if (!replace || given.length === 0) return
      file.unreadKeys ??= []
      file.unreadKeys.push(this.#byColumn(only(readable, (name) => target.key.includes(findAnyColumn(name)))))
    }
  }

  #byColumn(texts: Readonly<Record<string, string | null>>): Reject["row"] {
    const { target, findAnyColumn } = this.#settings
    return Object.fromEntries(
      Object.entries(texts).flatMap(([property, text]) => {
        const column = target.columns[findAnyColumn(property)]
        return column && !(this.#kindOf && isUnavailable(text)) ? [[column.name, text]] : []
      }),
    )
  }

  #isRead(by: Columns, column: number): boolean {
    return by.includes(column) || column === this.#settings.target.version
  }

  /** The columns of a delete that comes from a file of rejects. */
  #marked(mark: unknown): Columns | undefined {
    if (mark === undefined || mark === null || mark === "") return undefined
    const names = markedNames(mark)
    if (names) return this.columnsOf(names)
    const message = `The field ${deleteMark} must be a JSON list of the columns to delete by, or be empty.`
    throw new LoadError({ reason: "Input", message })
  }
}
