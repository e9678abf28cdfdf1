import * as Effect from "effect/Effect"
import { SqlError } from "../errors.ts"
import type { SqlSession, SqlTransaction } from "../ports/sql-driver.ts"
import { literal } from "../sql/quote.ts"
import type { Dialect } from "./dialect.ts"
import { postgresDialect, watchedTransaction } from "./postgres.ts"
import { reworded, translating } from "./translate-errors.ts"

/** What libpq, on the coordinator, says of a connection that broke. It has no SQLSTATE, so Citus gives it XX000. */
const brokenConnection =
  /^(SSL (SYSCALL|error|connection)|server closed|could not (send|receive) data|no connection to|connection not open|terminating connection|failure on connection)/

const hasLostWorker = ({ code, routine = "", message }: SqlError): boolean =>
  (code === "58030" && routine.includes("Copy")) || (code === "XX000" && brokenConnection.test(message))

const withTrueCode = <E>(error: E): E | SqlError =>
  error instanceof SqlError && hasLostWorker(error) ? reworded(error, { code: "08006" }) : error

const halfCommittedSql = `
  SELECT t.gid, w.success, has_function_privilege('recover_prepared_transactions()', 'EXECUTE') AS may_recover
  FROM run_command_on_workers('SELECT string_agg(gid, '' '') FROM pg_prepared_xacts') AS w
  JOIN pg_dist_node n USING (nodename, nodeport) JOIN pg_dist_transaction t USING (groupid)
  WHERE NOT w.success OR t.gid = ANY (string_to_array(w.result, ' '))`

/**
 * A worker that fails in the second phase of a commit keeps its part hidden until Citus recovers it, about once a
 * minute, and the client is told nothing. A delete that ran before then would miss those rows.
 */
const awaitEarlierCommits = Effect.fnUntraced(function* (sql: SqlSession): Effect.fn.Return<void, SqlError> {
  const { rows: found } = yield* sql.query(halfCommittedSql)
  if (found.length === 0) return
  if (found[0]!.may_recover === "t") yield* sql.query("SELECT recover_prepared_transactions()")
  // Most are other sessions' commits, which are just ending.
  yield* Effect.sleep(100)
  const gids = new Set(found.map(({ gid }) => gid))
  const left = (yield* sql.query(halfCommittedSql)).rows.find(({ gid }) => gids.has(gid))
  if (!left) return
  const message = left.success === "t" ? "a worker has yet to finish an earlier commit" : "a worker can't be reached"
  return yield* new SqlError({ code: "08006", message })
})

/** While it is "local", a SET must come alone: the workers would be sent, and would run, the whole script. */
const propagate = (which: "local" | "none"): string =>
  `SELECT set_config('citus.propagate_set_commands', '${which}', true)`

const setPoolSize = (size: string): string => `SET LOCAL citus.max_adaptive_executor_pool_size TO ${size}`

/** For a COPY, Citus would open up to 16 connections to each worker, anew in each transaction. It keeps one. */
const copyingOverKept = (inner: SqlTransaction): SqlTransaction => ({
  ...inner,
  copyIn: (sql, chunks) =>
    sql.startsWith("COPY pg_temp.")
      ? inner.copyIn(sql, chunks)
      : inner.query(setPoolSize("1")).pipe(
          Effect.andThen(inner.copyIn(sql, chunks)),
          Effect.tap(() => inner.query(setPoolSize("DEFAULT"))),
        ),
})

// The coordinator's wait for a worker has the same name as its wait for us.
const transaction = watchedTransaction(
  "wait_event_type IS DISTINCT FROM 'Client' OR query NOT LIKE 'COPY %'",
  propagate("none"),
)

/** For a table whose rows are on the workers. The checkpoint stays on the coordinator, and commits with them. */
export const citusDialect: Dialect = {
  ...postgresDialect,
  title: "Citus",
  correlates: false,
  lookUps: false,
  needsReturning: true,
  showsCommitsAtOnce: false,

  transaction: (driver, settings, body) =>
    Effect.andThen(
      awaitEarlierCommits(driver),
      transaction(driver, settings, (inner) => {
        const translated = translating(copyingOverKept(inner), withTrueCode)
        // A CHECK or a generated column is worked out on the worker.
        const setZone = [propagate("local"), `SET LOCAL TimeZone = ${literal(settings.timeZone)}`, propagate("none")]
        return Effect.flatMap(
          Effect.forEach(setZone, (sql) => translated.query(sql)),
          () => body(translated),
        )
      }),
    ).pipe(Effect.mapError(withTrueCode)),

  isBlockingOthers: (transaction) =>
    Effect.map(
      transaction.query("SELECT 1 FROM citus_lock_waits WHERE blocking_gpid = citus_backend_gpid()"),
      ({ count }) => count > 0,
    ),
}

/** Whether rows for that table, which may be yet to create, can end on a worker. It takes Citus 11 or later. */
export const mayBeDistributed = Effect.fnUntraced(function* <E>(
  sql: SqlSession,
  findTable: Effect.Effect<{ readonly oid: string; readonly kind: string } | undefined, E>,
): Effect.fn.Return<boolean, E | SqlError> {
  if ((yield* sql.query("SELECT 1 FROM pg_catalog.pg_proc WHERE proname = 'citus_backend_gpid'")).count === 0)
    return false
  const table = yield* findTable
  if (!table || table.kind === "v") return true
  return (yield* sql.query(`SELECT 1 FROM pg_dist_partition WHERE logicalrelid = ${table.oid}::oid`)).count > 0
})
