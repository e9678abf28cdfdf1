import { type FrozenFile, hasDeletes } from "../file/frozen-file.ts"
import type { Dialect } from "../server/dialect.ts"
import { isTable } from "../table/table.ts"
import type { Target } from "../table/target.ts"

/** Whether each of the load's imports locks out the table's other writers. */
export const locksOutWriters = ({ changeLock }: Dialect, { onConflict }: Target): boolean =>
  changeLock === "EXCLUSIVE" && onConflict === "update"

/** Takes first the lock that the file's upserts or deletes would take later. The auxiliary table's comes first, as ever. */
export const changeLockSql = (dialect: Dialect, target: Target, file: FrozenFile): Array<string> => {
  const needsIt = locksOutWriters(dialect, target) || (dialect.changeLock === "EXCLUSIVE" && hasDeletes(file))
  const tables = target.tables.filter(isTable).toReversed()
  return needsIt ? tables.map(({ sql }) => `LOCK TABLE ${sql} IN ${dialect.changeLock} MODE`) : []
}
