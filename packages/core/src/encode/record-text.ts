import { limits } from "../rows/limits.ts"
import { type FieldBatch, missingSpan } from "../rows/source-batch.ts"
import { jsonForm } from "./json-form.ts"
import { hexText, type TypeShape, textForm } from "./text-form.ts"

const anyText: TypeShape = { name: "text", delimiter: "," }

const attempt = (form: () => string): string | undefined => {
  try {
    return form()
  } catch {
    return undefined
  }
}

/** A value's text form or, where it has none, as much of the value as text can show. */
export const lenientText = (value: unknown, type = anyText): string | null => {
  if (value === null) return null
  if (ArrayBuffer.isView(value) && value.byteLength > limits.rowBytes) return `(${value.byteLength} bytes)`
  const text = attempt(() => textForm(value, type))
  if (text !== undefined) return text
  if (value instanceof Date) return `${value}`
  if (value instanceof Uint8Array) return hexText(value)
  // NaN stays bare, so that the reject can't be loaded again before someone has said what it should be.
  return attempt(() => jsonForm(value, 0, true)) ?? `(${Object.prototype.toString.call(value).slice(8, -1)})`
}

/** The text of a record's field at that place in `fields`; `undefined` where the record lacks it. */
export const recordText = (
  batch: FieldBatch,
  index: number,
  place: number,
  type?: TypeShape,
): string | null | undefined => {
  if (batch.kind === "columns") {
    const value = batch.vectors[place]!.value(index)
    return value === undefined ? value : lenientText(value, type)
  }
  const { fields, bytes, spans } = batch
  const at = (index * fields.length + place) * 2
  const from = spans[at]!
  if (from < 0) return from === missingSpan ? undefined : null
  const to = spans[at + 1]!
  // A change feed asks this of every row, mostly for one letter.
  if (to === from + 1 && bytes[from]! < 128) return String.fromCharCode(bytes[from]!)
  return Buffer.from(bytes.buffer, bytes.byteOffset + from, to - from).toString()
}
