import * as Effect from "effect/Effect"
import { literal } from "../sql/quote.ts"
import type { Dialect, TransactionSettings } from "./dialect.ts"
import { stallWatch } from "./stall-watch.ts"
import { timeZoneProblem } from "./time-zone.ts"

/** PostgreSQL 17's limit would end the session in the same file at every try. Older servers have no such setting. */
export const liftTransactionTimeout =
  "SELECT set_config('transaction_timeout', '0', true) WHERE current_setting('transaction_timeout', true) <> '0'"

/** Settings that last for the transaction only, so that they are safe behind a pooler and in a user's pool. */
const setupSql = (settings: TransactionSettings): string => {
  const values = {
    application_name: settings.tag,
    TimeZone: settings.timeZone,
    DateStyle: "ISO, MDY",
    IntervalStyle: "postgres",
    // Each statement runs once, so compiling it costs more than it saves.
    jit: "off",
    // Nobody reads notices.
    client_min_messages: "warning",
    // Our own deadline comes first and says more; this one is for when the client is gone.
    statement_timeout: `${Math.min(settings.timeoutMs * 2 + 5000, 2 ** 31 - 1)}`,
    idle_in_transaction_session_timeout: "2min",
  }
  return [
    ...Object.entries(values).map(([name, value]) => `SET LOCAL ${name} = ${literal(value)}`),
    liftTransactionTimeout,
    // A deferred constraint would fail at COMMIT, with no way to tell for which row.
    "SET CONSTRAINTS ALL IMMEDIATE",
    // An object is deleted after its commit, so that commit must be on disk.
    "SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'",
  ].join("; ")
}

const tagged = (tag: string): string =>
  `pg_catalog.pg_stat_activity WHERE datname = current_database() AND starts_with(application_name, ${literal(tag)})`

/** `isAtWork` tells from a row of `pg_stat_activity` that its statement isn't waiting for us. `first` precedes the settings. */
export const watchedTransaction =
  (isAtWork: string, ...first: ReadonlyArray<string>): Dialect["transaction"] =>
  (driver, settings, body) => {
    const setup = [...first, setupSql(settings), ...settings.guards].join("; ")
    if (driver.connections < 2) return driver.transaction(body, setup)
    const atWork = `${tagged(settings.tag)} AND state NOT LIKE 'idle%' AND (${isAtWork})`
    const { watch, alarm } = stallWatch(driver, atWork, settings.stallCheckMs)
    return Effect.raceFirst(
      driver.transaction((transaction) => body(watch(transaction)), setup),
      alarm,
    )
  }

export const postgresDialect: Dialect = {
  title: "PostgreSQL",
  strategies: ["copy", "file_fdw", "aws_s3"],
  savepoints: true,
  clientCopy: true,
  modifyingCtes: true,
  correlates: true,
  lookUps: true,
  needsReturning: false,
  analyzes: true,
  localSettings: true,
  procedural: true,
  indexes: true,
  keepsOrder: true,
  showsCommitsAtOnce: true,
  smallTable: "",
  undistributed: "",
  changeLock: "ROW EXCLUSIVE",
  longestText: Number.POSITIVE_INFINITY,

  transaction: watchedTransaction("wait_event_type IS DISTINCT FROM 'Client'"),

  endTransactions: (sql, tag) =>
    sql
      .query(`SELECT pg_terminate_backend(pid) FROM ${tagged(tag)} AND pid <> pg_backend_pid()`)
      .pipe(Effect.timeoutOption(5000), Effect.ignore),

  isBlockingOthers: (transaction) =>
    Effect.map(
      transaction.query(
        "SELECT 1 FROM pg_catalog.pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))",
      ),
      ({ count }) => count > 0,
    ),

  timeZoneProblem,
}
