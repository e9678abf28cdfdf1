import { limits } from "../rows/limits.ts"
import type { Reject } from "../rows/reject.ts"
import { missingSpan, type TextBatch } from "../rows/source-batch.ts"
import type { Field } from "./fields.ts"
import type { RowEncoder } from "./row-encoder.ts"
import { textForm } from "./text-form.ts"

// What a row held, for one that couldn't be encoded.

const keptOfOversized = 1000

const lenientText = (value: unknown, field: Field | undefined): string | null => {
  if (value === null) return null
  if (ArrayBuffer.isView(value) && value.byteLength > limits.rowBytes) return `(${value.byteLength} bytes)`
  try {
    return textForm(value, field?.column.type ?? { name: "text", delimiter: "," })
  } catch {
    return value instanceof Date ? `${value}` : `(${Object.prototype.toString.call(value).slice(8, -1)})`
  }
}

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
    return { row: {}, raw: (lenientText(row, undefined) ?? "null").slice(0, keptOfOversized) }
  }
  const entries = Object.entries(row).flatMap(([property, value]): Array<[string, string | null]> => {
    const field = value === undefined ? undefined : encoder.fields[encoder.findColumn(property)]
    return field ? [[field.column.name, lenientText(value, field)]] : []
  })
  return { row: bounded(entries) }
}

export const heldByText = (encoder: RowEncoder, batch: TextBatch, first: number, slots: Int32Array): Reject["row"] => {
  const bytes = Buffer.from(batch.bytes.buffer, batch.bytes.byteOffset, batch.bytes.byteLength)
  return bounded(
    encoder.fields.flatMap(({ column }, index): Array<[string, string | null]> => {
      if (slots[index]! < 0 || batch.spans[first + slots[index]!] === missingSpan) return []
      const [from, to] = batch.spans.subarray(first + slots[index]!, first + slots[index]! + 2)
      return [[column.name, from! < 0 ? null : bytes.toString("utf8", from, to)]]
    }),
  )
}
