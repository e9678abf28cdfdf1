import {
  type AnyBatch,
  type ColumnBatch,
  missingSpan,
  type ObjectBatch,
  type TextBatch,
  type Vector,
} from "./source-batch.ts"

type Constants = NonNullable<AnyBatch["constants"]>

const fieldsWith = (fields: ReadonlyArray<string>, constants: Constants): Array<string> => [
  ...fields,
  ...Object.keys(constants).filter((property) => !fields.includes(property)),
]

const orElse = (value: unknown, fallback: unknown): unknown => (value === undefined ? fallback : value)

const inObjects = (batch: ObjectBatch, constants: Constants): ObjectBatch => ({
  ...batch,
  // What is no row stays as it is, to be rejected.
  rows: batch.rows.map((row) =>
    typeof row !== "object" || row === null || Symbol.iterator in row ? row : { ...constants, ...row },
  ),
})

/** Each constant is written once, after the batch's bytes, and every record points at it. */
const inText = (batch: TextBatch, constants: Constants): TextBatch => {
  const fields = fieldsWith(batch.fields, constants)
  const parts = [batch.bytes]
  let end = batch.bytes.length
  /** For each field, the span of a record that lacks it. */
  const fallback = Int32Array.from(
    fields.flatMap((property) => {
      const text = Object.hasOwn(constants, property) ? constants[property] : undefined
      if (typeof text !== "string") return [text === null ? -1 : missingSpan, 0]
      const start = end
      parts.push(Buffer.from(text))
      end += parts.at(-1)!.length
      return [start, end]
    }),
  )
  const own = batch.spans
  const width = batch.fields.length * 2
  const spans = new Int32Array(batch.lines.length * fallback.length)
  for (let from = 0, to = 0; to < spans.length; from += width) {
    for (let at = 0; at < fallback.length; at += 2) {
      const isOwn = at < width && own[from + at] !== missingSpan
      spans[to++] = isOwn ? own[from + at]! : fallback[at]!
      spans[to++] = isOwn ? own[from + at + 1]! : fallback[at + 1]!
    }
  }
  return { ...batch, fields, bytes: Buffer.concat(parts), spans }
}

const inColumns = (batch: ColumnBatch, constants: Constants): ColumnBatch => {
  const fields = fieldsWith(batch.fields, constants)
  const vectors = fields.map((property, place): Vector => {
    const own = batch.vectors[place]
    if (!Object.hasOwn(constants, property)) return own!
    const text = constants[property]
    if (own === undefined) return { value: () => text }
    return { stored: own.stored, value: (record) => orElse(own.value(record), text) }
  })
  return { ...batch, fields, vectors }
}

/** The batch with its constants as ordinary fields, so that nothing further on needs to know of them. */
export const withConstants = (batch: AnyBatch): AnyBatch => {
  const { constants } = batch
  if (constants === undefined) return batch
  if (batch.kind === "objects") return inObjects(batch, constants)
  return batch.kind === "text" ? inText(batch, constants) : inColumns(batch, constants)
}
