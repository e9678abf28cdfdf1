import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"

/** What a kind of server is known to have. */
export interface Dialect {
  readonly name: "postgres" | "relyt"
  readonly savepoints: boolean
  /** `COPY … FROM STDIN` and temporary tables. */
  readonly clientCopy: boolean
  readonly modifyingCtes: boolean
  /** `SET LOCAL`, `pg_stat_activity`, `pg_blocking_pids` and `pg_terminate_backend`. */
  readonly sessionControl: boolean
  /** Whether an INSERT takes rows in the order of its source. A distributed server doesn't promise that. */
  readonly keepsOrder: boolean
  /** What follows the column list of a small bookkeeping table. */
  readonly smallTable: string
}

const dialect = (name: Dialect["name"], isPostgres: boolean, smallTable: string): Dialect => ({
  name,
  savepoints: isPostgres,
  clientCopy: isPostgres,
  modifyingCtes: isPostgres,
  sessionControl: isPostgres,
  keepsOrder: isPostgres,
  smallTable,
})

export const dialects = {
  postgres: dialect("postgres", true, ""),
  relyt: dialect("relyt", false, " USING heap DISTRIBUTED NONE"),
} as const

export const detectDialect = (sql: SqlSession): Effect.Effect<Dialect, SqlError> =>
  Effect.map(sql.query<{ version: string }>("SELECT version() AS version"), ({ rows }) =>
    /relyt/i.test(rows[0]!.version) ? dialects.relyt : dialects.postgres,
  )
