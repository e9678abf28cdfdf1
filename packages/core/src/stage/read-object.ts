import * as Effect from "effect/Effect"
import { viewOf } from "../encode/byte-writer.ts"
import { codecNamed } from "../encode/codecs/choose-codec.ts"
import type { Field } from "../encode/fields.ts"
import { absent } from "../encode/fields.ts"
import type { RowEncoder } from "../encode/row-encoder.ts"
import { LoadError } from "../errors.ts"
import { copyHeader, copyTrailer } from "../file/copy-data.ts"
import type { FrozenFile, Provenance } from "../file/frozen-file.ts"
import { OpenFile } from "../file/open-file.ts"
import { readCsvData } from "./csv.ts"
import type { Manifest } from "./manifest.ts"

function* readCopyData(bytes: Buffer, { columns }: Manifest): Generator<Array<string | null>> {
  const codecs = columns.map(({ codec }) => codecNamed(codec ?? "text"))
  let at = copyHeader.length
  while (at < bytes.length - copyTrailer.length) {
    at += 2
    yield codecs.map((codec) => {
      const size = bytes.readInt32BE(at)
      at += 4 + Math.max(size, 0)
      return size < 0 ? null : codec.format(bytes, at - size, at)
    })
  }
}

/** An object whose rows all have those columns, each in its field's usual form, is a file's bytes as it is. */
const asItLies = (
  body: Buffer,
  columns: ReadonlyArray<number>,
  count: number,
  fields: ReadonlyArray<Field>,
): Omit<FrozenFile, keyof Provenance> => {
  const view = viewOf(body)
  const starts = new Uint32Array(count + 1)
  const hasNull = new Uint8Array(fields.length)
  let at = copyHeader.length
  for (let row = 0; row < count; row++) {
    starts[row] = at
    at += 2
    for (let index = 0; index < columns.length; index++) {
      const size = view.getInt32(at)
      if (size < 0) hasNull[columns[index]!] = 1
      at += size < 0 ? 4 : 4 + size
    }
  }
  starts[count] = at
  const shape = Uint8Array.from(fields, ({ usualForm }, column) => (columns.includes(column) ? usualForm : absent))
  return {
    fields,
    count,
    bytes: body,
    view,
    starts,
    shapes: [shape],
    shapeOfRow: new Uint32Array(count),
    deleteBy: [undefined],
    hasNull,
  }
}

/** A stored object as a file again. Where it must, it goes by way of text, so that the columns' types may have changed. */
export const readObject = Effect.fnUntraced(function* (
  body: Buffer,
  manifest: Manifest,
  encoder: RowEncoder,
  takeBuffer: () => Buffer,
): Effect.fn.Return<FrozenFile, LoadError> {
  const { offset, inputRows, rejects, unreadKeys, origins, cursor, keySets, keySetRuns } = manifest
  const indexOf = (name: string): number => encoder.fields.findIndex(({ column }) => column.name === name)
  const columns = manifest.columns.map(({ name }) => indexOf(name))
  if (columns.includes(-1)) {
    const { name } = manifest.columns[columns.indexOf(-1)]!
    const message = `A staged batch has column "${name}", which the table no longer has. Add it back, or load under a new id.`
    return yield* new LoadError({ reason: "InvalidTarget", message })
  }
  const provenance = { offset, inputRows, rejects, unreadKeys, origins, cursor }
  const isAsHeld =
    manifest.encoding === "pgcopy" &&
    keySets.length === 1 &&
    !manifest.deleteBy &&
    manifest.columns.every(({ codec }, at) => (codec ?? undefined) === encoder.fields[columns[at]!]!.codecName) &&
    columns.every((column, at) => at === 0 || column > columns[at - 1]!)
  if (isAsHeld) return { ...provenance, ...asItLies(body, columns, keySetRuns[1]!, encoder.fields) }
  const file = new OpenFile(encoder, offset, takeBuffer())
  const rows = manifest.encoding === "csv" ? readCsvData(body, columns.length) : readCopyData(body, manifest)
  const values: Array<unknown> = []
  const deleteBy = manifest.deleteBy?.map((names) => names?.map(indexOf))
  let nextPause = 0
  for (let run = 0; run < keySetRuns.length; run += 2) {
    const keySet = keySets[keySetRuns[run]!]!
    file.setDeleteBy(deleteBy?.[keySetRuns[run]!])
    for (let left = keySetRuns[run + 1]!; left > 0; left--) {
      const texts = rows.next().value as Array<string | null>
      for (const [index, column] of columns.entries()) if (keySet[index] === "1") values[column] = texts[index]
      file.addValues(values)
      if (file.size < nextPause) continue
      nextPause = file.size + 128 * 1024
      yield* Effect.yieldNow
    }
  }
  return { ...file.freeze(), ...provenance }
})
