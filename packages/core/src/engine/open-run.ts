import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { rehearsalLedger } from "../checkpoint/rehearsal-ledger.ts"
import { type Fault, LoadError } from "../errors.ts"
import { rehearsalDriver } from "../import/rehearsal.ts"
import { CheckpointStore } from "../ports/checkpoint-store.ts"
import { SqlDriver } from "../ports/sql-driver.ts"
import { hasBucket, Storage } from "../ports/storage.ts"
import { detectDialect, dialects } from "../sql/dialect.ts"
import { checkOptions } from "./check-options.ts"
import { claimLoad } from "./claim.ts"
import { type AnyOptions, prepare } from "./prepare.ts"
import { answeredWithin, isTransient, retry } from "./retry.ts"
import { Run } from "./run.ts"

export type Ports = SqlDriver | Storage | CheckpointStore

const startPatienceMs = 60_000

/**
 * At the start, an address that doesn't answer is more likely a mistake than an outage, so it is told at once.
 * A server that is busy or coming up gets a few seconds.
 */
export const atStart = <A>(effect: Effect.Effect<A, Fault>, patienceMs = startPatienceMs): Effect.Effect<A, Fault> =>
  retry(answeredWithin(effect, patienceMs), {
    longestPauseMs: 2000,
    shouldRetry: (fault, failures) => {
      const tries = fault._tag === "StorageError" || (fault._tag === "SqlError" && fault.code === "08006") ? 3 : 8
      return Effect.succeed(
        isTransient(fault) && failures < tries && !(fault._tag === "SqlError" && fault.code === "08001"),
      )
    },
  })

export const openRun = Effect.fnUntraced(function* (
  options: AnyOptions,
): Effect.fn.Return<Run, Fault, Ports | Scope.Scope> {
  yield* checkOptions(options)
  const [realDriver, bucket, store] = [yield* SqlDriver, yield* Storage, yield* CheckpointStore]
  const terminal = yield* Console.Console
  const patienceMs = Math.max(2000, Math.min(startPatienceMs, options.importTimeoutMs ?? startPatienceMs))
  // Relyt is known by its version text alone, so naming its strategy also serves where that doesn't say so.
  const dialect = options.strategy === "relyt" ? dialects.relyt : yield* atStart(detectDialect(realDriver), patienceMs)
  if (options.dryRun && !dialect.savepoints) {
    const message = "A dry run needs savepoints, which Relyt may lack. Try the load on a copy of the table."
    return yield* new LoadError({ reason: "Unsupported", message })
  }
  const driver = options.dryRun ? yield* answeredWithin(rehearsalDriver(realDriver), patienceMs) : realDriver
  const storage = hasBucket(bucket) && !options.dryRun ? bucket : undefined
  const log = options.log ?? ((line: string): void => terminal.error(`pgbarge: ${line}`))
  const prepared = yield* atStart(
    prepare({ driver, storage, dialect, log }, options),
    storage ? startPatienceMs : patienceMs,
  )
  const processId = options.processId ?? crypto.randomUUID()
  const ledger = options.dryRun
    ? rehearsalLedger({ processId, table: prepared.imports.target.table.label, settings: prepared.settings })
    : yield* atStart(claimLoad({ store, driver }, processId, prepared), patienceMs)
  return new Run({ ...prepared, options, driver, storage, ledger, log })
})
