import { makePooledDriver } from "@pgbarge/connection"
import { type ConnectionSettings, type LoadError, SqlDriver, type SqlDriverService } from "@pgbarge/core"
import type * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { borrowedDriver } from "./borrowed.ts"
import { logInWith } from "./log-in.ts"
import type { PostgresSql } from "./sql.ts"

export type { ConnectionSettings, PostgresSql }

/**
 * A URL, settings, or your own `sql`, which is never ended for you. An `sql` of postgres.js 3 or 4.0 lends only its settings:
 * up to `max` connections are opened beside its own.
 */
export type PostgresSource = string | ConnectionSettings | { readonly sql: PostgresSql }

/** With no source, the `PG*` variables say where the database is. */
export const make = (source?: PostgresSource): Effect.Effect<SqlDriverService, LoadError, Scope.Scope> =>
  typeof source === "object" && "sql" in source ? borrowedDriver(source.sql) : makePooledDriver(source, logInWith())

export const layer = (source?: PostgresSource): Layer.Layer<SqlDriver, LoadError> =>
  Layer.effect(SqlDriver, make(source))
