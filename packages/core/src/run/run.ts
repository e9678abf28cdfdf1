import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import { readLoaderConfig } from "../admin/loader-config.ts"
import type { RowEncoder } from "../encode/row-encoder.ts"
import { type Fault, LoadError, messageOf, type SqlError } from "../errors.ts"
import type { RowSorter } from "../file/row-sorter.ts"
import type { ImportContext } from "../import/import-context.ts"
import type { AnyOptions, Progress } from "../options.ts"
import type { CheckpointStoreService, Ledger, LoadSettings, Totals } from "../ports/checkpoint-store.ts"
import type { SqlDriverService, SqlTransaction } from "../ports/sql-driver.ts"
import type { StorageService } from "../ports/storage.ts"
import { answeredWithin, isTransient, retry, timedOut } from "../retry.ts"
import type { Limits } from "./limits.ts"
import { type Metrics, metricsFor } from "./metrics.ts"

/** New keys may reach LOADER_CONFIG a moment after the old ones stop working. */
const triesForNewKeys = 6
const triesToTidy = 4

/** All that is known of a load before its checkpoint is touched. */
export interface Prepared {
  readonly imports: ImportContext
  readonly encoder: RowEncoder
  readonly sorter: RowSorter
  readonly limits: Limits
  readonly settings: LoadSettings
  /** Whether the storage's keys are LOADER_CONFIG's. */
  readonly rotatesKeys: boolean
}

export interface RunParts extends Prepared {
  readonly options: AnyOptions
  readonly driver: SqlDriverService
  readonly storage: StorageService | undefined
  readonly store: CheckpointStoreService
  readonly ledger: Ledger
  /** Whether a transaction that was cut off can be tried again. */
  readonly isDurable: boolean
  readonly log: (line: string) => void
}

/** One process's run of a load: what its files share, what it has committed, and whether it has failed. */
export class Run {
  readonly parts: RunParts
  readonly metrics: Metrics
  totals: Totals
  /** The JSON of the newest committed cursor. */
  cursor: string | undefined
  /** Input rows taken, committed or not. */
  taken: number
  bytes = 0
  retries = 0
  retrying: string | undefined
  publishing: number | undefined
  failure: LoadError | undefined
  readonly failed: Deferred.Deferred<LoadError> = Deferred.makeUnsafe()

  constructor(parts: RunParts) {
    const { load } = parts.ledger
    this.parts = parts
    this.metrics = metricsFor(load.table)
    this.totals = load.totals
    this.cursor = load.cursor
    this.taken = load.totals.read
  }

  get progress(): Progress {
    const { totals, bytes, retries, retrying, publishing } = this
    const pending = Math.max(this.taken - totals.read, 0)
    return {
      processId: this.parts.ledger.load.processId,
      deleted: 0,
      ...totals,
      pending,
      bytes,
      retries,
      retrying,
      ...(publishing !== undefined && { publishing }),
    }
  }

  /** How long a short statement may go unanswered. */
  get patienceMs(): number {
    return Math.max(500, Math.min(30_000, this.parts.limits.importTimeoutMs / 4))
  }

  /** Stops the load. The first cause is the one that counts. */
  fail(error: LoadError): void {
    this.failure ??= error
    Deferred.doneUnsafe(this.failed, Effect.succeed(this.failure))
  }

  /** After a commit of that many encoded bytes. */
  takeTotals(totals: Totals, size: number): Effect.Effect<void> {
    return Effect.suspend(() => {
      const before = this.totals
      this.totals = totals
      this.bytes += size
      this.retrying = undefined
      this.reportProgress()
      const grown = (name: "loaded" | "skipped" | "rejected"): number => totals[name] - before[name]
      return this.metrics.committed(
        { loaded: grown("loaded"), skipped: grown("skipped"), rejected: grown("rejected") },
        size,
      )
    })
  }

  reportProgress(): void {
    try {
      this.parts.options.onProgress?.(this.progress)
    } catch (cause) {
      this.fail(new LoadError({ reason: "Input", message: `onProgress threw: ${messageOf(cause)}`, cause }))
    }
  }

  /** A transaction with the load's settings. `tag` comes from `checkpoint/tags.ts`. */
  transaction<A, E>(
    tag: string,
    guards: ReadonlyArray<string>,
    body: (transaction: SqlTransaction) => Effect.Effect<A, E>,
  ): Effect.Effect<A, E | SqlError> {
    const { driver, imports, settings, limits } = this.parts
    const times = { timeoutMs: limits.importTimeoutMs, stallCheckMs: this.patienceMs / 3 }
    return imports.dialect.transaction(driver, { tag, guards, timeZone: settings.timeZone, ...times }, body)
  }

  endTransactions(tag: string): Effect.Effect<void> {
    return this.parts.imports.dialect.endTransactions(this.parts.driver, tag)
  }

  /** Tries until it works, the fault is permanent, or the import timeout has passed since `clockStarts` with `reached` no greater. */
  persist<A>(
    what: string,
    attempt: Effect.Effect<A, Fault>,
    clockStarts: Effect.Effect<unknown> = Effect.void,
    reached: () => number = () => 0,
  ): Effect.Effect<A, Fault> {
    const { importTimeoutMs, retryDelayMs } = this.parts.limits
    let lastFault: Fault | undefined
    let refusals = 0
    const shouldRetry = (fault: Fault): Effect.Effect<boolean> =>
      Effect.gen({ self: this }, function* () {
        if (!this.parts.isDurable) return false
        if (!(this.#wantsNewKeys(fault) ? ++refusals <= triesForNewKeys : isTransient(fault))) return false
        yield* this.#mendKeys(fault)
        lastFault = fault
        this.retries++
        this.retrying = fault.message
        this.reportProgress()
        yield* this.metrics.retried
        return true
      })
    const deadline = Effect.gen(function* () {
      yield* clockStarts
      for (let before = -1; reached() > before; yield* Effect.sleep(importTimeoutMs)) before = reached()
      return yield* timedOut(what, importTimeoutMs, lastFault)
    })
    return Effect.raceFirst(retry(attempt, { longestPauseMs: retryDelayMs, shouldRetry }), deadline)
  }

  /** `persist`, for a call to the ledger. */
  checkpoint<A>(write: Effect.Effect<A, Fault>): Effect.Effect<A, Fault> {
    let tries = 0
    // It may only be waiting for a connection or a lock, so each try gets longer.
    return this.persist(
      "Writing the checkpoint",
      Effect.suspend(() => answeredWithin(write, this.patienceMs * ++tries)),
    )
  }

  /** Removes what is no longer needed from the bucket. The rows are safe by now, so a failure is only worth a warning. */
  tidy(removal: Effect.Effect<unknown, Fault>): Effect.Effect<void> {
    const shouldRetry = (fault: Fault, failures: number): Effect.Effect<boolean> =>
      Effect.as(this.#mendKeys(fault), failures < triesToTidy && (isTransient(fault) || this.#wantsNewKeys(fault)))
    return Effect.match(retry(removal, { longestPauseMs: this.parts.limits.retryDelayMs, shouldRetry }), {
      onSuccess: () => {},
      onFailure: ({ message }) =>
        this.parts.imports.warn(
          "delete",
          `Batches that are no longer needed remain in the bucket; "pgbarge clean" removes them. ${message}`,
        ),
    })
  }

  #wantsNewKeys(fault: Fault): boolean {
    return fault._tag === "StorageError" && fault.reason === "Denied" && this.parts.rotatesKeys
  }

  /** Reads LOADER_CONFIG again, if the store has refused its keys. */
  #mendKeys(fault: Fault): Effect.Effect<void> {
    if (!this.#wantsNewKeys(fault)) return Effect.void
    const { driver, storage } = this.parts
    return answeredWithin(readLoaderConfig(driver), this.patienceMs).pipe(
      Effect.flatMap((config) => (storage && config?.keys ? storage.takeKeys(config.keys) : Effect.void)),
      Effect.ignore,
    )
  }
}
