import { SqlDriver, SqlError, type SqlTransaction } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"

/**
 * As much of Citus's catalog as a load reads. List a table in `pg_dist_partition` to call it distributed, and a name in
 * both `pg_dist_transaction` and `worker_prepared` for a commit that the worker has yet to finish.
 */
export const citusCatalog = `
  CREATE TABLE pg_dist_partition (logicalrelid regclass);
  CREATE TABLE pg_dist_transaction (groupid int DEFAULT 1, gid text);
  CREATE TABLE worker_prepared (gid text);
  CREATE VIEW pg_dist_node AS SELECT 1 AS groupid, text 'worker' AS nodename, 5432 AS nodeport;
  CREATE VIEW citus_lock_waits AS SELECT unnest(pg_blocking_pids(pid)) AS blocking_gpid FROM pg_locks WHERE NOT granted;
  CREATE FUNCTION citus_backend_gpid() RETURNS int LANGUAGE sql AS 'SELECT pg_backend_pid()';
  CREATE FUNCTION recover_prepared_transactions() RETURNS void LANGUAGE sql AS '';
  CREATE FUNCTION run_command_on_workers(text, OUT nodename text, OUT nodeport int, OUT success boolean, OUT result text)
    LANGUAGE sql AS $$ SELECT 'worker', 5432, true, string_agg(gid, ' ') FROM worker_prepared $$;`

/** Citus hands rows to its workers by COPY, and passes on only the words of a refusal. */
const withoutCode = (error: SqlError) =>
  /^2[23]/.test(error.code) ? new SqlError({ code: "XX000", message: error.message, detail: error.detail }) : error

const isCopyToTable = (sql: string) => !sql.includes("pg_temp")

const looksUp = /\(SELECT [^;]* AS f WHERE [^;]* LIMIT 1\)/
const noLookUps = new SqlError({ code: "0A000", message: "correlated subqueries are not supported" })

const wrap = (transaction: SqlTransaction): SqlTransaction => ({
  query: (sql, parameters) => {
    if (looksUp.test(sql)) return Effect.fail(noLookUps)
    const result = transaction.query<never>(sql, parameters)
    if (!/^INSERT INTO \S+ AS pgbarge_target/.test(sql) || /\bRETURNING\b/.test(sql)) return result
    // Its count is of the rows that were sent, not of those written.
    const miscounted = Effect.map(result, ({ rows }) => ({ rows, count: Number.NaN }))
    return /\bON CONFLICT\b/.test(sql) ? miscounted : Effect.mapError(miscounted, withoutCode)
  },
  copyIn: (sql, chunks) =>
    Effect.mapError(transaction.copyIn(sql, chunks), (error) => (isCopyToTable(sql) ? withoutCode(error) : error)),
  afterCommit: transaction.afterCommit,
})

/** Makes a real PostgreSQL fail as Citus 13 was seen to. */
export const citusStandIn = (real: Layer.Layer<SqlDriver, unknown>): Layer.Layer<SqlDriver, unknown> =>
  Layer.provide(
    Layer.effect(
      SqlDriver,
      Effect.map(Effect.service(SqlDriver), (driver) =>
        SqlDriver.of({
          connections: driver.connections,
          query: driver.query,
          transaction: (body, setup) => driver.transaction((transaction) => body(wrap(transaction)), setup),
        }),
      ),
    ),
    Layer.fresh(real),
  )
