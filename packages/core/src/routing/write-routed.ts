import * as Effect from "effect/Effect"
import { absent } from "../encode/fields.ts"
import { SqlError } from "../errors.ts"
import { insertSql } from "../import/insert-sql.ts"
import type { Pass } from "../import/plan.ts"
import type { SourceRows } from "../import/row-source.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { Dialect } from "../sql/dialect.ts"
import { identifier } from "../sql/quote.ts"
import type { Target } from "../table/target.ts"
import { nameIn, type Routing, type Side, sideOf } from "./routing.ts"
import { isListedSql, listGroupsSql, lockSql, moveRowsSql } from "./routing-sql.ts"

/** The lock that a routed import holds from its start. */
export const importLockSql = (target: Target, routing: Routing, dialect: Dialect): string => {
  if (target.table === routing.auxiliary.table) return lockSql(routing, "exclusive")
  if (target.keyNames.length === 0) return lockSql(routing, "shared")
  // No index spans both tables, so only a lock keeps two imports from putting one new key in each.
  return lockSql(routing, dialect.modifyingCtes || target.onConflict !== "update" ? "alone" : "exclusive")
}

export const routesAlone = ({ routing, table, keyNames }: Target): boolean =>
  routing !== undefined && (keyNames.length > 0 || table === routing.auxiliary.table)

/** Writes a pass as if the two tables were one, and gives the number of rows written. */
export const writeRouted = Effect.fnUntraced(function* (
  transaction: SqlTransaction,
  { target, dialect }: { readonly target: Target; readonly dialect: Dialect },
  pass: Pass,
  { from, parameters }: SourceRows,
  keysAreDistinct: boolean,
): Effect.fn.Return<number, SqlError> {
  const routing = target.routing!
  const { main, auxiliary } = routing
  const named = sideOf(routing, target.table)
  const run = (sql: string) => transaction.query(sql, parameters)
  const has = (name: string): boolean =>
    pass.layout.forms[target.columns.findIndex((column) => column.name === name)] !== absent
  /** The value as the table would store it: what the row gives, or else a default that is the same each time. */
  const stored = (name: string): string => {
    const column = main.table.columns.find((each) => each.name === nameIn(main, named, name))!
    const value = has(name) ? `s.${identifier(name)}` : column.sequence ? "NULL" : (column.default ?? "NULL")
    return `CAST(${value} AS ${column.type.isDomain && !has(name) ? column.type.sql : column.declaredType})`
  }
  const keyIn = (side: Side): Array<string> => target.keyNames.map((name) => nameIn(side, named, name))
  const sameKey = (side: Side): string =>
    target.keyNames.map((name, part) => `f.${identifier(keyIn(side)[part]!)} = ${stored(name)}`).join(" AND ")
  const move = Effect.fnUntraced(function* (source: Side, to: Side, where: string) {
    for (const sql of moveRowsSql(dialect, { from: source, to, where, key: keyIn(to), onConflict: "update" }))
      yield* run(sql)
  })
  const isKeyed = target.keyNames.length > 0
  const listed = isListedSql(routing, stored(named.group.name))
  const groupInMain = `f.${identifier(main.group.name)}`

  if (isKeyed && !keysAreDistinct && pass.rows.length > 1) {
    const parts = target.keyNames.map(stored).map((value, part) => `${value} AS k${part}`)
    const names = parts.map((_, part) => `k${part}`)
    const { count } = yield* run(`SELECT 1 FROM (SELECT ${parts} FROM ${from}) AS k
      WHERE ${names.map((name) => `${name} IS NOT NULL`).join(" AND ")} GROUP BY ${names} HAVING count(*) > 1 LIMIT 1`)
    if (count > 0) return yield* new SqlError({ code: "21000", message: "a key comes twice in one statement" })
  }
  if (named === auxiliary) {
    const groups = `SELECT ${stored(named.group.name)} AS id FROM ${from}`
    const { count: newlyListed } = yield* run(listGroupsSql(routing, groups))
    if (newlyListed > 0) yield* move(main, auxiliary, `${groupInMain} IN (${groups})`)
  }

  let goesToAuxiliary = listed
  if (isKeyed) {
    const inPass = (side: Side, condition: string): string =>
      `EXISTS (SELECT 1 FROM ${from} WHERE ${sameKey(side)} AND ${condition})`
    if (target.onConflict === "update" && has(named.group.name)) {
      yield* move(main, auxiliary, inPass(main, listed))
      yield* move(auxiliary, main, inPass(auxiliary, `NOT ${listed}`))
    } else {
      // Another writer may have left a listed group's row in the main table, where a later sweep would find it stale.
      if (target.onConflict === "update") yield* move(main, auxiliary, inPass(main, isListedSql(routing, groupInMain)))
      // The group doesn't change, so a key that exists goes to the table that has it.
      const existsIn = (side: Side): string =>
        `(SELECT 1 FROM ${side.table.sql} AS f WHERE ${sameKey(side)}) IS NOT NULL`
      goesToAuxiliary = `(${existsIn(auxiliary)} OR ${listed} AND NOT ${existsIn(main)})`
    }
  }
  const insert = (side: Side, where: string) => run(insertSql({ target, pass, side, from: `${from} WHERE ${where}` }))
  const intoAuxiliary = yield* insert(auxiliary, goesToAuxiliary)
  const intoMain = yield* insert(main, `NOT ${goesToAuxiliary}`)
  return intoAuxiliary.count + intoMain.count
})
