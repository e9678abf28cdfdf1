import type { Unreadable, Vector } from "@pgbarge/core"
import { put } from "../columns/object-batches.ts"
import type { ObjectBlock, Row } from "../json/json-blocks.ts"
import type { TargetColumn } from "../options.ts"
import type { VectorBlock } from "./column-batches.ts"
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
  text: `${texts} json jsonb`,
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

/** Makes blocks of these fields' vectors. A block makes its rows only when they are asked for. */
export const blockMaker = (fields: ReadonlyArray<MatchedField>) => {
  const suited = fields.map(suits)
  const all = [...fields.keys()]
  return (vectors: ReadonlyArray<FieldVector>, count: number, firstLine: number): VectorBlock => {
    const lines = new Float64Array(count)
    for (let record = 0; record < count; record++) lines[record] = firstLine + record
    const direct = all.filter((field) => suited[field] && vectors[field]!.isPlain)

    const rowAt = (record: number, chosen: ReadonlyArray<number>): Row => {
      const row: Row = {}
      for (const field of chosen) put(row, fields[field]!.name, vectors[field]!.value(record))
      return row
    }
    const raw = (record: number): string => printable(rowAt(record, all))
    const readable = (record: number): Unreadable["readable"] & object =>
      Object.fromEntries(
        all.flatMap((field) => {
          const value = suited[field] && !fields[field]!.shape ? vectors[field]!.value(record) : undefined
          if (value === undefined || value instanceof Unfit) return []
          return [[fields[field]!.column.name, value === null ? null : keyText(value)]]
        }),
      )

    const objectsOf = (chosen: ReadonlyArray<number>): ObjectBlock => {
      const doubtful = chosen.filter((field) => !vectors[field]!.isPlain).map((field) => fields[field]!.name)
      const unreadable = new Map<number, Unreadable>()
      const rows = Array.from(lines, (_, record) => {
        const row = rowAt(record, chosen)
        const column = doubtful.find((name) => row[name] instanceof Unfit)
        if (column === undefined) return row
        unreadable.set(record, {
          reason: (row[column] as Unfit).reason,
          column,
          raw: raw(record),
          readable: readable(record),
        })
        return {}
      })
      return { rows, lines, unreadable, size: count * chosen.length * 16, raw }
    }

    let whole: ObjectBlock | undefined
    const others = all.filter((field) => !(suited[field] && vectors[field]!.isPlain))
    return {
      lines,
      raw,
      readable,
      size: count * fields.length * 16,
      get rows() {
        whole ??= objectsOf(all)
        return whole.rows
      },
      get unreadable() {
        whole ??= objectsOf(all)
        return whole.unreadable
      },
      direct: direct.map((field): [string, Vector] => [fields[field]!.column.name, vectors[field]!]),
      others: others.map((field) => fields[field]!.column.name),
      othersAsObjects: () => objectsOf(others),
    }
  }
}
