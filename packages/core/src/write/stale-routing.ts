import type { Fault } from "../errors.ts"
import { literal } from "../sql/quote.ts"
import { routingNames } from "../table/routing.ts"
import type { Target } from "../table/target.ts"

const alarm = "pgbarge must read the routing again"

export const isSetUpSql = ({ table }: Target): string =>
  Object.values(routingNames(table))
    .map(
      ({ schema, name }) => `EXISTS (
        SELECT 1 FROM pg_catalog.pg_class r JOIN pg_catalog.pg_namespace n ON n.oid = r.relnamespace
        WHERE r.relname = ${literal(name)}::name AND n.nspname = ${literal(schema)}::name
          AND r.relkind IN ('r', 'p') AND r.oid <> ${table.oid})`,
    )
    .join(" AND ")

/**
 * SQL that rides on an import's BEGIN. It locks the main table, and then fails if `isStale` holds: routing was set up, or
 * its tables were changed, since `target` was read. No group can move while that lock is held, so the answer stays true.
 */
export const staleGuardSql = ({ table, tables, privileges: { canLock } }: Target, isStale: string): Array<string> => {
  if (table.kind !== "r" && table.kind !== "p") return []
  return [
    ...(canLock ? [`LOCK TABLE ONLY ${tables[0]!.sql} IN ROW EXCLUSIVE MODE`] : []),
    // A BEGIN gives back no rows, and plain SQL has no RAISE, so a cast fails. The column keeps it from being folded.
    `SELECT CAST(concat('${alarm}: ', c.relname) AS integer) FROM pg_catalog.pg_class c
      WHERE c.oid = ${table.oid} AND (${isStale})`,
  ]
}

/** The alarm is our own text, so the language of the server does not matter. */
export const isStaleWriter = (failure: Fault | { readonly _tag: "Rollback" }): boolean =>
  failure._tag === "SqlError" && failure.code === "22P02" && failure.message.includes(alarm)
