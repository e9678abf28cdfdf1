import { makePooledDriver } from "@pgbarge/connection"
import { type ConnectionSettings, LoadError, makeSqlDriver, SqlDriver, type SqlDriverService } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { clientConnector, poolConnector } from "./borrowed.ts"
import type { PgClient, PgPool } from "./client.ts"
import { logIn } from "./log-in.ts"

export type { ConnectionSettings, PgClient, PgPool }

/** A URL, settings, or your own pool or connected client, which is never closed for you. */
export type PgSource = string | ConnectionSettings | { readonly pool: PgPool } | { readonly client: PgClient }

/** With no source, the `PG*` variables say where the database is. */
export const make = (source?: PgSource): Effect.Effect<SqlDriverService, LoadError, Scope.Scope> => {
  if (typeof source !== "object" || !("pool" in source || "client" in source)) {
    return makePooledDriver(source, logIn)
  }
  const emitter = "pool" in source ? source.pool : source.client
  if (typeof emitter?.on !== "function") {
    return Effect.fail(
      new LoadError({ reason: "InvalidOption", message: "`pool` must be a pg.Pool, and `client` a pg.Client." }),
    )
  }
  // Unheard, the loss of a connection that a load left idle would end the process.
  const ignore = (): void => {}
  return Effect.acquireRelease(
    Effect.sync(() => {
      emitter.on("error", ignore)
      return makeSqlDriver("pool" in source ? poolConnector(source.pool) : clientConnector(source.client))
    }),
    () => Effect.sync(() => emitter.removeListener("error", ignore)),
  )
}

export const layer = (source?: PgSource): Layer.Layer<SqlDriver, LoadError> => Layer.effect(SqlDriver, make(source))
