import * as Effect from "effect/Effect"
import { ByteWriter } from "../encode/byte-writer.ts"
import { absent, binary, presentColumns } from "../encode/fields.ts"
import { copyData, unionOf } from "../file/copy-data.ts"
import { allRows, type FrozenFile, hasDeletes, namesOf } from "../file/frozen-file.ts"
import { csvData } from "./csv.ts"
import { checksumOf, type Encoding, type Manifest } from "./manifest.ts"

const keySetRuns = ({ shapeOfRow }: FrozenFile): Array<number> => {
  const runs: Array<number> = []
  for (let start = 0, end = 1; start < shapeOfRow.length; start = end++) {
    while (shapeOfRow[end] === shapeOfRow[start]) end++
    runs.push(shapeOfRow[start]!, end - start)
  }
  return runs
}

export interface ObjectData {
  readonly body: Buffer
  /** The whole buffer that `body` is the start of. */
  readonly buffer: Buffer
  readonly manifest: Manifest
}

/** A file as the bytes of its object, written into `buffer` or a larger one. `only` leaves out other columns. */
export const writeObject = Effect.fnUntraced(function* (
  file: FrozenFile,
  encoding: Encoding,
  buffer: Buffer,
  only?: ReadonlyArray<number>,
): Effect.fn.Return<ObjectData> {
  const layout = unionOf(file.shapes, file.fields.length).map((form, column) =>
    only?.includes(column) === false ? absent : form,
  )
  const columns = presentColumns(layout)
  const out = new ByteWriter(buffer, 0)
  for (const chunk of encoding === "csv" ? csvData(file, columns) : copyData(file, allRows(file), layout)) {
    out.append(chunk, 0, chunk.length)
    yield* Effect.yieldNow
  }
  const body = out.bytes.subarray(0, out.length)
  const { offset, inputRows, rejects, unreadKeys, origins, cursor } = file
  const deleteBy = hasDeletes(file) ? file.deleteBy.map((by) => (by ? namesOf(file.fields, by) : null)) : undefined
  const manifest: Manifest = {
    encoding,
    sha256: yield* checksumOf(body, { deleteBy }),
    deleteBy,
    columns: columns.map((column) => ({
      name: file.fields[column]!.column.name,
      codec: encoding === "pgcopy" && layout[column] === binary ? file.fields[column]!.codecName! : null,
    })),
    keySets: file.shapes.map((shape) => columns.map((column) => (shape[column] === absent ? "0" : "1")).join("")),
    keySetRuns: keySetRuns(file),
    offset,
    inputRows,
    rejects,
    unreadKeys,
    origins,
    cursor,
  }
  return { body, buffer: out.bytes, manifest }
})
