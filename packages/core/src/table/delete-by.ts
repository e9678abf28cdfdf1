import { LoadError } from "../errors.ts"
import { isTable, noSuchColumn } from "./table.ts"
import type { Target } from "./target.ts"

const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidTarget", message })

/** The columns by which deletes find their rows, ascending. Throws where the load can't delete by them. */
export const findDeleteBy = (
  { table, tables, columnIndexes, keyNames, privileges }: Target,
  given: ReadonlyArray<string>,
  warn: (line: string) => void,
): Array<number> => {
  const names = given.length > 0 ? given : keyNames
  if (names.length === 0) {
    throw invalid(`${table.label} has no primary key to delete by. Name the columns that pick the rows (by, --by).`)
  }
  const unknown = names.find((name) => !columnIndexes.has(name))
  if (unknown !== undefined) throw invalid(`Rows can't be deleted by "${unknown}". ${noSuchColumn(table, unknown)}`)
  const lacking = privileges.lacking(["DELETE", "SELECT"])
  if (lacking) throw invalid(lacking)
  const columns = [...new Set(names.map((name) => columnIndexes.get(name)!))].sort((a, b) => a - b)
  const unindexed = tables.find(
    (each) => isTable(each) && !each.indexedColumns.some((name) => columns.includes(columnIndexes.get(name) ?? -1)),
  )
  if (unindexed) {
    warn(
      `No index of ${unindexed.label} starts with ${names.join(" or ")}, so deletes read the whole table. Create one.`,
    )
  }
  return columns
}
