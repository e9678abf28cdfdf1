import type {
  DeleteWhen,
  LoadStatus,
  MaxDeletes,
  OnConflict,
  Replace,
  StrategyName,
  Totals,
} from "./ports/checkpoint-store.ts"
import type { Reject } from "./rows/reject.ts"

/** The whole load's committed totals, and what is on its way. */
export interface Progress extends Totals {
  readonly processId: string
  /** Rows that `insert` has taken and that aren't committed yet. */
  readonly pending: number
  /** Encoded bytes that this process has committed. */
  readonly bytes: number
  readonly retries: number
  /** The cause of the newest retry, until a file commits. */
  readonly retrying?: string | undefined
  /** While an atomic load is being published: how far that is, from 0 to 1. */
  readonly publishing?: number | undefined
}

/** The totals are the whole load's; `seconds` is this run's. */
export interface Summary extends Totals {
  readonly processId: string
  readonly status: LoadStatus
  readonly seconds: number
}

export interface LoaderOptions<Row = Record<string, unknown>> {
  /** `schema.table`, or a name on the search path. Quote as in SQL: `"Sales Q1"."Order"`. */
  readonly table: string
  /** Property → column, where they differ. */
  readonly columns?: { readonly [Property in keyof Row]?: string }
  /** Drops properties that are no column. Otherwise such a property fails the load. */
  readonly ignoreUnknown?: boolean
  /** The columns of a unique index, to use in place of the primary key. */
  readonly key?: string | ReadonlyArray<string>
  /** Default: "update" where there is a key, else "error". */
  readonly onConflict?: OnConflict
  /** An upsert changes a row, and a delete removes one, only if the stored value of this column is no greater. */
  readonly versionColumn?: string
  /** Which of the inserted rows are deletes. `true` is all of them. */
  readonly deleteWhen?: DeleteWhen
  /** The columns by which deletes find their rows, in place of the key. */
  readonly deleteBy?: string | ReadonlyArray<string>
  /** Readers see none of the load until `shutdown` publishes all of it. */
  readonly atomic?: boolean
  /** Makes the table, or its rows for which the SQL `where` holds, match the input. A replace is atomic. */
  readonly replace?: Replace | false
  /** An atomic load that would delete more rows, or a larger share of them, fails and changes nothing. */
  readonly maxDeletes?: MaxDeletes
  /** Default: "auto", which is "relyt" on Relyt and "copy" elsewhere. */
  readonly strategy?: StrategyName | "auto"
  /** The most rows in a file. */
  readonly batchSize?: number
  /** Files imported at once. */
  readonly concurrency?: number
  /** How many rows may be rejected before the load fails. Default 0; `Infinity` for no limit. */
  readonly maxErrorRecords?: number
  /** Naming an existing load reopens it. Default: a random id. */
  readonly processId?: string
  /** Stands for the input. Reopening the load with another fingerprint is refused. */
  readonly inputFingerprint?: string
  /** A file that has been open this long is cut, however few rows it has. */
  readonly flushIntervalMs?: number
  /** The deadline for a file's upload, and for its import, retries included. */
  readonly importTimeoutMs?: number
  /** The longest pause between tries. */
  readonly retryDelayMs?: number
  /** Leaves imported objects in the bucket. */
  readonly keepFiles?: boolean
  /** The zone of timestamps that are written without one. Default "UTC". */
  readonly timeZone?: string
  /** Whose clock gives the day and time of a `Date` for a column without a zone: a zone, or "local". Default: UTC. */
  readonly dateZone?: string
  /** The column that holds a row's group, where it is neither `group_id` nor `routing_id`. */
  readonly routingColumn?: string
  /** For `file_fdw`: a shell command, run by the server, that prints the URL given as its last argument. */
  readonly fetchCommand?: string
  /** For `aws_s3`: the instance's IAM role reads the bucket, so that no key is sent to the server. */
  readonly useInstanceRole?: boolean
  /** Makes the table if it is missing, with `key` as its primary key. Each `type` is SQL, and is run as written. */
  readonly create?: ReadonlyArray<{ readonly name: string; readonly type: string }>
  /** Runs the whole load in one transaction that is rolled back, with no bucket and no checkpoint. */
  readonly dryRun?: boolean
  /** Called in input order, after the row's file has committed. If it throws, the load fails. */
  readonly onReject?: (reject: Reject) => unknown
  readonly onProgress?: (progress: Progress) => void
  /** Takes the lines about rejects and warnings that otherwise go to standard error. */
  readonly log?: (line: string) => void
  /** Stops the load, and leaves it resumable. */
  readonly signal?: AbortSignal
}

export type AnyOptions = LoaderOptions<Record<string, unknown>>
