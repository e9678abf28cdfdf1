import { ByteWriter } from "../encode/byte-writer.ts"
import type { Shape } from "../encode/fields.ts"
import { heldByObject, heldByRecord } from "../encode/held-values.ts"
import { RefusedValue } from "../encode/refused-value.ts"
import type { RowEncoder } from "../encode/row-encoder.ts"
import type { Reject } from "../rows/reject.ts"
import type { FieldBatch, Unreadable } from "../rows/source-batch.ts"
import { type FrozenFile, namesOf, type OriginRun, originOf } from "./frozen-file.ts"

/** About what a reject costs in memory, beyond its text. */
const rejectOverhead = 400

const doubled = (array: Uint32Array): Uint32Array => {
  const larger = new Uint32Array(array.length * 2)
  larger.set(array)
  return larger
}

/** A file that is taking rows. Only one at a time may use an encoder. */
export class OpenFile {
  readonly offset: number
  inputRows = 0
  cursor: string | undefined
  readonly origins: Array<OriginRun> = []
  unreadKeys: Array<Reject["row"]> | undefined
  readonly #encoder: RowEncoder
  readonly #out: ByteWriter
  #count = 0
  #starts: Uint32Array
  #shapeOfRow: Uint32Array
  readonly #shapes: Array<Shape> = []
  readonly #shapeIds = new Map<string, number>()
  #shapeId = 0
  #formerShapeId = 0
  readonly #deleteByOfShape: Array<ReadonlyArray<number> | undefined> = []
  #deleteBy: ReadonlyArray<number> | undefined
  readonly #rejects: Array<Reject> = []
  /** Memory that isn't in the buffer. */
  #extraBytes = 0
  #source: string | null = null
  #nextLine = 0

  constructor(encoder: RowEncoder, offset: number, buffer: Buffer, expectedRows = 0) {
    this.offset = offset
    this.#encoder = encoder
    this.#out = new ByteWriter(buffer, encoder.fields.length)
    this.#starts = new Uint32Array(expectedRows + 256)
    this.#shapeOfRow = new Uint32Array(expectedRows + 256)
    encoder.shapeChanged = true
    encoder.hasNull.fill(0)
  }

  get size(): number {
    return this.#out.length + this.#extraBytes
  }

  /** Says where the next row comes from. */
  setOrigin(source: string | null, line: number): void {
    if (source !== this.#source || (source !== null && line !== this.#nextLine)) {
      this.origins.push([this.inputRows, source, line])
      this.#source = source
    }
    this.#nextLine = line + 1
  }

  /** Says whether the next rows are deletes, and by which columns. */
  setDeleteBy(columns: ReadonlyArray<number> | undefined): void {
    if (columns !== this.#deleteBy) this.#encoder.shapeChanged = true
    this.#deleteBy = columns
  }

  addObject(row: unknown): void {
    try {
      this.#encoder.encodeObject(this.#out, row)
      this.#accept()
    } catch (thrown) {
      this.#refuse(thrown, () => heldByObject(this.#encoder, row))
    }
  }

  /** `slots` has, for each column, twice the place of its field in the batch, or -1. */
  addRecord(batch: FieldBatch, index: number, slots: Int32Array): void {
    try {
      if (batch.kind === "columns") this.#encoder.encodeVectors(this.#out, batch.vectors, index, slots)
      else this.#encoder.encodeText(this.#out, batch.bytes, batch.spans, index * batch.fields.length * 2, slots)
      this.#accept()
    } catch (thrown) {
      this.#refuse(thrown, () => ({ row: heldByRecord(this.#encoder, batch, index, slots) }))
    }
  }

  /** For a row that was encoded once before, and so can't be refused. */
  addValues(values: Array<unknown>): void {
    this.#encoder.encodeValues(this.#out, values)
    this.#accept()
  }

  /** `row` is given where the record's values are known. */
  addUnreadable({ reason, column, raw }: Unreadable, row?: Reject["row"]): void {
    this.#reject({ reason, ...(column === undefined ? {} : { column }), ...(row ? { row } : { row: {}, raw }) })
  }

  /** Drops all but the first `inputRows` rows. Nothing may be added afterwards. */
  truncate(inputRows: number): void {
    while ((this.#rejects.at(-1)?.position ?? 0) > this.offset + inputRows) this.#rejects.pop()
    this.inputRows = inputRows
    this.#count = inputRows - this.#rejects.length
    this.#out.length = this.#starts[this.#count]!
  }

  freeze(): FrozenFile {
    const shapeOfRow = this.#shapeOfRow.subarray(0, this.#count)
    // Shapes are numbered as they first appear, so any that only dropped rows had are at the end.
    while (this.#shapes.length > 0 && !shapeOfRow.includes(this.#shapes.length - 1)) this.#shapes.pop()
    return {
      offset: this.offset,
      inputRows: this.inputRows,
      rejects: this.#rejects,
      unreadKeys: this.unreadKeys,
      origins: this.origins,
      cursor: this.cursor,
      fields: this.#encoder.fields,
      count: this.#count,
      bytes: this.#out.bytes,
      view: this.#out.view,
      starts: this.#starts.subarray(0, this.#count + 1),
      shapes: this.#shapes,
      shapeOfRow,
      deleteBy: this.#deleteByOfShape.slice(0, this.#shapes.length),
      hasNull: this.#encoder.hasNull.slice(),
    }
  }

  #accept(): void {
    if (this.#encoder.shapeChanged) this.#noteShape()
    if (this.#count + 1 === this.#starts.length) {
      this.#starts = doubled(this.#starts)
      this.#shapeOfRow = doubled(this.#shapeOfRow)
    }
    this.#shapeOfRow[this.#count++] = this.#shapeId
    this.#starts[this.#count] = this.#out.length
    this.inputRows++
  }

  #noteShape(): void {
    // Upserts and deletes take turns, so the shape before the last is the likeliest.
    const id = this.#isShape(this.#formerShapeId) ? this.#formerShapeId : this.#findShape()
    this.#formerShapeId = this.#shapeId
    this.#shapeId = id
    this.#encoder.shapeChanged = false
  }

  #isShape(id: number): boolean {
    const known = this.#shapes[id]
    if (!known || this.#deleteByOfShape[id] !== this.#deleteBy) return false
    const { shape } = this.#encoder
    for (let column = 0; column < shape.length; column++) if (known[column] !== shape[column]) return false
    return true
  }

  #findShape(): number {
    const { shape } = this.#encoder
    const name = String.fromCharCode.apply(null, shape as unknown as Array<number>) + (this.#deleteBy ?? "")
    let id = this.#shapeIds.get(name)
    if (id === undefined) {
      id = this.#shapes.push(shape.slice()) - 1
      this.#shapeIds.set(name, id)
      this.#deleteByOfShape.push(this.#deleteBy)
      this.#extraBytes += 2 * shape.length + 200
    }
    return id
  }

  #refuse(thrown: unknown, held: () => Pick<Reject, "row" | "raw">): void {
    this.#out.length = this.#starts[this.#count]!
    if (!(thrown instanceof RefusedValue)) throw thrown
    const column = this.#encoder.fields[this.#encoder.column]?.column.name
    this.#reject({ reason: thrown.reason, ...(column === undefined ? {} : { column }), ...held() })
  }

  #reject(reject: Omit<Reject, "position">): void {
    const kind = this.#deleteBy && { deleteBy: namesOf(this.#encoder.fields, this.#deleteBy) }
    this.#rejects.push({ ...originOf(this, this.offset + ++this.inputRows), ...reject, ...kind })
    const texts = [reject.raw, ...Object.values(reject.row)]
    this.#extraBytes += texts.reduce((sum, each) => sum + (each?.length ?? 0), rejectOverhead)
  }
}
