import { type FieldBatch, missingSpan } from "../rows/source-batch.ts"

/** The text of a record's field at that place in `fields`; `undefined` where the record lacks it. */
export const recordText = (
  { fields, bytes, spans }: FieldBatch,
  index: number,
  place: number,
): string | null | undefined => {
  const at = (index * fields.length + place) * 2
  const from = spans[at]!
  if (from < 0) return from === missingSpan ? undefined : null
  return Buffer.from(bytes.buffer, bytes.byteOffset + from, spans[at + 1]! - from).toString()
}
