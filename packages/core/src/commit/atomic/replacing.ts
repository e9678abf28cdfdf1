import * as Effect from "effect/Effect"
import type { Fault } from "../../errors.ts"
import { LoadError } from "../../errors.ts"
import type { ImportContext } from "../../import/import-context.ts"
import { temporarySchema } from "../../import/import-context.ts"
import { isRowError } from "../../import/row-errors.ts"
import type { MaxDeletes, Replace } from "../../ports/checkpoint-store.ts"
import type { SqlSession, SqlTransaction } from "../../ports/sql-driver.ts"
import type { Run } from "../../run/run.ts"
import { identifier } from "../../sql/quote.ts"
import { isOrdinary } from "../../table/table.ts"
import type { Target } from "../../table/target.ts"
import type { Destination } from "../../write/insert-sql.ts"
import { equalSql } from "../../write/stored-rows.ts"
import { gatherKeys, inputKeys } from "./input-keys.ts"
import type { Publication, Publishing } from "./publication.ts"
import { isPublished, roomOf } from "./publication.ts"
import { checkScope, rowsInScope, withinScope } from "./scope.ts"

const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidTarget", message })

const problemWith = ({ writer: { target }, scratchSchema }: ImportContext): string | undefined => {
  const { table, tables, key, keyNames, privileges } = target
  if (!isOrdinary(table))
    return `${table.label} is a view or has rules, so its rows can't be replaced. Name the table behind it.`
  if (table !== tables[0])
    return `A replace covers both of a routed pair of tables. Name the main one, ${tables[0]!.label}.`
  if (keyNames.length > 0 && target.onConflict === "error") {
    return `A replace keeps each row whose key stays, which the conflict mode "error" would then refuse. Leave the mode out.`
  }
  if (key.length < keyNames.length) {
    return `The key of ${table.label} is generated, so the input can't say which rows stay. Name another key.`
  }
  if (key.length > 0 && scratchSchema !== temporarySchema) {
    return `A replace needs a temporary table, which role "${privileges.role}" may not make. GRANT TEMPORARY on the database to it.`
  }
  return privileges.lacking(["DELETE", "SELECT"])
}

const outdated = ({ parts: { ledger } }: Run, newer: string): LoadError =>
  new LoadError({
    reason: "WrongLoad",
    message: `Load "${ledger.load.processId}" is out of date: load "${newer}" began after it, and has replaced those rows of ${ledger.load.table}. Give it up with "pgbarge clean ID".`,
  })

/** The scopes of the newer replaces that may not overlap this one. Fails if one surely does. */
const newerScopes = Effect.fnUntraced(function* (run: Run, sql: SqlSession, scope: Replace) {
  const newer = yield* roomOf(run).newerReplaces(sql)
  const same = newer.find(({ replace }) => replace === true || scope === true || replace.where === scope.where)
  return same ? yield* outdated(run, same.processId) : newer
})

/** Two conditions overlap where a row meets both. */
const refuseOverlap = Effect.fnUntraced(function* ({ run, transaction, imports }: Publishing, scope: Replace) {
  const { target, destinations } = imports.writer
  for (const { processId, replace } of yield* newerScopes(run, transaction, scope)) {
    for (const into of destinations) {
      const { count } = yield* transaction.query(`SELECT 1 FROM ${rowsInScope(into, target, scope, replace)} LIMIT 1`)
      if (count > 0) return yield* outdated(run, processId)
    }
  }
})

const deleteAbsent = Effect.fnUntraced(function* (
  transaction: SqlTransaction,
  target: Target,
  into: Destination,
  scope: Replace,
) {
  const { table, keyNames, keyIndex } = target
  const matches = keyNames.map((name) =>
    equalSql(
      `pgbarge_keys.${identifier(name)}`,
      `${identifier(table.name)}.${identifier(into.nameOf(name))}`,
      keyIndex?.nullsAreEqual,
    ),
  )
  // Citus sends its workers a subquery's rows, but not a table's.
  const keys = `(SELECT * FROM ${inputKeys}) AS pgbarge_keys`
  const isAbsent = matches.length > 0 ? `NOT EXISTS (SELECT 1 FROM ${keys} WHERE ${matches.join(" AND ")})` : "true"
  const size = Effect.map(transaction.query(`SELECT count(*) FROM ${into.table.sql}`), ({ rows }) =>
    Number(rows[0]!.count),
  )
  const sizeBefore = into.table.refersToItself ? yield* size : undefined
  const { count } = yield* Effect.mapError(
    transaction.query(`DELETE FROM ${rowsInScope(into, target, scope)} AND ${isAbsent}`),
    (error): Fault => {
      if (!isRowError(error)) return error
      const message = `A row that the input lacks can't be deleted from ${into.table.label}, so nothing was changed: ${error.message}. ${error.detail ? `${error.detail} ` : ""}Remove what holds on to it, or keep it in the input.`
      return new LoadError({ reason: "Database", message, cause: error })
    },
  )
  if (sizeBefore === undefined || (yield* size) >= sizeBefore - count) return count
  return yield* invalid(
    `Deleting the rows that the input lacks would cascade to rows of ${into.table.label} that must stay, so nothing was changed. Keep their parents in the input, or move them to other parents first.`,
  )
})

/** An export that failed often leaves an empty file. */
const requireRows = (
  read: number,
  good: number,
  maxDeletes: MaxDeletes | undefined,
): Effect.Effect<void, LoadError> => {
  if (good > 0 || (typeof maxDeletes === "string" && Number.parseFloat(maxDeletes) === 100)) return Effect.void
  const message = `${read === 0 ? "The input has no rows" : "Every row of the input was rejected"}, so nothing was replaced. If the old rows are to go all the same, set maxDeletes (--max-deletes) to 100%.`
  return Effect.fail(new LoadError({ reason: "Input", message }))
}

/** First removes the rows in scope whose key is in no input row. */
export const replacing = (scope: Replace, maxDeletes: MaxDeletes | undefined): Publication => ({
  repeats: false,
  readsFirst: ({ key }) => key,

  check: Effect.fnUntraced(function* (imports) {
    const problem = problemWith(imports)
    if (problem) return yield* invalid(problem)
    if (scope !== true) yield* checkScope(imports.driver, imports.writer.target, scope.where)
  }),

  begin: (run) => (isPublished(run) ? Effect.void : Effect.asVoid(newerScopes(run, run.parts.driver, scope))),

  // It keeps a second replace waiting, and holds up no reader and no other writer.
  lockSql: ({ table }) => [`SELECT pg_advisory_xact_lock(hashtext('pgbarge replace'), ${Number(table.oid) | 0})`],

  scopeSql: (into, target) => rowsInScope(into, target, scope),

  clear: Effect.fnUntraced(function* (publishing) {
    const { run, transaction, imports } = publishing
    const { target, destinations } = imports.writer
    yield* requireRows(run.totals.read, run.totals.waiting ?? 0, maxDeletes)
    yield* refuseOverlap(publishing, scope)
    if (target.key.length > 0) yield* gatherKeys(publishing)
    const counts = yield* Effect.forEach(destinations, (into) => deleteAbsent(transaction, target, into, scope))
    if (target.key.length > 0) yield* transaction.query(`DROP TABLE ${inputKeys}`)
    return counts.reduce((sum, count) => sum + count, 0)
  }),

  writer: (writer) => (scope === true ? writer : withinScope(writer, scope.where)),

  confirm: (publishing, { read, loaded, skipped }) =>
    Effect.andThen(requireRows(read, loaded + skipped, maxDeletes), refuseOverlap(publishing, scope)),
})
