import type { Unreadable } from "@pgbarge/core"
import { put } from "../columns/object-batches.ts"
import type { ObjectBlock, Row } from "../json/json-blocks.ts"
import type { TargetColumn } from "../options.ts"
import type { SplitBlock, VectorBlock } from "./column-batches.ts"
import type { Field } from "./fields.ts"
import type { FieldVector } from "./flat-reader.ts"
import { keyText, printable } from "./printable.ts"
import { Unfit } from "./types/decoding.ts"

export interface MatchedField extends Field {
  readonly column: TargetColumn
}

const numbers = "int2 int4 int8 numeric float4 float8"
const texts = "text varchar bpchar citext"

/** By a field's type, the columns that take its values as they are. For any other, a column's reader has a say. */
const ownColumns: Readonly<Record<string, string>> = {
  text: texts,
  jsonb: `${texts} json jsonb`,
  integer: `${numbers} ${texts}`,
  bigint: `${numbers} ${texts}`,
  real: numbers,
  "double precision": numbers,
  numeric: "numeric float4 float8",
  boolean: "bool",
  bytea: "bytea geometry geography",
  uuid: `uuid ${texts}`,
  date: "date",
  time: "time timetz",
  timestamp: "timestamp timestamptz",
  timestamptz: "timestamptz",
  interval: "interval",
}

const suits = ({ type, column }: MatchedField): boolean =>
  ownColumns[type.replace(/\(.*\)$/, "")]?.split(" ").includes(column.type) ?? false

interface Part {
  readonly field: MatchedField
  readonly vector: FieldVector
}

const rowAt = (parts: ReadonlyArray<Part>, record: number): Row => {
  const row: Row = {}
  for (const { field, vector } of parts) put(row, field.name, vector.value(record))
  return row
}

const textsAt = (parts: ReadonlyArray<Part>, record: number): Record<string, string | null> =>
  Object.fromEntries(
    parts.flatMap(({ field, vector }) => {
      const value = vector.value(record)
      return value instanceof Unfit ? [] : [[field.column.name, value === null ? null : keyText(value)]]
    }),
  )

/** Consecutive rows, as a vector for each field. It makes objects of them only when asked. */
export class Block implements VectorBlock {
  readonly lines: Float64Array
  readonly size: number
  readonly #parts: ReadonlyArray<Part>
  #whole: ObjectBlock | undefined

  constructor(
    fields: ReadonlyArray<MatchedField>,
    vectors: ReadonlyArray<FieldVector>,
    count: number,
    firstLine: number,
  ) {
    this.lines = new Float64Array(count)
    for (let record = 0; record < count; record++) this.lines[record] = firstLine + record
    this.size = count * fields.length * 16
    this.#parts = fields.map((field, index) => ({ field, vector: vectors[index]! }))
  }

  get rows(): ObjectBlock["rows"] {
    this.#whole ??= this.#objectsOf(this.#parts)
    return this.#whole.rows
  }

  get unreadable(): ObjectBlock["unreadable"] {
    this.#whole ??= this.#objectsOf(this.#parts)
    return this.#whole.unreadable
  }

  readonly raw = (record: number): string => printable(rowAt(this.#parts, record))

  split(passes: Parameters<VectorBlock["split"]>[0]): SplitBlock {
    const direct: Part[] = []
    const others: Part[] = []
    for (const part of this.#parts) {
      const { field, vector } = part
      const isDirect =
        vector.isPlain && (suits(field) || (field.type === "text" && passes(field.column, vector.stored!)))
      if (isDirect) direct.push(part)
      else others.push(part)
    }
    return {
      direct: direct.map(({ field, vector }) => [field.column.name, vector]),
      others: others.map(({ field }) => field.column.name),
      othersAsObjects: () => this.#objectsOf(others),
      readable: (record) => textsAt(direct, record),
    }
  }

  #objectsOf(parts: ReadonlyArray<Part>): ObjectBlock {
    const { lines, size, raw } = this
    const doubtful = parts.filter(({ vector }) => !vector.isPlain).map(({ field }) => field.name)
    const unreadable = new Map<number, Unreadable>()
    const rows = Array.from(lines, (_, record) => {
      const row = rowAt(parts, record)
      const column = doubtful.find((name) => row[name] instanceof Unfit)
      if (column === undefined) return row
      const readable = textsAt(
        this.#parts.filter(({ field }) => suits(field) && !field.shape),
        record,
      )
      unreadable.set(record, { reason: (row[column] as Unfit).reason, column, raw: raw(record), readable })
      return {}
    })
    return { rows, lines, unreadable, size, raw }
  }
}
