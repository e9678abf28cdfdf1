import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { Table } from "./table.ts"

/** What the role may do to all of a load's tables. */
export interface Privileges {
  readonly role: string
  /** LOCK the main table, which privileges on some of its columns don't allow. */
  readonly canLock: boolean
  /** SELECT every column. */
  readonly canRead: boolean
  /** A sentence that names those of `wanted` that it lacks, if any. */
  lacking(wanted: ReadonlyArray<Privilege>): string | undefined
}

type Privilege = "SELECT" | "INSERT" | "UPDATE" | "DELETE"

export const readPrivileges = Effect.fnUntraced(function* (
  sql: SqlSession,
  tables: ReadonlyArray<Table>,
): Effect.fn.Return<Privileges, SqlError> {
  const tests = tables.flatMap(({ oid }, n) => [
    ...["SELECT", "INSERT", "UPDATE"].map(
      (name) => `has_any_column_privilege(${oid}::oid, '${name}') AS "${name}${n}"`,
    ),
    `has_table_privilege(${oid}::oid, 'DELETE') AS "DELETE${n}", has_table_privilege(${oid}::oid, 'SELECT') AS read${n}`,
  ])
  const { rows } = yield* sql.query(`SELECT current_user AS role, ${tests.join(", ")},
    has_table_privilege(${tables[0]!.oid}::oid, 'INSERT, DELETE') AS can_lock`)
  const row = rows[0]!
  return {
    role: row.role!,
    canLock: row.can_lock === "t",
    canRead: tables.every((_, n) => row[`read${n}`] === "t"),
    lacking: (wanted) =>
      tables.flatMap(({ label }, n) => {
        const missing = wanted.filter((name) => row[`${name}${n}`] !== "t").join(", ")
        return missing
          ? [`Role "${row.role}" lacks ${missing} on ${label}. Ask its owner to GRANT ${missing} on it.`]
          : []
      })[0],
  }
})
