import * as Effect from "effect/Effect"
import { type Fault, LoadError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { Dialect } from "../sql/dialect.ts"
import { literal } from "../sql/quote.ts"
import { describeTarget, type Target } from "../table/target.ts"
import { routingNames } from "./routing.ts"
import { hasChangedSql } from "./routing-sql.ts"
import { importLockSql } from "./write-routed.ts"

const alarm = "pgbarge must read the routing again"

const isSetUpSql = ({ table }: Target): string =>
  Object.values(routingNames(table))
    .map(
      ({ schema, name }) => `EXISTS (
        SELECT 1 FROM pg_catalog.pg_class r JOIN pg_catalog.pg_namespace n ON n.oid = r.relnamespace
        WHERE r.relname = ${literal(name)}::name AND n.nspname = ${literal(schema)}::name
          AND r.relkind IN ('r', 'p') AND r.oid <> ${table.oid})`,
    )
    .join(" AND ")

/**
 * SQL that rides on an import's BEGIN. It takes the import's locks, and then fails if routing was set up, or its tables
 * were changed, since `target` was read. No group can move while those locks are held, so the answer stays true.
 */
export const routingGuardSql = (target: Target, dialect: Dialect): Array<string> => {
  const { routing, table, canLock } = target
  if (table.kind !== "r" && table.kind !== "p") return []
  return [
    ...(routing ? [importLockSql(target, routing, dialect)] : []),
    ...(canLock ? [`LOCK TABLE ONLY ${(routing?.main.table ?? table).sql} IN ROW EXCLUSIVE MODE`] : []),
    // A BEGIN gives back no rows, and plain SQL has no RAISE, so a cast fails. The column keeps it from being folded.
    `SELECT CAST(concat('${alarm}: ', c.relname) AS integer) FROM pg_catalog.pg_class c
      WHERE c.oid = ${table.oid} AND (${routing ? hasChangedSql(routing) : isSetUpSql(target)})`,
  ]
}

/** The alarm is our own text, so the language of the server does not matter. */
export const isStaleRouting = (failure: Fault | { readonly _tag: "Rollback" }): boolean =>
  failure._tag === "SqlError" && failure.code === "22P02" && failure.message.includes(alarm)

/** The target as it is now, with the columns that the load's files were encoded for. */
export const followRouting = Effect.fnUntraced(function* (
  sql: SqlSession,
  old: Target,
  routingColumn: string | undefined,
): Effect.fn.Return<Target, Fault> {
  const options = { table: old.table.sql, key: old.keyNames, onConflict: old.onConflict, routingColumn }
  const refuse = (why: string): LoadError =>
    new LoadError({
      reason: "InvalidTarget",
      message: `The routing of ${old.table.label} changed while this load ran, and it can't follow. ${why} Then resume the load.`,
    })
  const target = yield* Effect.mapError(describeTarget(sql, options), (fault) =>
    fault._tag === "LoadError" ? refuse(fault.message) : fault,
  )
  const columns = target.columns.slice(0, old.columns.length)
  const changed = old.columns.find(
    ({ name, declaredType }, index) => columns[index]?.name !== name || columns[index].declaredType !== declaredType,
  )
  return changed ? yield* refuse(`Put column "${changed.name}" back as it was.`) : { ...target, columns }
})
