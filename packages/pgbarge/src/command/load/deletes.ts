import type { DeleteWhen } from "@pgbarge/core"
import { findDeleteBy, type Target, unavailableTexts } from "@pgbarge/core/internal"
import { columnFor, type ReadOptions, type TargetColumn } from "@pgbarge/formats"
import type { LoadFlags } from "../usage/flags.ts"

/** How the readers and the loader are to tell a load's deletes. */
export interface Deletes {
  readonly reading: Pick<ReadOptions, "columns" | "required" | "passThrough">
  /** With the field under the name that the readers give it. */
  readonly when: DeleteWhen
}

/** `pgbarge delete` reads only the columns that pick the rows, and the version. */
export const onlyDeletes = (target: Target, columns: ReadonlyArray<TargetColumn>, flags: LoadFlags): Deletes => {
  const by = findDeleteBy(target, flags.by ?? [], () => {}).map((index) => target.columns[index]!.name)
  // A file with no header has its fields in this order.
  const names = [...(flags.by ?? target.keyNames), ...(flags.versionColumn === undefined ? [] : [flags.versionColumn])]
  const required = by.map((column) => ({ column, flag: flags.by ? "--by" : "a delete by the table's key" }))
  if (flags.versionColumn !== undefined) required.push({ column: flags.versionColumn, flag: "--version-column" })
  return { when: true, reading: { columns: names.map((name) => columns[target.columnIndexes.get(name)!]!), required } }
}

/** The field of --delete-when needn't be a column. */
export const someDeletes = (
  when: Exclude<DeleteWhen, true>,
  columns: ReadonlyArray<TargetColumn>,
  flags: LoadFlags,
): Deletes => {
  // --map may name a column that is still to be added.
  const nullFields = flags.addColumns ? Object.values(flags.map ?? {}) : undefined
  const known = columnFor(when.property, { columns, map: flags.map, exact: flags.exact, nullFields })
  const { name } = known ?? { name: when.property }
  return {
    when: { ...when, property: name },
    reading: {
      columns: known ? columns : [...columns, { name, type: "text" }],
      required: [{ column: name, flag: "--delete-when" }],
      passThrough: unavailableTexts,
    },
  }
}
