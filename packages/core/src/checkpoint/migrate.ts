import * as Effect from "effect/Effect"
import { LoadError } from "../errors.ts"
import type { CheckpointFault } from "../ports/checkpoint-store.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import { detectDialect } from "../server/choose-dialect.ts"
import { identifier } from "../sql/quote.ts"
import { findRelations } from "../table/table-name.ts"
import { feedTablesSql, formatVersion, migrationSql, tablesIn, waitingRoomSql } from "./tables.ts"

export const explainDenial =
  (schema: string) =>
  (fault: CheckpointFault): CheckpointFault =>
    fault._tag === "SqlError" && fault.code === "42501"
      ? new LoadError({
          reason: "Unsupported",
          message: `This role can't create or use the checkpoint tables in schema ${schema} (${fault.message}). Have an administrator run the SQL of "pgbarge init --print --grant-to ROLE" once.`,
          cause: fault,
        })
      : fault

/** 0 where the tables aren't there yet. Fails for a format that this release doesn't know. */
export const readFormat = Effect.fnUntraced(function* (
  sql: SqlSession,
  schema: string,
): Effect.fn.Return<number, CheckpointFault> {
  const [table] = yield* findRelations(sql, { schema, name: "pgbarge_format" })
  if (!table) return 0
  const { rows } = yield* sql.query(`SELECT max(version) AS version FROM ${table.sql}`)
  const version = Number(rows[0]!.version)
  if (version <= formatVersion) return version
  return yield* new LoadError({
    reason: "Unsupported",
    message: `The checkpoint tables in schema ${schema} have format ${version}, and this release of pgbarge knows only up to format ${formatVersion}. Upgrade pgbarge.`,
  })
})

/** CREATE SCHEMA IF NOT EXISTS needs the CREATE privilege even where the schema exists, so this looks first. */
export const createSchemaSql = (sql: SqlSession, schema: string): Effect.Effect<string, CheckpointFault> =>
  Effect.map(sql.query("SELECT 1 FROM pg_catalog.pg_namespace WHERE nspname = $1::name", [schema]), ({ count }) =>
    count > 0 ? "" : `CREATE SCHEMA IF NOT EXISTS ${identifier(schema)};\n`,
  )

// What the loser sees when two clients create one schema, table or type at once.
const lostRaces = ["23505", "42P06", "42P07", "42710"]

const pastRaces = (effect: Effect.Effect<void, CheckpointFault>): Effect.Effect<void, CheckpointFault> =>
  Effect.retry(effect, { times: 3, while: (fault) => fault._tag === "SqlError" && lostRaces.includes(fault.code) })

export const migrate = (sql: SqlSession, schema: string): Effect.Effect<void, CheckpointFault> =>
  Effect.gen(function* () {
    const version = yield* readFormat(sql, schema)
    if (version === formatVersion) return
    const script = migrationSql(tablesIn(schema), yield* detectDialect(sql), version)
    yield* sql.query((yield* createSchemaSql(sql, schema)) + script)
  }).pipe(pastRaces)

/** Also fails where the tables are there, and this role may not use them. */
export const addWaitingRoom = (sql: SqlSession, schema: string): Effect.Effect<void, CheckpointFault> =>
  Effect.gen(function* () {
    yield* migrate(sql, schema)
    const tables = tablesIn(schema)
    const [found] = yield* findRelations(sql, { schema, name: "pgbarge_replace" })
    yield* sql.query(found ? `SELECT 1 FROM ${tables.waiting}, ${tables.replace} LIMIT 0` : waitingRoomSql(tables))
  }).pipe(pastRaces)

/** The same, for feeds. */
export const addFeedTables = (sql: SqlSession, schema: string): Effect.Effect<void, CheckpointFault> =>
  Effect.gen(function* () {
    yield* migrate(sql, schema)
    const tables = tablesIn(schema)
    const [found] = yield* findRelations(sql, { schema, name: "pgbarge_feed_file" })
    const check = `SELECT 1 FROM ${tables.feed}, ${tables.feedFile} LIMIT 0`
    yield* sql.query(found ? check : feedTablesSql(tables, yield* detectDialect(sql)))
  }).pipe(pastRaces, Effect.mapError(explainDenial(schema)))
