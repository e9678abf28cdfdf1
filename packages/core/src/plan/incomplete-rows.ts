import { absent } from "../encode/fields.ts"
import type { FrozenFile } from "../file/frozen-file.ts"
import { deleteByOf, fieldAt } from "../file/frozen-file.ts"
import type { Target } from "../table/target.ts"

export interface IncompleteRow {
  readonly row: number
  readonly column: number
  readonly reason: string
}

/** Deletes that lack a value to find their rows by, and upserts that lack their version. */
export function* incompleteRows(file: FrozenFile, { version }: Target): Generator<IncompleteRow> {
  const doubtful = file.shapes.map((shape, index) =>
    (file.deleteBy[index] ?? (version === undefined ? [] : [version])).filter(
      (column) => shape[column] === absent || file.hasNull[column],
    ),
  )
  if (doubtful.every((columns) => columns.length === 0)) return
  for (let row = 0; row < file.count; row++) {
    const column = doubtful[file.shapeOfRow[row]!]!.find((each) => {
      const at = fieldAt(file, row, each)
      return at < 0 || file.view.getInt32(at) < 0
    })
    if (column === undefined) continue
    const reason = deleteByOf(file, row)
      ? "a delete needs a value in each column that it finds its rows by"
      : "the row has no version, so it can't be told from an older one"
    yield { row, column, reason }
  }
}
