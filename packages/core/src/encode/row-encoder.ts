import { limits } from "../rows/limits.ts"
import { missingSpan, type Vector } from "../rows/source-batch.ts"
import type { ByteWriter } from "./byte-writer.ts"
import { tooLarge } from "./codecs/text.ts"
import { absent, binary, type ColumnFinder, type Field, type Shape, text } from "./fields.ts"
import { RefusedValue } from "./refused-value.ts"
import { VectorCopier } from "./vector-copier.ts"

/**
 * The per-row loop: appends one row to a buffer, and leaves its shape in `shape`.
 * It throws `RefusedValue` for a row that can't be sent, with the column at fault in `column`.
 */
export class RowEncoder {
  readonly fields: ReadonlyArray<Field>
  readonly findColumn: ColumnFinder
  readonly shape: Shape
  /** Set when `shape` changes, for the caller to clear. */
  shapeChanged = true
  column = -1
  /** By column: set when a row gives it as NULL, for the caller to clear. */
  readonly hasNull: Uint8Array
  readonly #values: Array<unknown>
  readonly #copiers: ReadonlyArray<VectorCopier>
  // Rows mostly have the same properties in the same order, so the last row's look-ups are kept by place.
  readonly #lastProperties: Array<string> = []
  readonly #lastColumns: Array<number> = []

  constructor(fields: ReadonlyArray<Field>, findColumn: ColumnFinder) {
    this.fields = fields
    this.findColumn = findColumn
    this.shape = new Uint8Array(fields.length)
    this.hasNull = new Uint8Array(fields.length)
    this.#values = new Array(fields.length).fill(undefined)
    this.#copiers = fields.map((field) => new VectorCopier(field))
  }

  encodeObject(out: ByteWriter, row: unknown): void {
    this.column = -1
    if (typeof row !== "object" || row === null || Symbol.iterator in row) {
      throw new RefusedValue("a row must be an object with a property for each column")
    }
    const values = this.#values
    const start = out.length
    try {
      let place = 0
      for (const property in row) {
        const value = (row as Record<string, unknown>)[property]
        if (value === undefined) continue
        if (this.#lastProperties[place] !== property) {
          this.#lastColumns[place] = this.findColumn(property)
          this.#lastProperties[place] = property
        }
        const column = this.#lastColumns[place++]!
        if (column < 0) continue
        if (values[column] !== undefined) {
          this.column = column
          throw new RefusedValue(`"${property}" and another property both give this column`)
        }
        values[column] = value
      }
      this.encodeValues(out, values)
    } catch (thrown) {
      values.fill(undefined)
      throw thrown
    }
    if (out.length - start > limits.rowBytes) this.#refuseSize()
  }

  /** Takes a value, or `undefined`, for each column, and empties `values`. */
  encodeValues(out: ByteWriter, values: Array<unknown>): void {
    const { fields } = this
    const start = this.#openRow(out)
    let count = 0
    for (let column = 0; column < fields.length; column++) {
      const value = values[column]
      let form = absent
      if (value !== undefined) {
        values[column] = undefined
        this.column = column
        count++
        form = this.#writeValue(out, column, value)
      }
      this.#setForm(column, form)
    }
    out.view.setInt16(start, count)
  }

  /** `slots` has, for each column, the index of its span from `first` on, or -1. */
  encodeText(out: ByteWriter, bytes: Uint8Array, spans: Int32Array, first: number, slots: Int32Array): void {
    const { fields } = this
    const start = this.#openRow(out)
    let count = 0
    for (let column = 0; column < fields.length; column++) {
      const slot = slots[column]!
      let form = absent
      if (slot >= 0 && spans[first + slot] !== missingSpan) {
        const field = fields[column]!
        const from = spans[first + slot]!
        const to = spans[first + slot + 1]!
        this.column = column
        count++
        if (from < 0) form = this.#writeNull(out, column)
        else if (field.binary?.parse(out, bytes, from, to)) form = binary
        else if (field.text.parse(out, bytes, from, to)) form = text
      }
      this.#setForm(column, form)
    }
    out.view.setInt16(start, count)
    if (out.length - start > limits.rowBytes) this.#refuseSize()
  }

  /** `slots` has, for each column, twice the index of its vector, or -1. */
  encodeVectors(out: ByteWriter, vectors: ReadonlyArray<Vector>, record: number, slots: Int32Array): void {
    const copiers = this.#copiers
    const start = this.#openRow(out)
    let count = 0
    for (let column = 0; column < copiers.length; column++) {
      const slot = slots[column]!
      let form = absent
      if (slot >= 0) {
        const vector = vectors[slot >> 1]!
        this.column = column
        if (copiers[column]!.copy(out, vector, record)) form = binary
        else {
          const value = vector.value(record)
          if (value !== undefined) form = this.#writeValue(out, column, value)
        }
        if (form !== absent) count++
      }
      this.#setForm(column, form)
    }
    out.view.setInt16(start, count)
    if (out.length - start > limits.rowBytes) this.#refuseSize()
  }

  #writeValue(out: ByteWriter, column: number, value: unknown): number {
    if (value === null) return this.#writeNull(out, column)
    const field = this.fields[column]!
    if (field.binary?.write(out, value)) return binary
    field.text.write(out, value)
    return text
  }

  #openRow(out: ByteWriter): number {
    out.reserve(0)
    out.length += 2
    return out.length - 2
  }

  #writeNull(out: ByteWriter, column: number): number {
    out.int32(-1)
    this.hasNull[column] = 1
    return this.fields[column]!.usualForm
  }

  #setForm(column: number, form: number): void {
    if (this.shape[column] === form) return
    this.shape[column] = form
    this.shapeChanged = true
  }

  #refuseSize(): never {
    this.column = -1
    throw tooLarge()
  }
}
