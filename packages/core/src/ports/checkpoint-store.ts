import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type { LoadError, SqlError } from "../errors.ts"
import type { FileStatus } from "../lifecycle.ts"
import type { Reject } from "../rows/reject.ts"
import type { SqlSession, SqlTransaction } from "./sql-driver.ts"

export type OnConflict = "update" | "nothing" | "error"
export type StrategyName = "copy" | "file_fdw" | "aws_s3" | "relyt"
/** Without `equals`, it holds for any value of the property but a missing, null, empty or false one. */
export type DeleteWhen = true | { readonly property: string; readonly equals?: string | number | boolean | undefined }
export type Replace = true | { readonly where: string }
export type MaxDeletes = number | `${number}%`
export type LoadStatus = "RUNNING" | "COMPLETED" | "FAILED"

/** What a load has committed: `read = loaded + skipped + rejected`, plus any that are `waiting`. */
export interface Totals {
  readonly read: number
  readonly loaded: number
  readonly skipped: number
  readonly rejected: number
  readonly files: number
  /** The table's rows that were removed. A store may leave it out while it is 0; a loader always gives it. */
  readonly deleted?: number
  /** In an atomic load: rows that are kept, and not yet published. */
  readonly waiting?: number
  /** Once an atomic load has been published: what its loaded upserts did. */
  readonly inserted?: number
  readonly changed?: number
  readonly unchanged?: number
}

/** What a load needs to go on without its program. It holds no secret. */
export interface LoadSettings {
  readonly strategy: StrategyName
  readonly onConflict: OnConflict
  readonly key: ReadonlyArray<string>
  /** `null` is no limit. */
  readonly maxErrorRecords: number | null
  readonly keepFiles: boolean
  readonly timeZone: string
  readonly versionColumn?: string | undefined
  readonly deleteWhen?: DeleteWhen | undefined
  readonly deleteBy?: ReadonlyArray<string> | undefined
  readonly atomic?: true | undefined
  readonly replace?: Replace | undefined
  readonly maxDeletes?: MaxDeletes | undefined
  /** The table to make again, if it was dropped while rows wait for it. */
  readonly create?: ReadonlyArray<{ readonly name: string; readonly type: string }> | undefined
  readonly routingColumn?: string | undefined
  readonly fetchCommand?: string | undefined
  readonly useInstanceRole?: boolean | undefined
  readonly inputFingerprint?: string | undefined
  /** Absent for an unstaged load. */
  readonly storage?: { readonly bucket: string; readonly prefix: string } | undefined
}

export interface LoadRecord {
  readonly processId: string
  /** `schema.table`, quoted where SQL needs it. */
  readonly table: string
  readonly status: LoadStatus
  readonly error?: string | undefined
  readonly startedAt: Date
  readonly updatedAt: Date
  /** Random, and fixed for the load. It marks the load's objects and transactions as its own. */
  readonly token: string
  /** Counts the times that the load was opened. Only the newest owner can write. */
  readonly owner: number
  readonly settings: LoadSettings
  readonly totals: Totals
  /** The JSON of the newest committed cursor. */
  readonly cursor?: string | undefined
  /** How many files the load has in all, once its input has ended. */
  readonly finalFiles?: number | undefined
}

export interface FileRecord {
  /** The file's place in its load, counted from 1. */
  readonly sequence: number
  readonly status: FileStatus
  /** The input rows that it covers, rejected ones included. */
  readonly rows: number
  readonly createdAt: Date
  readonly importedAt?: Date | undefined
  readonly error?: string | undefined
  /** The key of its object, in a staged load. */
  readonly key?: string | undefined
  /** Opaque. Present while the object is stored but not imported. */
  readonly manifest?: string | undefined
}

export interface FileCommit {
  readonly file: FileRecord
  readonly rejects: ReadonlyArray<Reject>
  /** The load's totals and cursor, with this file. */
  readonly totals: Totals
  readonly cursor: string | undefined
}

export type CheckpointFault = LoadError | SqlError

/** An atomic load's files, from their marks until they are published. A file is a list of ASCII texts. */
export interface WaitingFiles {
  /** Commits or rolls back with `transaction`, which marks the file too. */
  keep(
    transaction: SqlTransaction,
    sequence: number,
    parts: ReadonlyArray<string>,
  ): Effect.Effect<void, CheckpointFault>
  /** Ascending. */
  sequences(sql: SqlSession): Effect.Effect<ReadonlyArray<number>, CheckpointFault>
  /** One part of a file, counted from 0; nothing past its last. */
  read(sql: SqlSession, sequence: number, part: number): Effect.Effect<string | undefined, CheckpointFault>
}

/** What a ledger needs for atomic loads. Writes commit or roll back with their `transaction`. */
export interface WaitingRoom extends WaitingFiles {
  /** Replaces of the load's table that began after it, and have been published. They outlive their loads' records. */
  newerReplaces(sql: SqlSession): Effect.Effect<ReadonlyArray<{ processId: string; replace: Replace }>, CheckpointFault>
  addRejects(transaction: SqlTransaction, rejects: ReadonlyArray<Reject>): Effect.Effect<void, CheckpointFault>
  /** Sets the totals, frees the files, and notes a replace. Fails unless the load has `totals.files` files. */
  markPublished(transaction: SqlTransaction, totals: Totals): Effect.Effect<void, CheckpointFault>
  /** The load's totals, once a commit that is still under way has ended. */
  readonly settledTotals: Effect.Effect<Totals, CheckpointFault>
}

/**
 * One owner's hold on a load. Once a newer owner has opened the load, each write fails with the reason `TakenOver`.
 * Every call but `markImported` is safe to repeat.
 */
export interface Ledger {
  /** The load as this owner took it over. */
  readonly load: LoadRecord
  /** The files that earlier owners recorded but didn't import, in order. */
  readonly unfinished: ReadonlyArray<FileRecord>
  /**
   * Notes any state but IMPORTED. An ERROR, and a FROZEN file with a manifest, are durable when this returns; the rest
   * may wait for `publish`. It never undoes an IMPORTED mark, and keeps a manifest that it was given before.
   */
  record(file: FileRecord): Effect.Effect<void, CheckpointFault>
  /** Commits or rolls back with `transaction`. Fails unless the file is the next in order. */
  markImported(transaction: SqlTransaction, commit: FileCommit): Effect.Effect<void, CheckpointFault>
  /** Whether a commit whose answer was lost took place. Waits for one that is still under way. */
  wasImported(commit: FileCommit): Effect.Effect<boolean, CheckpointFault>
  /** Forgets the unfinished files from `sequence` on, and where the input ended. */
  discardFrom(sequence: number): Effect.Effect<void, CheckpointFault>
  /** Notes that the input has ended, after that many files. */
  endInput(files: number): Effect.Effect<void, CheckpointFault>
  /** Sets the load's status, and brings what monitors read up to date. */
  publish(status: LoadStatus, error?: string): Effect.Effect<void, CheckpointFault>
  /** Shows that the owner is alive, by moving `updatedAt`. It is run every few seconds, and its faults are ignored. */
  readonly beat?: Effect.Effect<void, CheckpointFault>
  /** Present if the store has `prepareWaitingRoom`. */
  readonly waitingRoom?: WaitingRoom
}

/** Items whose sequence or position is past `after`, in order. */
export interface Page {
  readonly after: number
  readonly limit: number
}

/** Reading creates nothing: a store that was never written to has no loads. */
export interface CheckpointStoreService {
  /** Starts the load, or takes it over as its next owner, with these settings. Its status becomes RUNNING. */
  open(load: Pick<LoadRecord, "processId" | "table" | "settings">): Effect.Effect<Ledger, CheckpointFault>
  read(processId: string): Effect.Effect<LoadRecord | undefined, CheckpointFault>
  /** Newest first. */
  readonly list: Effect.Effect<ReadonlyArray<LoadRecord>, CheckpointFault>
  /** The records come without their manifests. */
  files(processId: string, page: Page): Effect.Effect<ReadonlyArray<FileRecord>, CheckpointFault>
  rejects(processId: string, page: Page): Effect.Effect<ReadonlyArray<Reject>, CheckpointFault>
  /** Deletes the load's records, unless it was opened again after `load` was read. Says whether it did. */
  remove(load: LoadRecord): Effect.Effect<boolean, CheckpointFault>
  /** Makes what atomic loads need. A store without it can't run them. */
  readonly prepareWaitingRoom?: Effect.Effect<void, CheckpointFault>
}

export class CheckpointStore extends Context.Service<CheckpointStore, CheckpointStoreService>()(
  "@pgbarge/core/CheckpointStore",
) {}
