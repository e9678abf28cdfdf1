import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { Dialect } from "./dialect.ts"
import { postgresDialect } from "./postgres.ts"
import { relytDialect } from "./relyt.ts"

export const dialects = { postgres: postgresDialect, relyt: relytDialect } as const

/** Relyt is known by its version text alone, so naming its strategy also serves where that doesn't say so. */
export const detectDialect = (sql: SqlSession, strategy?: string): Effect.Effect<Dialect, SqlError> =>
  strategy === "relyt"
    ? Effect.succeed(dialects.relyt)
    : Effect.map(sql.query<{ version: string }>("SELECT version() AS version"), ({ rows }) =>
        /relyt/i.test(rows[0]!.version) ? dialects.relyt : dialects.postgres,
      )
