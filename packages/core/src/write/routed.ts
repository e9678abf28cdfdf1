import * as Effect from "effect/Effect"
import type { Fault, SqlError } from "../errors.ts"
import type { Pass } from "../plan/pass.ts"
import type { SqlSession, SqlTransaction } from "../ports/sql-driver.ts"
import type { Dialect } from "../server/dialect.ts"
import type { SourceRows } from "../source/row-source.ts"
import { nameIn, otherSide, type Routing, type Side } from "../table/routing.ts"
import type { Target } from "../table/target.ts"
import { deleteRows } from "./delete-rows.ts"
import type { Destination } from "./insert-sql.ts"
import { insertSql } from "./insert-sql.ts"
import { checkRouted } from "./routed/check-routed.ts"
import { importLockSql, routesAlone } from "./routed/locks.ts"
import { destinationOf, type Key, PassSql } from "./routed/pass-sql.ts"
import { hasChangedSql, isListedSql, listGroups, moveRowsSql } from "./routed/routing-sql.ts"
import { keyOf, otherKeysOf, refuseClashes, separateKeys, separateRivals } from "./routed/unique-across.ts"
import { staleGuardSql } from "./stale-routing.ts"
import { isNoNewerSql, isSameSql, lookUpSql } from "./stored-rows.ts"
import type { Manner, Writer, Written } from "./writer.ts"

/** A row goes to the table that has one of its keys, where the server settles the conflict; a new one goes by its group. */
const goesToAuxiliarySql = (sql: PassSql, keys: ReadonlyArray<Key>, listed: string): string => {
  const { main, auxiliary } = sql.routing
  const cases = keys.flatMap((key) =>
    [auxiliary, main].map(
      (side) =>
        `WHEN (SELECT 1 FROM ${side.table.sql} AS f WHERE ${sql.matches(side, key)}) IS NOT NULL THEN ${side === auxiliary}`,
    ),
  )
  return cases.length > 0 ? `CASE ${cases.join(" ")} ELSE ${listed} END` : listed
}

/** Writes a pass as if the two tables were one. */
const writeRouted = Effect.fnUntraced(function* (
  transaction: SqlTransaction,
  target: Target,
  dialect: Dialect,
  pass: Pass,
  { from, parameters }: SourceRows,
  { keysAreExact, leavesSame, countsInserts }: Manner,
): Effect.fn.Return<Written, SqlError> {
  const sql = new PassSql(target, pass)
  const { routing, named } = sql
  const { main, auxiliary } = routing
  const run = (statement: string) => transaction.query(statement, parameters)
  const passRun = { sql, from, run }
  const [key, otherKeys] = [keyOf(target), otherKeysOf(target)]
  const updatesBy = target.onConflict === "update" ? key : undefined
  const into = (side: Side): Destination => destinationOf(target, routing, side)
  const group = named.group.name
  const listed = isListedSql(routing, sql.stored(group))
  const isStray = isListedSql(routing, sql.column(main, group))

  // Where both tables have a key, a writer that ignores routing has put it in the main one since, so that row stands.
  const moveOutOf = (source: Side, where: string) => {
    const to = otherSide(routing, source)
    const names = target.keyNames.map((name) => nameIn(to, named, name))
    const onConflict = source === main ? "update" : "nothing"
    return Effect.forEach(moveRowsSql(dialect, { from: source, to, where, key: names, onConflict }), run)
  }

  if (pass.rows.length > 1) {
    if (key && !keysAreExact) yield* separateKeys(passRun, key)
    for (const other of otherKeys)
      yield* updatesBy ? separateRivals(passRun, updatesBy, other) : separateKeys(passRun, other)
  }
  if (named === auxiliary) {
    const groups = `SELECT ${sql.stored(group)} AS id FROM ${from}`
    const newlyListed = yield* listGroups(run, routing, groups)
    if (newlyListed > 0) yield* moveOutOf(main, `${sql.column(main, group)} IN (${groups}) AND ${isStray}`)
  }
  if (updatesBy) {
    const inPass = (side: Side, condition: string): string =>
      `EXISTS (SELECT 1 FROM ${from} WHERE ${sql.matches(side, updatesBy)} AND ${condition}
        AND ${isNoNewerSql(target, pass, into(side))})`
    // Moving the old row first keeps the columns that the new one doesn't give.
    yield* moveOutOf(main, inPass(main, sql.has(group) ? listed : isStray))
    if (sql.has(group)) yield* moveOutOf(auxiliary, inPass(auxiliary, `NOT ${listed}`))
  }

  const isInPlace = updatesBy && sql.has(group) && otherKeys.length === 0 && target.version === undefined
  const goesToAuxiliary = goesToAuxiliarySql(sql, isInPlace ? [] : [...(key ? [key] : []), ...otherKeys], listed)
  const isSameIn = (side: Side): string =>
    lookUpSql(target, pass, into(side), leavesSame ? isSameSql(target, pass, into(side)) : "false")
  const [found] =
    updatesBy && (leavesSame || countsInserts)
      ? (yield* run(`SELECT count(same) AS known, count(NULLIF(same, false)) AS same
          FROM (SELECT COALESCE(${isSameIn(main)}, ${isSameIn(auxiliary)}) AS same FROM ${from} OFFSET 0) AS found`))
          .rows
      : []
  const insert = (side: Side, where: string) => {
    const differs = leavesSame ? ` AND ${isSameIn(side)} IS NOT TRUE` : ""
    return run(insertSql({ target, pass, into: into(side), from: `${from} WHERE ${where}${differs}` }))
  }
  const intoAuxiliary = yield* insert(auxiliary, goesToAuxiliary)
  const intoMain = yield* insert(main, `NOT ${goesToAuxiliary}`)
  if (updatesBy) for (const other of otherKeys) yield* refuseClashes(passRun, updatesBy, other)
  const written = intoAuxiliary.count + intoMain.count
  return {
    written,
    same: Number(found?.same ?? 0),
    inserted: Math.min(pass.rows.length - Number(found?.known ?? 0), written),
  }
})

export const routedWriter = (
  sql: SqlSession,
  target: Target,
  routing: Routing,
  dialect: Dialect,
): Effect.Effect<Writer, Fault> => {
  const destinations = [routing.main, routing.auxiliary].map((side) => destinationOf(target, routing, side))
  return Effect.as(checkRouted(sql, target, routing), {
    target,
    destinations,
    goesAlone: routesAlone(target),
    scans: 4,
    guardSql: [importLockSql(target, routing, dialect), ...staleGuardSql(target, hasChangedSql(routing))],
    write: (transaction, source, pass, manner) =>
      source.withRows(pass, (rows) => writeRouted(transaction, target, dialect, pass, rows, manner)),
    // No group can move while the guard's lock is held, so no row slips between the two statements.
    remove: (transaction, source, pass) =>
      source.withRows(pass, (rows) => deleteRows(transaction, target, destinations, pass, rows)),
  })
}
