import { absent, type Shape, text } from "../encode/fields.ts"
import { unionOf } from "../file/copy-data.ts"
import type { FrozenFile } from "../file/frozen-file.ts"
import { isOrdinary } from "../table/table.ts"
import type { Target } from "../table/target.ts"

/** The columns of one statement. */
export interface Layout {
  readonly forms: Shape
  /** Columns that only some of the rows have. The others send NULL, and an update keeps the old value for them. */
  readonly padded: ReadonlySet<number>
  /** For a DELETE: the columns by which it finds its rows. */
  readonly deleteBy: ReadonlyArray<number> | undefined
}

/** Whether NULL can stand for "missing" in that column, which lets rows of many shapes share a statement. */
const canPad = (file: FrozenFile, target: Target, index: number): boolean => {
  const { tables } = target
  if (!target.defaultsToNull[index] || !tables.every(isOrdinary) || target.key.includes(index)) return false
  return target.onConflict !== "update" || (!file.hasNull[index] && tables.every((each) => !each.hasTriggers))
}

/**
 * The layout for each of the file's shapes; shapes that can share a statement get the same object.
 * A value that is text in a binary column is often a bad one, so its row is kept apart unless `mixForms` is set.
 */
export const layoutsOf = (file: FrozenFile, target: Target, mixForms: boolean): Array<Layout> => {
  const paddable = file.fields.map((_, column) => canPad(file, target, column))
  const nameOf = (shape: Shape, index: number): string =>
    file.fields
      .map(({ usualForm }, column) => {
        const form = shape[column]
        if (form === absent) return paddable[column] && !file.deleteBy[index] ? usualForm : absent
        return form === text && !mixForms ? text : usualForm
      })
      .join("") + (file.deleteBy[index] ?? "")
  const names = file.shapes.map(nameOf)
  const deletes = new Map(names.map((name, index) => [name, file.deleteBy[index]]))
  const members = new Map<string, Array<Shape>>()
  for (const [index, name] of names.entries()) {
    if (!members.has(name)) members.set(name, [])
    members.get(name)!.push(file.shapes[index]!)
  }
  const layouts = new Map<string, Layout>()
  for (const [name, shapes] of members) {
    const forms = unionOf(shapes, file.fields.length)
    const isPadded = (column: number): boolean => forms[column] !== absent && shapes.some((shape) => !shape[column])
    const deleteBy = deletes.get(name)
    layouts.set(name, { forms, padded: new Set([...forms.keys()].filter(isPadded)), deleteBy })
  }
  return names.map((name) => layouts.get(name)!)
}
