import type { SqlError } from "@pgbarge/core"
import { answeredWithin, type Fault, identifier, qualified, retry, type Side } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import { briefWaitMs, type Session } from "./session.ts"

// Without an index on the routing column each group would cost a scan of the table, so a run builds one and drops it.
// Its name tells a later run that it is ours, if this one is killed.

const prefix = "pgbarge_migrate_"

/** A table that holds rows: the side's own, or one of its partitions. */
type Leaf = Record<"oid" | "nspname" | "relname" | "indexed" | "owned" | "has_helper", string>

const readLeaves = (
  { driver, lockTimeoutMs }: Session,
  { table, group }: Side,
): Effect.Effect<ReadonlyArray<Leaf>, SqlError> =>
  Effect.map(
    answeredWithin(
      driver.query<Leaf>(
        `WITH RECURSIVE tree (oid) AS (
          SELECT ${table.oid}::oid UNION ALL SELECT inhrelid FROM pg_catalog.pg_inherits JOIN tree ON inhparent = tree.oid
        )
        SELECT c.oid, n.nspname, c.relname, pg_has_role(c.relowner, 'USAGE') AS owned,
          EXISTS (
            SELECT 1 FROM pg_catalog.pg_index i JOIN pg_catalog.pg_class x ON x.oid = i.indexrelid
            JOIN pg_catalog.pg_am m ON m.oid = x.relam AND m.amname IN ('btree', 'hash')
            JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum = i.indkey[0] AND a.attname = $1::name
            WHERE i.indrelid = c.oid AND i.indisvalid AND i.indpred IS NULL AND i.indcollation[0] = a.attcollation
          ) AS indexed,
          EXISTS (
            SELECT 1 FROM pg_catalog.pg_class x JOIN pg_catalog.pg_index i ON i.indexrelid = x.oid
            WHERE i.indrelid = c.oid AND x.relname = concat('${prefix}', c.oid)::name
          ) AS has_helper
        FROM tree JOIN pg_catalog.pg_class c USING (oid) JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
        WHERE c.relkind = 'r'`,
        [group.name],
      ),
      Math.max(lockTimeoutMs, 60_000),
    ),
    ({ rows }) => rows,
  )

const helperOf = (leaf: Leaf): string => qualified(leaf.nspname, `${prefix}${leaf.oid}`)

/** CONCURRENTLY blocks no writer, but it waits for older transactions, and can't run in one that sets lock_timeout. */
const concurrently = ({ driver }: Session, sql: string, ms: number): Effect.Effect<unknown, Fault> =>
  answeredWithin(
    retry(driver.query(sql), {
      longestPauseMs: briefWaitMs,
      shouldRetry: (fault, failures) => Effect.succeed(failures < 4 && fault._tag === "SqlError" && fault.isRetryable),
    }),
    Math.min(ms, 2 ** 31 - 1),
  )

const dropSql = (leaf: Leaf): string => `DROP INDEX CONCURRENTLY IF EXISTS ${helperOf(leaf)}`

/** Gives why the table can't be indexed, or nothing once it is. `scanMs` is how long it took to read the table. */
export const ensureIndex = Effect.fnUntraced(
  function* (session: Session, side: Side, scanMs: number, onBuild: Effect.Effect<void, Fault>) {
    if (!session.dialect.indexes) return `${session.dialect.title}'s tables aren't known to take one`
    const bare = (yield* readLeaves(session, side)).filter((leaf) => leaf.indexed !== "t")
    if (bare.some((leaf) => leaf.owned !== "t")) return "only the table's owner can create one"
    if (bare.length > 0) yield* onBuild
    for (const leaf of bare) {
      // A build that was cut short leaves an index that is invalid.
      if (leaf.has_helper === "t") yield* concurrently(session, dropSql(leaf), session.lockTimeoutMs)
      const on = `${qualified(leaf.nspname, leaf.relname)} (${identifier(side.group.name)})`
      const create = `CREATE INDEX CONCURRENTLY ${prefix}${leaf.oid} ON ${on}`
      yield* concurrently(session, create, session.lockTimeoutMs + 50 * scanMs)
    }
    return undefined
  },
  Effect.catchTag("SqlError", ({ message }) => Effect.succeed(`building one failed (${message})`)),
)

/** Drops this run's indexes and those of a run that was killed. Gives a warning for each one that stays. */
export const dropHelperIndexes = Effect.fnUntraced(
  function* (session: Session, side: Side, waitMs: number) {
    if (!session.dialect.indexes) return []
    const warnings: Array<string> = []
    for (const leaf of (yield* readLeaves(session, side)).filter((each) => each.has_helper === "t")) {
      const result = yield* Effect.result(concurrently(session, dropSql(leaf), waitMs))
      if (result._tag === "Success") continue
      warnings.push(
        `The index ${helperOf(leaf)} couldn't be dropped (${result.failure.message}). Drop it, or leave it to the next run.`,
      )
    }
    return warnings
  },
  Effect.catch(({ message }) =>
    Effect.succeed([`An index ${prefix}… may be left for the next run to drop: ${message}`]),
  ),
)
