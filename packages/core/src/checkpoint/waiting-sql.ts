import * as Effect from "effect/Effect"
import type { LoadRecord, WaitingFiles, WaitingRoom } from "../ports/checkpoint-store.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import { literal } from "../sql/quote.ts"
import type { AnyEncoding } from "./any-encoding.ts"
import { jsonLiteral } from "./records.ts"
import type { Tables } from "./tables.ts"

export const sqlWaitingFiles = (
  table: string,
  processId: string,
  inside: AnyEncoding["inside"] = (sql) => sql,
): WaitingFiles => {
  const id = literal(processId)
  return {
    keep: (transaction, sequence, parts) =>
      Effect.forEach(
        parts,
        (data, part) =>
          inside(transaction).query(
            `INSERT INTO ${table} (process_id, file_number, part, data) VALUES (${id}, ${sequence}, ${part}, $1)`,
            [data],
          ),
        { discard: true },
      ),

    sequences: (sql) =>
      Effect.map(
        inside(sql).query(
          `SELECT file_number FROM ${table} WHERE process_id = ${id} AND part = 0 ORDER BY file_number`,
        ),
        ({ rows }) => rows.map((row) => Number(row.file_number)),
      ),

    read: (sql, sequence, part) =>
      Effect.map(
        inside(sql).query(
          `SELECT data FROM ${table} WHERE process_id = ${id} AND file_number = ${sequence} AND part = ${part}`,
        ),
        ({ rows }) => rows[0]?.data ?? undefined,
      ),
  }
}

export const newerReplaces = (
  sql: SqlSession,
  tables: Tables,
  { processId }: LoadRecord,
): ReturnType<WaitingRoom["newerReplaces"]> =>
  Effect.map(
    sql.query(`SELECT r.process_id, r.scope FROM ${tables.replace} r JOIN ${tables.load} l ON l.pg_table = r.pg_table
      WHERE l.process_id = ${literal(processId)} AND r.started_at > l.started_at`),
    ({ rows }) => rows.map((row) => ({ processId: row.process_id!, replace: JSON.parse(row.scope!) })),
  )

/** Frees the load's files, and notes that it is the newest replace of its scope. */
export const publishedSql = (tables: Tables, { processId, settings: { replace } }: LoadRecord): Array<string> => {
  const isOurs = `process_id = ${literal(processId)}`
  const scope = jsonLiteral(JSON.stringify(replace ?? null))
  const note = `INSERT INTO ${tables.replace} (pg_table, scope_hash, scope, process_id, started_at)
    SELECT pg_table, encode(sha256(convert_to(${scope}, 'UTF8')), 'hex'), ${scope}, process_id, started_at
    FROM ${tables.load} WHERE ${isOurs}
    ON CONFLICT (pg_table, scope_hash) DO UPDATE SET process_id = EXCLUDED.process_id, started_at = EXCLUDED.started_at`
  return [`DELETE FROM ${tables.waiting} WHERE ${isOurs}`, ...(replace ? [note] : [])]
}
