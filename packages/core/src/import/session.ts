import * as Effect from "effect/Effect"
import { SqlError } from "../errors.ts"
import type { LoadRecord } from "../ports/checkpoint-store.ts"
import type { SqlDriverService, SqlSession, SqlTransaction } from "../ports/sql-driver.ts"
import { literal } from "../sql/quote.ts"

// An import's transaction carries a name in `application_name`, by which others can find it on the server.

export const loadTag = ({ token }: LoadRecord): string => `pgbarge ${token} `
export const ownerTag = (load: LoadRecord): string => `${loadTag(load)}${load.owner} `
export const fileTag = (load: LoadRecord, sequence: number): string => `${ownerTag(load)}${sequence}.`

/** Settings that last for the transaction only, so that they are safe behind a pooler and in a user's pool. */
export const setupSql = (settings: { tag: string; timeZone: string; timeoutMs: number; endsIdle: boolean }): string => {
  const values = {
    application_name: settings.tag,
    TimeZone: settings.timeZone,
    DateStyle: "ISO, MDY",
    IntervalStyle: "postgres",
    // Our own deadline comes first and says more; this one is for when the client is gone.
    statement_timeout: `${Math.min(settings.timeoutMs * 2 + 5000, 2 ** 31 - 1)}`,
    idle_in_transaction_session_timeout: settings.endsIdle ? "2min" : "0",
  }
  return [
    ...Object.entries(values).map(([name, value]) => `SET LOCAL ${name} = ${literal(value)}`),
    // A deferred constraint would fail at COMMIT, with no way to tell for which row.
    "SET CONSTRAINTS ALL IMMEDIATE",
    // An object is deleted after its commit, so that commit must be on disk.
    "SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'",
  ].join("; ")
}

const tagged = (tag: string): string =>
  `pg_catalog.pg_stat_activity WHERE datname = current_database() AND starts_with(application_name, ${literal(tag)})`

/** Ends transactions that nobody will finish, and that would hold their row locks until the server noticed. */
export const endTransactions = (sql: SqlSession, tag: string): Effect.Effect<void> =>
  sql
    .query(`SELECT pg_terminate_backend(pid) FROM ${tagged(tag)} AND pid <> pg_backend_pid()`)
    .pipe(Effect.timeoutOption(5000), Effect.ignore)

export const isBlockingOthers = (transaction: SqlTransaction): Effect.Effect<boolean, SqlError> =>
  Effect.map(
    transaction.query(
      "SELECT 1 FROM pg_catalog.pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))",
    ),
    ({ count }) => count > 0,
  )

/**
 * Tells a slow statement from a dead connection: after a silence, it asks the server whether it is at work on the
 * transaction. `watch` wraps the transaction, and `alarm` fails once the answer has been no twice.
 */
export const stallWatch = (
  driver: SqlDriverService,
  tag: string,
  intervalMs: number,
): { watch(transaction: SqlTransaction): SqlTransaction; readonly alarm: Effect.Effect<never, SqlError> } => {
  let steps = 0
  function* counted(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
    for (const chunk of chunks) {
      steps++
      yield chunk
    }
  }
  const isAtWork = driver
    .query(`SELECT 1 FROM ${tagged(tag)} AND state NOT LIKE 'idle%' AND wait_event_type IS DISTINCT FROM 'Client'`)
    .pipe(
      Effect.map(({ count }) => count > 0),
      Effect.timeoutOrElse({ duration: intervalMs, orElse: () => Effect.succeed(true) }),
      Effect.orElseSucceed(() => true),
    )
  return {
    watch: (transaction) => ({
      query: (sql, parameters) => {
        steps++
        return transaction.query(sql, parameters)
      },
      copyIn: (sql, chunks) => transaction.copyIn(sql, counted(chunks)),
      afterCommit: (action) => transaction.afterCommit(action),
    }),
    alarm: Effect.gen(function* () {
      for (let silences = 0; silences < 2; ) {
        const before = steps
        yield* Effect.sleep(intervalMs)
        silences = steps === before && !(yield* isAtWork) && steps === before ? silences + 1 : 0
      }
      return yield* new SqlError({ code: "08006", message: "the connection to the database stopped answering" })
    }),
  }
}
