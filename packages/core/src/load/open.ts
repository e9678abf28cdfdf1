import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { chooseCommitMode } from "../commit/choose-commit-mode.ts"
import type { CommitMode } from "../commit/commit-mode.ts"
import type { Fault } from "../errors.ts"
import type { AnyOptions } from "../options.ts"
import { CheckpointStore } from "../ports/checkpoint-store.ts"
import { SqlDriver, type SqlSession } from "../ports/sql-driver.ts"
import { hasBucket, Storage } from "../ports/storage.ts"
import { answeredWithin, atStart, startPatienceMs } from "../retry.ts"
import { Run } from "../run/run.ts"
import { detectDialect, dialects } from "../server/choose-dialect.ts"
import { citusDialect, mayBeDistributed } from "../server/citus.ts"
import { findTable } from "../table/table-name.ts"
import { checkLoad } from "./check.ts"
import { checkOptions } from "./check-options.ts"
import { claimLoad } from "./claim.ts"
import { NewTable } from "./create-table.ts"

export type Ports = SqlDriver | Storage | CheckpointStore

export interface OpenLoad {
  readonly run: Run
  readonly mode: CommitMode
  readonly newTable: NewTable
}

/** A table that Citus doesn't distribute is loaded as on any PostgreSQL. */
const dialectFor = Effect.fnUntraced(function* (sql: SqlSession, { strategy, table }: AnyOptions) {
  const dialect = yield* detectDialect(sql, strategy)
  return dialect === dialects.postgres && (yield* mayBeDistributed(sql, findTable(sql, table))) ? citusDialect : dialect
})

/** Chooses the load's parts, checks it, and claims it. */
export const openLoad = Effect.fnUntraced(function* (
  options: AnyOptions,
): Effect.fn.Return<OpenLoad, Fault, Ports | Scope.Scope> {
  yield* checkOptions(options)
  const bucket = yield* Storage
  const ports = {
    driver: yield* SqlDriver,
    storage: hasBucket(bucket) ? bucket : undefined,
    store: yield* CheckpointStore,
  }
  const terminal = yield* Console.Console
  const log = options.log ?? ((line: string): void => terminal.error(`pgbarge: ${line}`))
  const patienceMs = Math.max(2000, Math.min(startPatienceMs, options.importTimeoutMs ?? startPatienceMs))

  const dialect = yield* atStart(dialectFor(ports.driver, options), patienceMs)
  const mode = yield* answeredWithin(chooseCommitMode(ports, dialect, options), patienceMs)
  const { driver, storage, store, isDurable } = mode
  const newTable = new NewTable(driver, options)
  return yield* Effect.gen(function* () {
    const prepared = yield* atStart(
      checkLoad(mode, dialect, options, newTable, log),
      storage ? startPatienceMs : patienceMs,
    )
    const ledger = yield* atStart(claimLoad(mode, options.processId ?? crypto.randomUUID(), prepared), patienceMs)
    return { run: new Run({ ...prepared, options, driver, storage, store, isDurable, ledger, log }), mode, newTable }
  }).pipe(Effect.tapError(() => newTable.dropIfEmpty))
})
