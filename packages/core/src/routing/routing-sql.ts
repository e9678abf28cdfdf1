import type { Dialect } from "../sql/dialect.ts"
import { identifier, identifiers, literal } from "../sql/quote.ts"
import { nameIn, type Routing, type Side } from "./routing.ts"

/** Whether the group in `expression` is listed. NULL is no group, so it is never listed. */
export const isListedSql = (routing: Routing, expression: string): string =>
  `COALESCE(CAST(${expression} AS text) IN (SELECT CAST(routing_id AS text) FROM ${routing.list.sql}), false)`

/** Lists the groups that `query` gives in its column `id`. */
export const listGroupsSql = (routing: Routing, query: string): string => {
  const type = routing.list.columns.find((column) => column.name === "routing_id")!.type.sql
  return `INSERT INTO ${routing.list.sql} (routing_id, store_table_name)
    SELECT DISTINCT CAST(CAST(g.id AS text) AS ${type}), ${literal(routing.auxiliary.table.name)} FROM (${query}) AS g
    WHERE g.id IS NOT NULL AND NOT ${isListedSql(routing, "g.id")}`
}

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
