import { type Extensions, PGlite } from "@electric-sql/pglite"
import { LoadError, makeSqlDriver, SqlDriver, type SqlDriverService } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { type MemoryPglite, pgliteConnector } from "./pglite-connector.ts"

export interface DatabaseOptions {
  /** SQL to run first, such as CREATE TABLE statements. */
  readonly schema?: string | undefined
  /** PGlite extensions, such as `{ vector }`. `schema` still has to CREATE EXTENSION. */
  readonly extensions?: Extensions | undefined
  /** Your own PGlite, which is never closed for you. */
  readonly pglite?: MemoryPglite | undefined
}

export interface OpenDatabase {
  readonly pglite: MemoryPglite
  readonly driver: SqlDriverService
  close(): Promise<void>
}

export const openDatabase = async ({ schema, extensions, pglite: given }: DatabaseOptions): Promise<OpenDatabase> => {
  if (given && extensions) {
    const message = "Extensions can't be added to a running PGlite. Pass them to its constructor instead."
    throw new LoadError({ reason: "InvalidOption", message })
  }
  const own = given ? undefined : await PGlite.create({ extensions })
  const pglite = given ?? own!
  const close = async (): Promise<void> => {
    if (own && !own.closed) await own.close()
  }
  try {
    if (schema) await pglite.exec(schema)
  } catch (cause) {
    await close()
    throw new LoadError({ reason: "InvalidOption", message: `The schema's SQL failed: ${messageOf(cause)}` })
  }
  return { pglite, driver: makeSqlDriver(pgliteConnector(pglite)), close }
}

/** PostgreSQL in this process, by PGlite. It has one connection, and a running statement can't be cancelled. */
export const makeDatabase = (
  options: DatabaseOptions = {},
): Effect.Effect<SqlDriverService, LoadError, Scope.Scope> => {
  const open = Effect.tryPromise({
    try: () => openDatabase(options),
    catch: (cause) =>
      cause instanceof LoadError
        ? cause
        : new LoadError({ reason: "Database", message: `PGlite didn't start: ${messageOf(cause)}`, cause }),
  })
  return Effect.map(
    Effect.acquireRelease(open, ({ close }) => Effect.promise(close)),
    ({ driver }) => driver,
  )
}

export const databaseLayer = (options?: DatabaseOptions): Layer.Layer<SqlDriver, LoadError> =>
  Layer.effect(SqlDriver, makeDatabase(options))
