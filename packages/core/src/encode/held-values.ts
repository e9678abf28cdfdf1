import { limits } from "../rows/limits.ts"
import type { Reject } from "../rows/reject.ts"
import type { FieldBatch } from "../rows/source-batch.ts"
import { lenientText, recordText } from "./record-text.ts"
import type { RowEncoder } from "./row-encoder.ts"

// What a row held, for one that couldn't be encoded.

const keptOfOversized = 1000

/** An oversized row keeps only the start of each value, or it would break the limits of whatever stores the reject. */
const bounded = (entries: Array<[string, string | null]>): Reject["row"] => {
  const size = entries.reduce((sum, [, value]) => sum + (value?.length ?? 0), 0)
  const shorten = (value: string | null): string | null =>
    size > limits.rowBytes / 4 && value !== null && value.length > keptOfOversized
      ? `${value.slice(0, keptOfOversized)}… (${value.length} characters)`
      : value
  return Object.fromEntries(entries.map(([name, value]) => [name, shorten(value)]))
}

export const heldByObject = (encoder: RowEncoder, row: unknown): Pick<Reject, "row" | "raw"> => {
  if (typeof row !== "object" || row === null || Symbol.iterator in row) {
    return { row: {}, raw: (lenientText(row) ?? "null").slice(0, keptOfOversized) }
  }
  const entries = Object.entries(row).flatMap(([property, value]): Array<[string, string | null]> => {
    const field = value === undefined ? undefined : encoder.fields[encoder.findColumn(property)]
    return field ? [[field.column.name, lenientText(value, field.column.type)]] : []
  })
  return { row: bounded(entries) }
}

export const heldByRecord = (
  encoder: RowEncoder,
  batch: FieldBatch,
  record: number,
  slots: Int32Array,
): Reject["row"] =>
  bounded(
    encoder.fields.flatMap(({ column }, index): Array<[string, string | null]> => {
      const text = slots[index]! < 0 ? undefined : recordText(batch, record, slots[index]! >> 1, column.type)
      return text === undefined ? [] : [[column.name, text]]
    }),
  )
