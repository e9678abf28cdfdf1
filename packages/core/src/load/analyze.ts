import * as Effect from "effect/Effect"
import type { Run } from "../run/run.ts"
import { isTable } from "../table/table.ts"

/** As autovacuum reckons it, but a small load is never worth the wait. */
const isMuch = (rows: number): string => `${rows} > 1000 + 0.1 * sum(GREATEST(reltuples, 0))`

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
    const { count } = yield* driver.query(`SELECT 1 FROM pg_catalog.pg_class
      WHERE relkind = 'r' AND (${leaves.join(" OR ")}) HAVING ${isMuch(habits.rowsChanged)}`)
    if (count > 0) yield* driver.query(`ANALYZE (SKIP_LOCKED) ${tables.map(({ sql }) => sql).join(", ")}`)
  }).pipe(Effect.timeout(limits.importTimeoutMs), Effect.ignore)
