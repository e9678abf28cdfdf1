import type { ColumnFinder, Field } from "../encode/fields.ts"
import { LoadError } from "../errors.ts"
import { unavailableSigns } from "../rows/delete-when.ts"
import type { FieldBatch } from "../rows/source-batch.ts"

/** For each column, twice the place of the field that gives it, or -1. */
export const slotsFor = (
  properties: ReadonlyArray<string>,
  fields: ReadonlyArray<Field>,
  findColumn: ColumnFinder,
): Int32Array => {
  const slots = new Int32Array(fields.length).fill(-1)
  for (const [place, property] of properties.entries()) {
    const column = findColumn(property)
    if (column < 0) continue
    if (slots[column] !== -1) {
      const message = `Two fields give column "${fields[column]!.column.name}". Rename or drop one.`
      throw new LoadError({ reason: "Input", message })
    }
    slots[column] = place * 2
  }
  return slots
}

const mayHoldUnavailable = (bytes: Uint8Array): boolean =>
  unavailableSigns.some((sign) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength).includes(sign))

/** The fields of a batch that are worth searching for Debezium's placeholder, by their slots. */
export const doubtfulSlots = (batch: FieldBatch, slots: Int32Array): Array<number> => {
  const used = [...slots].filter((slot) => slot >= 0)
  if (batch.kind === "text") return mayHoldUnavailable(batch.bytes) ? used : []
  return used.filter((slot) => {
    const { stored } = batch.vectors[slot >> 1]!
    return !stored || mayHoldUnavailable(stored.bytes)
  })
}
