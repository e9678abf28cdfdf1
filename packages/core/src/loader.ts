import type * as Effect from "effect/Effect"
import type { LoadError } from "./errors.ts"
import type { Progress, Summary } from "./options.ts"
import type { StrategyName } from "./ports/checkpoint-store.ts"
import type { AnyBatch, SourceBatch } from "./rows/source-batch.ts"

/** The producer's own position: anything that survives JSON. */
export type Cursor = string | number | boolean | null | ReadonlyArray<Cursor> | { readonly [key: string]: Cursor }

export type Rows<Row> = Iterable<Row> | AsyncIterable<Row>

export interface BatchOptions {
  /** Takes only the records from `start` up to `end`. */
  readonly start?: number
  readonly end?: number
  readonly cursor?: Cursor
}

export interface DeleteOptions {
  /** The columns whose values pick the rows to remove. Default: `deleteBy`, else the key. */
  readonly by?: string | ReadonlyArray<string>
  /** As for `insert`: it takes an array of rows, which commit together with it. */
  readonly cursor?: Cursor
}

export interface LoaderState {
  readonly processId: string
  readonly strategy: StrategyName
  /** Whether files go through a bucket. */
  readonly staged: boolean
  /** Input rows committed, with no gap: go on from here after reopening. */
  readonly offset: number
  /** The newest cursor whose rows are committed. */
  readonly cursor: Cursor | undefined
  readonly progress: Progress
}

/** Calls take effect in the order in which they were made. After any failure, every call fails with that cause. */
export interface Loader<Row = Record<string, unknown>> extends LoaderState, AsyncDisposable {
  /** Resolves once the rows are taken, which waits while the pipeline is full. */
  insert(rows: Rows<Row>): Promise<void>
  /** The rows and the cursor commit together. */
  insert(rows: ReadonlyArray<Row>, options: { readonly cursor?: Cursor }): Promise<void>
  /** Removes the rows that match, in order with the inserts. Only the `by` columns and the version are read. */
  delete(rows: Rows<Partial<Row>>, options?: DeleteOptions): Promise<void>
  /** Takes records from a file reader, so that rejects name their file and line. */
  insertBatch(batch: SourceBatch, options?: BatchOptions): Promise<void>
  insertBatch(batch: AnyBatch, options?: BatchOptions): Promise<void>
  /** Resolves once all that was inserted so far is committed. */
  flush(): Promise<void>
  /** Flushes, publishes an atomic load, marks the load COMPLETED or FAILED, and frees what the loader opened. */
  shutdown(): Promise<Summary>
  /** For a producer that can't go on: commits what was inserted, marks the load FAILED with `cause`, and frees the same. */
  fail(cause: unknown): Promise<Summary>
}

/** `Loader`, for Effect programs. Closing its scope shuts it down, or marks it FAILED if the scope failed. An atomic load needs `shutdown`. */
export interface EffectLoader<Row = Record<string, unknown>> extends LoaderState {
  insert(rows: Rows<Row>): Effect.Effect<void, LoadError>
  insert(rows: ReadonlyArray<Row>, options: { readonly cursor?: Cursor }): Effect.Effect<void, LoadError>
  delete(rows: Rows<Partial<Row>>, options?: DeleteOptions): Effect.Effect<void, LoadError>
  insertBatch(batch: SourceBatch, options?: BatchOptions): Effect.Effect<void, LoadError>
  insertBatch(batch: AnyBatch, options?: BatchOptions): Effect.Effect<void, LoadError>
  readonly flush: Effect.Effect<void, LoadError>
  readonly shutdown: Effect.Effect<Summary, LoadError>
  fail(cause: unknown): Effect.Effect<Summary>
}
