import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { LoadError } from "../errors.ts"
import { type CheckpointFault, CheckpointStore, type CheckpointStoreService } from "../ports/checkpoint-store.ts"
import { SqlDriver, type SqlSession } from "../ports/sql-driver.ts"
import { detectDialect } from "../server/choose-dialect.ts"
import { literal } from "../sql/quote.ts"
import { anyEncoding } from "./any-encoding.ts"
import { addWaitingRoom, explainDenial, migrate, readFormat } from "./migrate.ts"
import { fileColumns, loadColumns, rejectColumns, settingsLiteral, toFile, toLoad, toStoredReject } from "./records.ts"
import { listedImports, sqlLedger } from "./sql-ledger.ts"
import { defaultSchema, formatVersion, tablesIn } from "./tables.ts"

export const newToken = (): string => crypto.randomUUID().slice(-12)

const makeStore = (database: SqlSession, schema: string): CheckpointStoreService => {
  const { outside, inside } = anyEncoding()
  const driver = outside(database)
  const tables = tablesIn(schema)
  /** Spares the look before each call, once the tables have been seen in their present format. */
  let isCurrent = false
  const select = <A>(sql: string, toRecord: (row: Record<string, string | null>) => A) =>
    Effect.gen(function* () {
      const version = isCurrent ? formatVersion : yield* readFormat(driver, schema)
      isCurrent = version === formatVersion
      return version === 0 ? [] : (yield* driver.query(sql)).rows.map(toRecord)
    }).pipe(Effect.mapError(explainDenial(schema)))

  return {
    open: Effect.fnUntraced(
      function* ({ processId, table, settings }) {
        if (!isCurrent) yield* migrate(driver, schema)
        const id = literal(processId)
        const foreign = yield* driver.query(`SELECT 1 FROM ${tables.summary}
          WHERE process_id = ${id} AND NOT EXISTS (SELECT 1 FROM ${tables.load} WHERE process_id = ${id})`)
        if (foreign.count > 0) {
          const message = `The id "${processId}" belongs to a load that another loader made. Choose another id.`
          return yield* new LoadError({ reason: "WrongLoad", message })
        }
        const { rows } = yield* driver.query(`
          INSERT INTO ${tables.load} AS l (process_id, pg_table, token, owner, status, settings, started_at, updated_at)
          VALUES (${id}, ${literal(table)}, '${newToken()}', 1, 'RUNNING', ${settingsLiteral(settings, {})}, now(), now())
          ON CONFLICT (process_id) DO UPDATE
          SET owner = l.owner + 1, status = 'RUNNING', error_message = NULL, updated_at = now()
          WHERE l.pg_table = EXCLUDED.pg_table;
          SELECT ${loadColumns} FROM ${tables.load} WHERE process_id = ${id}`)
        const load = { ...toLoad(rows[0]!), settings }
        if (load.table !== table) {
          const message = `Load "${processId}" is of table ${load.table}, not ${table}. Choose another id.`
          return yield* new LoadError({ reason: "WrongLoad", message })
        }
        // Only now can no older owner add to the totals that share a column with the settings.
        if (load.owner > 1) {
          yield* driver.query(`UPDATE ${tables.load} SET settings = ${settingsLiteral(settings, load.totals)}
            WHERE process_id = ${id} AND owner = ${load.owner}`)
        }
        const files =
          load.owner === 1
            ? { rows: [] }
            : yield* driver.query(`SELECT ${fileColumns}, manifest FROM ${tables.file}
          WHERE process_id = ${id} AND file_number > ${load.totals.files - listedImports} ORDER BY file_number`)
        const { longestText } = yield* detectDialect(driver, settings.strategy)
        const ledger = sqlLedger({ driver, inside, tables, longestText }, load, files.rows.map(toFile))
        yield* ledger.publish("RUNNING")
        return ledger
      },
      Effect.mapError((fault: CheckpointFault) => explainDenial(schema)(fault)),
    ),

    prepareWaitingRoom: Effect.mapError(addWaitingRoom(driver, schema), explainDenial(schema)),

    read: (processId) =>
      Effect.map(
        select(`SELECT ${loadColumns} FROM ${tables.load} WHERE process_id = ${literal(processId)}`, toLoad),
        ([load]) => load,
      ),

    list: select(`SELECT ${loadColumns} FROM ${tables.load} l ORDER BY l.started_at DESC, process_id`, toLoad),

    files: (processId, { after, limit }) =>
      select(
        `SELECT ${fileColumns} FROM ${tables.file}
        WHERE process_id = ${literal(processId)} AND file_number > ${Number(after)} ORDER BY file_number LIMIT ${Number(limit)}`,
        toFile,
      ),

    rejects: (processId, { after, limit }) =>
      select(
        `SELECT ${rejectColumns} FROM ${tables.reject}
        WHERE process_id = ${literal(processId)} AND row_position > ${Number(after)} ORDER BY row_position LIMIT ${Number(limit)}`,
        toStoredReject,
      ),

    remove: ({ processId, token, owner }) => {
      const id = `process_id = ${literal(processId)}`
      const remaining = `SELECT 1 FROM ${tables.load} WHERE ${id}`
      const script = [
        `DELETE FROM ${tables.load} WHERE ${id} AND token = ${literal(token)} AND owner = ${owner}`,
        ...[tables.summary, tables.file, tables.reject].map(
          (table) => `DELETE FROM ${table} WHERE ${id} AND NOT EXISTS (${remaining})`,
        ),
        remaining,
      ]
      return Effect.map(driver.query(script.join(";\n")), ({ count }) => count === 0)
    },
  }
}

/** Keeps checkpoints in the database that is being loaded, in `relyt_sys` unless `schema` moves them. */
export const sqlCheckpointStore = (
  options: { readonly schema?: string | undefined } = {},
): Layer.Layer<CheckpointStore, never, SqlDriver> =>
  Layer.effect(
    CheckpointStore,
    Effect.map(Effect.service(SqlDriver), (driver) => makeStore(driver, options.schema ?? defaultSchema)),
  )
