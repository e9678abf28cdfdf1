import type { LoadRecord } from "@pgbarge/core"
import { findRelations } from "@pgbarge/core/internal"
import { bucketUrlOf } from "../records.ts"
import type { Session } from "../session.ts"

/** A load as `status --json` gives it. What another loader doesn't record is null. */
export interface LoadView {
  readonly processId: string
  readonly table: string
  readonly status: string
  /** Of a RUNNING load: whether its process is. */
  readonly alive: boolean | null
  readonly loader: "pgbarge" | "other"
  readonly startedAt: Date
  readonly updatedAt: Date
  readonly read: number | null
  readonly loaded: number | null
  readonly skipped: number | null
  readonly rejected: number
  readonly deleted: number | null
  readonly waiting: number | null
  /** Imported batches. */
  readonly files: number
  readonly strategy: string | null
  readonly storage: string | null
  readonly error: string | null
  readonly feed?: {
    readonly source: string
    /** Those that are loaded to their ends. */
    readonly files: number
    readonly lookedAt: Date | null
    readonly loadedAt: Date | null
  }
}

export const statusOf = ({ status, alive }: LoadView): string => (alive === false ? "DIED" : status)

export const viewOf = (load: LoadRecord, alive: boolean | null): LoadView => ({
  processId: load.processId,
  table: load.table,
  status: load.status,
  alive,
  loader: "pgbarge",
  startedAt: load.startedAt,
  updatedAt: load.updatedAt,
  deleted: 0,
  waiting: 0,
  ...load.totals,
  strategy: load.settings.strategy,
  storage: bucketUrlOf(load) ?? null,
  error: load.error ?? null,
})

/** The rows that Relyt's Go SDK has written to the checkpoint table that we share with it. */
export const otherLoads = async (session: Session, schema = "relyt_sys"): Promise<LoadView[]> => {
  const find = async (name: string): Promise<string | undefined> =>
    (await session.ask(findRelations(session.driver, { schema, name })))[0]?.sql
  const [shared, own] = [await find("relyt_loader_checkpoint"), await find("pgbarge_load")]
  if (!shared) return []
  const { rows } = await session.ask(
    session.driver.query(`SELECT process_id, pg_table, status, files_imported, error_records, error_message,
      extract(epoch FROM start_time) AS started, extract(epoch FROM coalesce(last_insert_time, start_time)) AS updated
      FROM ${shared} s ${own ? `WHERE NOT EXISTS (SELECT 1 FROM ${own} l WHERE l.process_id = s.process_id)` : ""}`),
  )
  return rows.map((row) => ({
    processId: row.process_id!,
    table: row.pg_table!,
    status: row.status!,
    alive: null,
    loader: "other",
    startedAt: new Date(Number(row.started) * 1000),
    updatedAt: new Date(Number(row.updated) * 1000),
    read: null,
    loaded: null,
    skipped: null,
    deleted: null,
    waiting: null,
    rejected: Number(row.error_records),
    files: Number(row.files_imported),
    strategy: null,
    storage: null,
    error: row.error_message || null,
  }))
}
