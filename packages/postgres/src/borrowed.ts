import { addressOf, borrow, cancelEndpoint, connectFault, makePooledDriver, onReadOnly } from "@pgbarge/connection"
import { type ConnectionSettings, LoadError, makeSqlDriver, type SqlDriverService, SqlError } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { callsOf, unwrap } from "./calls.ts"
import { logInWith } from "./log-in.ts"
import { hostOf, type Options, optionsOf, type PostgresSql, type Statements } from "./sql.ts"

const endOwnSession = "SELECT pg_catalog.pg_terminate_backend(pg_catalog.pg_backend_pid())"

const reserving = (sql: PostgresSql): SqlDriverService => {
  const options = optionsOf(sql)
  // The library doesn't say which host a connection is on. The others ignore a key that isn't theirs.
  const hosts = options.path ? [hostOf(options)] : options.host
  const endpoints = hosts.map((host, at) => cancelEndpoint(host, options.port[at] ?? options.port[0]!, options.ssl))
  return makeSqlDriver({
    connections: options.max,
    connect: async () => {
      const reserved = await sql.reserve().catch((cause: { code?: string }) => {
        if (cause.code !== "CONNECTION_ENDED") throw connectFault(unwrap(cause), addressOf(endpoints[0]!))
        throw new SqlError({ code: "55000", message: "The postgres.js instance has been ended" })
      })
      let isReadOnly = false
      const calls = onReadOnly(callsOf(reserved as unknown as Statements, endpoints, false), () => {
        isReadOnly = true
      })
      const release = (): void => reserved.release()
      // The library can't close one connection, and would hand this one out for as long as it lasts.
      return borrow(calls, () => (isReadOnly ? void calls.query(endOwnSession, []).then(release, release) : release()))
    },
  })
}

/**
 * A reserved connection of version 3 isn't safe: once lost it crashes the process or reconnects outside its
 * transaction, and a reservation can wait for ever. So we connect beside such an instance, with its settings.
 */
const beside = (options: Options): Effect.Effect<SqlDriverService, LoadError, Scope.Scope> => {
  if (options.socket || options.host.length > 1) {
    const message = "A postgres.js instance with several hosts or a custom socket needs postgres.js 4.3. Upgrade it."
    return Effect.fail(new LoadError({ reason: "InvalidOption", message }))
  }
  const settings: ConnectionSettings = {
    host: hostOf(options),
    port: options.port[0],
    user: options.user,
    password: options.pass,
    database: options.database,
    ssl: (options.ssl === "true" || options.ssl || false) as ConnectionSettings["ssl"],
    connections: Number(options.max),
  }
  // The instance went where it did without these two.
  const env = { ...process.env, PGHOSTADDR: undefined, PGSERVICE: undefined }
  return makePooledDriver(settings, logInWith(options.connection), env)
}

/** Early releases of version 4 can't turn the user's transforms off for a query. A query runs only once awaited. */
const canLend = (sql: PostgresSql): boolean => "transform" in (sql as unknown as Statements).unsafe("")

export const borrowedDriver = (sql: PostgresSql): Effect.Effect<SqlDriverService, LoadError, Scope.Scope> =>
  Effect.suspend(() => {
    if (typeof sql?.reserve !== "function") {
      const message = "`sql` must be what postgres() returns, not a transaction or a reserved connection."
      return Effect.fail(new LoadError({ reason: "InvalidOption", message }))
    }
    return canLend(sql) ? Effect.succeed(reserving(sql)) : beside(optionsOf(sql))
  })
