import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { Pass } from "../plan/pass.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { Dialect } from "../server/dialect.ts"
import type { SourceRows } from "../source/row-source.ts"
import type { Target } from "../table/target.ts"
import { locksOutWriters } from "./change-lock.ts"
import { deleteRows } from "./delete-rows.ts"
import { insertSql, ownTable } from "./insert-sql.ts"
import { separateRepeats } from "./repeats.ts"
import { isSetUpSql, staleGuardSql } from "./stale-routing.ts"
import { asStored, countStoredSql, isNoNewerSql, isSameSql, lookUpSql } from "./stored-rows.ts"
import type { Manner, Writer, Written } from "./writer.ts"

const allInserted = (count: number): Written => ({ written: count, same: 0, inserted: count })

const writePass = Effect.fnUntraced(function* (
  transaction: SqlTransaction,
  target: Target,
  dialect: Dialect,
  pass: Pass,
  { from, parameters }: SourceRows,
  { isPlain, leavesSame, sorts, countsInserts, keysAreExact }: Manner,
): Effect.fn.Return<Written, SqlError> {
  const run = (sql: string) => transaction.query(sql, parameters)
  const into = ownTable(target)
  const countOf = (sql: string) => Effect.map(run(sql), ({ rows }) => Number(rows[0]!.count))
  const countStored = (test: string) => countOf(countStoredSql(target, pass, into, from, test))
  const statement = insertSql({ target, pass, from, isPlain, sorts })
  const insert =
    dialect.needsReturning && !target.table.hasRules
      ? countOf(`WITH pgbarge_written AS (${statement} RETURNING 1) SELECT count(*) FROM pgbarge_written`)
      : Effect.map(run(statement), ({ count }) => count)
  if (pass.onlyChecks) {
    // They count as written, but for those that the stored row's version turns away.
    const stale = target.version === undefined ? 0 : yield* countStored(`NOT ${isNoNewerSql(target, pass, into)}`)
    return { written: pass.rows.length - stale, same: 0, inserted: yield* insert }
  }
  if (isPlain || target.onConflict !== "update" || !(leavesSame || countsInserts)) return allInserted(yield* insert)

  if (!dialect.correlates) {
    // Rows that are stored as they come can be counted, but not left out.
    const known = yield* countStored("true")
    const same = leavesSame ? yield* countStored(isSameSql(target, pass, into)) : 0
    return { written: (yield* insert) - same, same, inserted: pass.rows.length - known }
  }
  // Leaving out the second of two rows with one key would let the first one win.
  if (leavesSame && !keysAreExact && pass.rows.length > 1) {
    const values = target.key.map((index) => asStored(target.columns[index]!))
    yield* separateRepeats({ from, run }, values, target.keyIndex?.nullsAreEqual ?? false)
  }
  const isSame = lookUpSql(target, pass, into, leavesSame ? isSameSql(target, pass, into) : "false")
  const { rows } = yield* run(`WITH pgbarge_left AS (
      SELECT * FROM (SELECT s.*, ${isSame} AS pgbarge_same FROM ${from} OFFSET 0) AS s WHERE pgbarge_same IS NOT TRUE
    ), pgbarge_written AS (${insertSql({ target, pass, from: "pgbarge_left AS s", sorts })} RETURNING 1)
    SELECT (SELECT count(*) FROM pgbarge_written) AS written, count(*) AS others, count(pgbarge_same) AS known FROM pgbarge_left`)
  const [written, others, known] = ["written", "others", "known"].map((name) => Number(rows[0]![name]))
  return { written: written!, same: pass.rows.length - others!, inserted: Math.min(others! - known!, written!) }
})

export const oneTableWriter = (target: Target, dialect: Dialect): Writer => {
  const destinations = [ownTable(target)]
  return {
    target,
    destinations,
    goesAlone: locksOutWriters(dialect, target),
    scans: 1,
    guardSql: staleGuardSql(target, isSetUpSql(target)),
    write: (transaction, source, pass, manner) => {
      const direct = manner.mayCopy ? source.copyInto?.(target.table.sql, pass) : undefined
      if (direct) return Effect.map(direct, allInserted)
      return source.withRows(pass, (rows) => writePass(transaction, target, dialect, pass, rows, manner))
    },
    remove: (transaction, source, pass) =>
      source.withRows(pass, (rows) => deleteRows(transaction, target, destinations, pass, rows)),
  }
}
