import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import { insertSql } from "../import/insert-sql.ts"
import type { Pass } from "../import/plan.ts"
import type { SourceRows } from "../import/row-source.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { Dialect } from "../sql/dialect.ts"
import type { Target } from "../table/target.ts"
import { type Key, PassSql } from "./pass-sql.ts"
import { nameIn, otherSide, type Routing, type Side } from "./routing.ts"
import { isListedSql, listGroups, lockSql, moveRowsSql } from "./routing-sql.ts"
import { keyOf, otherKeysOf, refuseClashes, separateRepeats, separateRivals } from "./unique-across.ts"

/** No index spans both tables, so only a lock keeps two imports from putting one new key in each. */
export const routesAlone = (target: Target): boolean =>
  target.routing !== undefined &&
  (target.keyNames.length > 0 || target.table === target.routing.auxiliary.table || otherKeysOf(target).length > 0)

/** The lock that a routed import holds from its start. */
export const importLockSql = (target: Target, routing: Routing, dialect: Dialect): string => {
  if (!routesAlone(target)) return lockSql(routing, "shared")
  const movesInTwoSteps = !dialect.modifyingCtes && target.onConflict === "update"
  return lockSql(routing, movesInTwoSteps || target.table === routing.auxiliary.table ? "exclusive" : "alone")
}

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

/** Writes a pass as if the two tables were one, and gives the number of rows written. */
export const writeRouted = Effect.fnUntraced(function* (
  transaction: SqlTransaction,
  { target, dialect }: { readonly target: Target; readonly dialect: Dialect },
  pass: Pass,
  { from, parameters }: SourceRows,
  keysAreDistinct: boolean,
): Effect.fn.Return<number, SqlError> {
  const sql = new PassSql(target, pass)
  const { routing, named } = sql
  const { main, auxiliary } = routing
  const run = (statement: string) => transaction.query(statement, parameters)
  const passRun = { sql, from, run }
  const [key, otherKeys] = [keyOf(target), otherKeysOf(target)]
  const updatesBy = target.onConflict === "update" ? key : undefined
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
    if (key && !keysAreDistinct) yield* separateRepeats(passRun, key)
    for (const other of otherKeys)
      yield* updatesBy ? separateRivals(passRun, updatesBy, other) : separateRepeats(passRun, other)
  }
  if (named === auxiliary) {
    const groups = `SELECT ${sql.stored(group)} AS id FROM ${from}`
    const newlyListed = yield* listGroups(run, routing, groups)
    if (newlyListed > 0) yield* moveOutOf(main, `${sql.column(main, group)} IN (${groups}) AND ${isStray}`)
  }
  if (updatesBy) {
    const inPass = (side: Side, condition: string): string =>
      `EXISTS (SELECT 1 FROM ${from} WHERE ${sql.matches(side, updatesBy)} AND ${condition})`
    // Moving the old row first keeps the columns that the new one doesn't give.
    yield* moveOutOf(main, inPass(main, sql.has(group) ? listed : isStray))
    if (sql.has(group)) yield* moveOutOf(auxiliary, inPass(auxiliary, `NOT ${listed}`))
  }

  const isInPlace = updatesBy && sql.has(group) && otherKeys.length === 0
  const goesToAuxiliary = goesToAuxiliarySql(sql, isInPlace ? [] : [...(key ? [key] : []), ...otherKeys], listed)
  const insert = (side: Side, where: string) => run(insertSql({ target, pass, side, from: `${from} WHERE ${where}` }))
  const intoAuxiliary = yield* insert(auxiliary, goesToAuxiliary)
  const intoMain = yield* insert(main, `NOT ${goesToAuxiliary}`)
  if (updatesBy) for (const other of otherKeys) yield* refuseClashes(passRun, updatesBy, other)
  return intoAuxiliary.count + intoMain.count
})
