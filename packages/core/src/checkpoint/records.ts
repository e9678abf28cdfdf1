import type { FileStatus } from "../lifecycle.ts"
import type { FileRecord, LoadRecord, LoadSettings, LoadStatus, Totals } from "../ports/checkpoint-store.ts"
import type { Reject } from "../rows/reject.ts"
import { deleteMark } from "../rows/reject.ts"
import { literal } from "../sql/quote.ts"
import { heartbeatMark } from "./heartbeat.ts"

// Between the store's records and its tables' rows.

type Row = Record<string, string | null>

const escapeUnit = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`

/** JSON in ASCII, which holds any text, a NUL included, in a database of any encoding. */
export const jsonLiteral = (json: string | undefined): string => literal(json?.replace(/[\u0080-\uffff]/g, escapeUnit))

export const textLiteral = (text: string | undefined): string => literal(text?.toWellFormed().replaceAll("\0", "\\0"))

export const timeLiteral = (time: Date | undefined): string => `CAST(${literal(time?.toISOString())} AS timestamptz)`

/** As a number, since a timestamp's text depends on the role's DateStyle. */
const milliseconds = (column: string): string => `round(extract(epoch FROM ${column}) * 1000) AS ${column}`

export const loadColumns = `process_id, pg_table, token, owner, status, error_message, settings, rows_read, rows_loaded,
  rows_skipped, rows_rejected, files_imported, final_files, producer_cursor,
  ${milliseconds("started_at")}, ${milliseconds("updated_at")}`

/** Totals that format 1 has no column for are kept among the settings, so that its tables need no change. */
const settingsJson = (row: Row): { settings: LoadSettings; more: Partial<Totals> | undefined } => {
  const { totals: more, ...settings } = JSON.parse(row.settings!)
  return { settings, more }
}

export const settingsLiteral = (settings: LoadSettings, totals: Partial<Totals>): string => {
  const { read, loaded, skipped, rejected, files, ...more } = totals
  return jsonLiteral(
    JSON.stringify({ ...settings, totals: Object.keys(more).length > 0 ? more : undefined }) + heartbeatMark,
  )
}

/** What an UPDATE of the load's row sets, to hold these totals. */
export const totalsSql = (settings: LoadSettings, totals: Totals): Array<string> => [
  `rows_read = ${totals.read}, rows_loaded = ${totals.loaded}`,
  `rows_skipped = ${totals.skipped}, rows_rejected = ${totals.rejected}`,
  `settings = ${settingsLiteral(settings, totals)}`,
]

export const toLoad = (row: Row): LoadRecord => ({
  processId: row.process_id!,
  table: row.pg_table!,
  status: row.status as LoadStatus,
  error: row.error_message ?? undefined,
  startedAt: new Date(Number(row.started_at)),
  updatedAt: new Date(Number(row.updated_at)),
  token: row.token!,
  owner: Number(row.owner),
  settings: settingsJson(row).settings,
  totals: {
    read: Number(row.rows_read),
    loaded: Number(row.rows_loaded),
    skipped: Number(row.rows_skipped),
    rejected: Number(row.rows_rejected),
    files: Number(row.files_imported),
    ...settingsJson(row).more,
  },
  cursor: row.producer_cursor ?? undefined,
  finalFiles: row.final_files === null ? undefined : Number(row.final_files),
})

export const fileColumns = `file_number, status, num_records, s3_key, error_reason,
  ${milliseconds("created_at")}, ${milliseconds("imported_at")}`

export const toFile = (row: Row): FileRecord => ({
  sequence: Number(row.file_number),
  status: row.status as FileStatus,
  rows: Number(row.num_records),
  createdAt: new Date(Number(row.created_at)),
  importedAt: row.imported_at === null ? undefined : new Date(Number(row.imported_at)),
  error: row.error_reason ?? undefined,
  key: row.s3_key ?? undefined,
  manifest: row.manifest ?? undefined,
})

export const rejectColumns = "row_position, source, line, reason, sqlstate, column_name, row_data, raw_record"

export const rejectValues = (reject: Reject): string =>
  [
    reject.position,
    textLiteral(reject.source),
    reject.line ?? "NULL",
    textLiteral(reject.reason),
    textLiteral(reject.code),
    textLiteral(reject.column),
    jsonLiteral(JSON.stringify({ ...reject.row, [deleteMark]: reject.deleteBy })),
    jsonLiteral(JSON.stringify(reject.raw)),
  ].join(", ")

const heldBy = ({ row_data }: Row): Pick<Reject, "row" | "deleteBy"> => {
  const { [deleteMark]: deleteBy, ...row } = JSON.parse(row_data!)
  return deleteBy ? { row, deleteBy } : { row }
}

export const toStoredReject = (row: Row): Reject => ({
  position: Number(row.row_position),
  ...(row.source === null ? {} : { source: row.source!, line: Number(row.line) }),
  reason: row.reason!,
  ...(row.sqlstate === null ? {} : { code: row.sqlstate! }),
  ...(row.column_name === null ? {} : { column: row.column_name! }),
  ...heldBy(row),
  ...(row.raw_record === null ? {} : { raw: JSON.parse(row.raw_record!) }),
})

/** An element of `file_details`, with the Go SDK's names. */
export const fileDetail = (file: FileRecord, bucket: string | undefined): object => ({
  file_id: String(file.sequence),
  s3_key: file.key ?? null,
  s3_url: file.key === undefined ? null : `s3://${bucket}/${file.key}`,
  num_records: file.rows,
  created_at: file.createdAt,
  imported_at: file.importedAt ?? null,
  status: file.status,
  error_reason: file.error?.toWellFormed().replaceAll("\0", ""),
})
