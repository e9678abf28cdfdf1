import {
  CheckpointStore,
  createLoader,
  type Loader,
  type LoaderOptions,
  SqlDriver,
  Storage,
  type StorageService,
} from "@pgbarge/core"
import * as Layer from "effect/Layer"
import { tell } from "../output/terminal.ts"
import type { Session } from "../session.ts"
import type { ImportFlags, LoadFlags } from "../usage/flags.ts"

export const importOptionsOf = (
  flags: ImportFlags,
): Pick<LoaderOptions, "maxErrorRecords" | "concurrency" | "importTimeoutMs" | "retryDelayMs" | "log"> => ({
  maxErrorRecords: flags.maxErrors,
  concurrency: flags.concurrency,
  importTimeoutMs: flags.importTimeout,
  retryDelayMs: flags.retryDelay,
  log: tell,
})

export const openLoader = (
  session: Session,
  storage: StorageService,
  flags: LoadFlags,
  more: Partial<LoaderOptions>,
): Promise<Loader> => {
  const {
    table,
    key,
    onConflict,
    strategy,
    batchSize,
    keepFiles,
    timeZone,
    routingColumn,
    fetchCommand,
    useInstanceRole,
    dryRun,
  } = flags
  return createLoader({
    database: Layer.succeed(SqlDriver, session.driver),
    storage: Layer.succeed(Storage, storage),
    checkpoint: Layer.succeed(CheckpointStore, session.store),
    ...{ table, key, onConflict, routingColumn, timeZone, dryRun },
    ...{ strategy, batchSize, keepFiles, fetchCommand, useInstanceRole },
    versionColumn: flags.versionColumn,
    deleteBy: flags.by,
    atomic: flags.atomic,
    replace: flags.replaceWhere === undefined ? flags.replace : { where: flags.replaceWhere },
    maxDeletes: flags.maxDeletes,
    flushIntervalMs: flags.flushInterval,
    ...importOptionsOf(flags),
    ...more,
  })
}
