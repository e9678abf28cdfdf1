import * as Effect from "effect/Effect"
import { SqlError } from "../../errors.ts"
import type { SqlResult } from "../../ports/sql-driver.ts"
import type { Dialect } from "../../server/dialect.ts"
import { identifier, identifiers, literal } from "../../sql/quote.ts"
import { nameIn, type Routing, type Side } from "../../table/routing.ts"

/** Whether the group in `expression` is listed. NULL is no group, so it is never listed. */
export const isListedSql = (routing: Routing, expression: string): string =>
  `COALESCE(CAST(${expression} AS text) IN (SELECT CAST(routing_id AS text) FROM ${routing.list.sql}), false)`

/** Lists the groups that `query` gives in its column `id`, and says how many were new. */
export const listGroups = Effect.fnUntraced(function* (
  run: (sql: string) => Effect.Effect<SqlResult, SqlError>,
  { list, auxiliary }: Routing,
  query: string,
): Effect.fn.Return<number, SqlError> {
  const { type, declaredType } = list.columns.find((column) => column.name === "routing_id")!
  const groups = `(SELECT DISTINCT CAST(q.id AS text) AS id FROM (${query}) AS q WHERE q.id IS NOT NULL) AS g`
  const entry = `CAST(g.id AS ${type.sql})`
  if (type.name !== "text") {
    // As a bigint, "007" would list the group "7".
    const [changed] = (yield* run(`SELECT g.id FROM ${groups} WHERE CAST(${entry} AS text) <> g.id LIMIT 1`)).rows
    if (changed) {
      const message = `group "${changed.id}" can't be listed, since routing_id is ${declaredType} in ${list.label}`
      return yield* new SqlError({ code: "22000", message, hint: "Make that column text." })
    }
  }
  const { count } = yield* run(`INSERT INTO ${list.sql} (routing_id, store_table_name)
    SELECT ${entry}, ${literal(auxiliary.table.name)} FROM ${groups}
    WHERE NOT EXISTS (SELECT 1 FROM ${list.sql} AS l WHERE l.routing_id = ${entry})`)
  return count
})

/** Whether either table has gained a column, which a move would drop, or a foreign key that it would set off. */
export const hasChangedSql = ({ main, auxiliary }: Routing): string =>
  [main.table, auxiliary.table]
    .flatMap(({ oid, columns, referencedBy }) => [
      `EXISTS (SELECT 1 FROM pg_catalog.pg_attribute
        WHERE attrelid = ${oid} AND attnum > ${columns.at(-1)!.number} AND NOT attisdropped)`,
      `(SELECT count(*) FROM pg_catalog.pg_constraint WHERE confrelid = ${oid}) > ${referencedBy.length}`,
    ])
    .join(" OR ")

/**
 * Whoever moves or routes rows locks the auxiliary table first, so the list can't change under an import.
 * `shared` imports run side by side; `alone` keeps out every other import and migration; `exclusive` keeps out the main
 * table's other writers as well. None of them blocks a reader.
 */
export const lockSql = (routing: Routing, level: "shared" | "alone" | "exclusive"): string => {
  const sides = level === "exclusive" ? [routing.auxiliary, routing.main] : [routing.auxiliary]
  const mode = level === "shared" ? "ROW EXCLUSIVE" : "SHARE ROW EXCLUSIVE"
  return `LOCK TABLE ${sides.map((side) => side.table.sql).join(", ")} IN ${mode} MODE`
}

export interface Move {
  readonly from: Side
  readonly to: Side
  /** A condition on the row `f`. */
  readonly where: string
  /** In the names of `to`. */
  readonly key: ReadonlyArray<string>
  /** For a key that `to` has already: "update" keeps the moved row, and "nothing" the one that was there. */
  readonly onConflict: "update" | "nothing"
}

/**
 * The statements that move rows, in order; the first one's count is the rows written. Where there are two, the caller must
 * hold the `exclusive` lock, or a write between them would be lost.
 */
export const moveRowsSql = (dialect: Dialect, { from, to, where, key, onConflict }: Move): Array<string> => {
  const columns = to.table.columns.filter((column) => !column.isGenerated)
  const changes = columns
    .filter((column) => !key.includes(column.name) && !column.isAlwaysIdentity)
    .map(({ name }) => `${identifier(name)} = EXCLUDED.${identifier(name)}`)
  const action = onConflict === "update" && changes.length > 0 ? `UPDATE SET ${changes.join(", ")}` : "NOTHING"
  const insertFrom = (source: string): string => `
    INSERT INTO ${to.table.sql} AS pgbarge_target (${identifiers(columns.map(({ name }) => name))})
    ${columns.some((column) => column.isAlwaysIdentity) ? "OVERRIDING SYSTEM VALUE" : ""}
    SELECT ${columns.map(({ name }) => `f.${identifier(nameIn(from, to, name))}`).join(", ")} FROM ${source}
    ${key.length > 0 ? `ON CONFLICT (${identifiers(key)}) DO ${action}` : ""}`
  const rows = `${from.table.sql} AS f WHERE ${where}`
  if (!dialect.modifyingCtes) return [insertFrom(rows), `DELETE FROM ${rows}`]
  return [`WITH moved AS (DELETE FROM ${rows} RETURNING f.*) ${insertFrom("moved AS f")}`]
}
