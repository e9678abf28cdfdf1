import * as Effect from "effect/Effect"
import type { Run } from "../run/run.ts"
import { identifiers } from "../sql/quote.ts"
import type { Column } from "../table/columns.ts"
import { isTable, type Table } from "../table/table.ts"

/** A fifth of the server's usual sample. */
const quickSql = "SET LOCAL default_statistics_target = 20; "

/** Counting the elements of embeddings took twice as long as loading them. */
const hasElements = ({ type }: Column): boolean => type.element !== undefined || type.name === "tsvector"

/** An ANALYZE that names columns doesn't put off autovacuum's own, which then does what this one left. */
const withColumns = ({ sql, columns }: Table, isQuick: boolean): string => {
  const names = columns.filter((column) => !hasElements(column)).map(({ name }) => name)
  return names.length > 0 && (isQuick || names.length < columns.length) ? `${sql} (${identifiers(names)})` : sql
}

/**
 * Renews the statistics of tables that this run has changed much, so that the first queries on them are planned well.
 * The server passes over a table that the role doesn't own, and nothing here can fail the load.
 */
export const analyzeIfChanged = ({ parts: { driver, imports, limits, isDurable } }: Run): Effect.Effect<void> =>
  Effect.gen(function* () {
    const { writer, dialect, habits } = imports
    const tables = writer.target.tables.filter(isTable)
    if (!isDurable || !dialect.analyzes || habits.rowsChanged <= 1000 || tables.length === 0) return
    const leaves = tables.map(({ oid }) => `oid = ${oid} OR oid IN (SELECT relid FROM pg_partition_tree(${oid}))`)
    const { rows } = yield* driver.query(`SELECT sum(GREATEST(reltuples, 0)) AS known FROM pg_catalog.pg_class
      WHERE relkind = 'r' AND (${leaves.join(" OR ")})`)
    const known = Number(rows[0]!.known)
    // As autovacuum reckons it, but a small load is never worth the wait.
    if (habits.rowsChanged <= 1000 + 0.1 * known) return
    // Only where no finer statistics are lost, and autovacuum will come: it never does to a partitioned table.
    const isQuick = known === 0 && tables.every(({ kind }) => kind === "r")
    const list = tables.map((table) => withColumns(table, isQuick)).join(", ")
    yield* driver.query(`${isQuick ? quickSql : ""}ANALYZE (SKIP_LOCKED) ${list}`)
  }).pipe(Effect.timeout(limits.importTimeoutMs), Effect.ignore)
