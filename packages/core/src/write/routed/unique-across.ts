import * as Effect from "effect/Effect"
import { SqlError } from "../../errors.ts"
import type { SqlResult } from "../../ports/sql-driver.ts"
import { otherSide, sharedIndexes, sideOf } from "../../table/routing.ts"
import type { Target } from "../../table/target.ts"
import { separate, separateRepeats } from "../repeats.ts"
import type { Key, PassSql } from "./pass-sql.ts"

// No index spans both tables, so what one would refuse is looked for here.

export interface PassRun {
  readonly sql: PassSql
  /** What follows FROM. It names the rows `s`. */
  readonly from: string
  readonly run: (sql: string) => Effect.Effect<SqlResult, SqlError>
}

export const keyOf = ({ keyNames, keyIndex }: Target): Key | undefined =>
  keyNames.length > 0 ? { columns: keyNames, nullsAreEqual: keyIndex?.nullsAreEqual ?? false } : undefined

/** The unique indexes, other than the key's, under which a row of one table can clash with a row of the other. */
export const otherKeysOf = ({ routing, table, keyNames }: Target): Array<Key> => {
  const named = sideOf(routing!, table)
  return sharedIndexes(named, otherSide(routing!, named)).filter(
    ({ columns }) =>
      !(keyNames.length > 0 && keyNames.every((name) => columns.includes(name))) &&
      !table.columns.some((column) => column.isGenerated && columns.includes(column.name)),
  )
}

export const separateKeys = (pass: PassRun, key: Key): Effect.Effect<void, SqlError> =>
  separateRepeats(
    pass,
    key.columns.map((name) => pass.sql.stored(name)),
    key.nullsAreEqual,
  )

/**
 * An upsert may free or take a value of `other`, and each table gets its rows in a statement of its own, out of input
 * order. So rows stay together only if none could want a value that another row has or wants.
 */
export const separateRivals = Effect.fnUntraced(function* (pass: PassRun, key: Key, other: Key) {
  const { sql, from, run } = pass
  const isUntouched = !other.columns.some((name) => sql.has(name))
  if (isUntouched && !other.nullsAreEqual && other.columns.some((name) => !sql.steadyDefault(name))) return
  const columns = other.columns.filter((name) => sql.has(name) && (other.columns.length === 1 || !sql.isPadded(name)))
  if (columns.length === 0) return yield* separate()
  const given = { ...other, columns }
  yield* separateKeys(pass, given)
  for (const side of [sql.routing.main, sql.routing.auxiliary]) {
    const { count } = yield* run(`SELECT 1 FROM ${from} JOIN ${side.table.sql} AS f ON ${sql.matches(side, given)}
      WHERE NOT COALESCE(${sql.matches(side, key)}, false) LIMIT 1`)
    if (count > 0) return yield* separate()
  }
})

/** Fails if an update has given a row a value of `other` that a row of the other table has. */
export const refuseClashes = Effect.fnUntraced(function* ({ sql, from, run }: PassRun, key: Key, other: Key) {
  if (!other.columns.some((name) => sql.has(name))) return
  for (const side of [sql.routing.main, sql.routing.auxiliary]) {
    const far = otherSide(sql.routing, side)
    const clashes = sql.matches(far, other, (name) => sql.column(side, name, "w"))
    const { count } = yield* run(`SELECT 1 FROM ${side.table.sql} AS w
      WHERE EXISTS (SELECT 1 FROM ${from} WHERE ${sql.matches(side, key, undefined, "w")})
        AND EXISTS (SELECT 1 FROM ${far.table.sql} AS f WHERE ${clashes}) LIMIT 1`)
    if (count === 0) continue
    const message = `duplicate key value: a row of ${far.table.label} has the same (${other.columns.join(", ")})`
    return yield* new SqlError({
      code: "23505",
      message,
      column: other.columns.length === 1 ? other.columns[0] : undefined,
    })
  }
})
