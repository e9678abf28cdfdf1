import * as Effect from "effect/Effect"
import { type LoaderConfig, readLoaderConfig } from "../admin/loader-config.ts"
import { columnFinder, fieldsOf } from "../encode/fields.ts"
import { RowEncoder } from "../encode/row-encoder.ts"
import { type Fault, LoadError } from "../errors.ts"
import { Habits } from "../import/habits.ts"
import { type ImportContext, temporarySchema } from "../import/import-context.ts"
import { readSequences } from "../import/sequences.ts"
import { prepareStrategy, strategyName } from "../import/strategies/choose-strategy.ts"
import type { LoaderOptions } from "../options.ts"
import type { LoadSettings } from "../ports/checkpoint-store.ts"
import type { SqlDriverService } from "../ports/sql-driver.ts"
import type { StorageService } from "../ports/storage.ts"
import type { Dialect } from "../sql/dialect.ts"
import { identifier, identifiers, literal } from "../sql/quote.ts"
import { didYouMean } from "../table/nearest.ts"
import { findTable, parseTableName, tableSql } from "../table/table-name.ts"
import { describeTarget, keyNames } from "../table/target.ts"
import { isTransient } from "./retry.ts"

export interface Limits {
  readonly batchSize: number
  readonly concurrency: number
  readonly flushIntervalMs: number
  readonly importTimeoutMs: number
  readonly retryDelayMs: number
  readonly maxErrorRecords: number
}

/** All that is known of a load before its checkpoint is touched. */
export interface Prepared {
  readonly imports: ImportContext
  readonly encoder: RowEncoder
  readonly limits: Limits
  readonly settings: LoadSettings
  /** Whether the storage's keys are LOADER_CONFIG's. */
  readonly rotatesKeys: boolean
}

export type AnyOptions = LoaderOptions<Record<string, unknown>>

const limitsOf = (options: AnyOptions, config: LoaderConfig | undefined, connections: number): Limits => ({
  batchSize: options.batchSize ?? 100_000,
  // One connection stays free for the checkpoint.
  concurrency: Math.min(options.concurrency ?? 2, Math.max(1, connections - 1)),
  flushIntervalMs: options.flushIntervalMs ?? 3000,
  importTimeoutMs: options.importTimeoutMs ?? Math.min(config?.importTimeoutMs ?? 1_800_000, 2 ** 31 - 1),
  retryDelayMs: options.retryDelayMs ?? config?.retryDelayMs ?? 10_000,
  maxErrorRecords: options.maxErrorRecords ?? 0,
})

const createTable = Effect.fnUntraced(function* (driver: SqlDriverService, { table, create = [], key }: AnyOptions) {
  if (create.length === 0 || (yield* findTable(driver, table))) return
  const names = create.map(({ name }) => name)
  const unknown = keyNames(key).find((name) => !names.includes(name))
  if (unknown !== undefined) {
    const message = `The key "${unknown}" is none of the new table's columns.${didYouMean(unknown, names)}`
    return yield* new LoadError({ reason: "InvalidOption", message })
  }
  const parts = create.map(({ name, type }) => `${identifier(name)} ${type}`)
  if (keyNames(key).length > 0) parts.push(`PRIMARY KEY (${identifiers(keyNames(key))})`)
  yield* driver.query(`CREATE TABLE IF NOT EXISTS ${tableSql(yield* parseTableName(table))} (${parts.join(", ")})`)
})

const checkTimeZone = (driver: SqlDriverService, dialect: Dialect, zone: string): Effect.Effect<unknown, Fault> => {
  const refuse = (why: string): LoadError =>
    new LoadError({ reason: "InvalidOption", message: `The time zone "${zone}" can't be used: ${why}.` })
  if (zone === "UTC") return Effect.void
  if (!dialect.sessionControl) return Effect.fail(refuse("on Relyt, write timestamps with their offset"))
  return Effect.mapError(driver.query(`SELECT set_config('TimeZone', ${literal(zone)}, true)`), (error) =>
    error.code === "22023" ? refuse("the server knows no such zone; write it like Europe/Paris") : error,
  )
}

/** Checks all that can be wrong at the start. It leaves nothing behind, but for a table that it was asked to create. */
export const prepare = Effect.fnUntraced(function* (
  {
    driver,
    storage,
    dialect,
    log,
  }: { driver: SqlDriverService; storage: StorageService | undefined; dialect: Dialect; log: (line: string) => void },
  options: AnyOptions,
): Effect.fn.Return<Prepared, Fault> {
  // Whoever needed its bucket has read it already; here it only gives defaults.
  const config = yield* Effect.catch(readLoaderConfig(driver), (fault) =>
    isTransient(fault) ? Effect.fail(fault) : Effect.succeed(undefined),
  )
  const limits = limitsOf(options, config, driver.connections)
  const timeZone = options.timeZone ?? "UTC"
  const name = yield* strategyName(
    options.dryRun ? "copy" : (options.strategy ?? "auto"),
    dialect,
    storage !== undefined,
  )
  yield* checkTimeZone(driver, dialect, timeZone)
  if (storage) yield* storage.check
  // A table is created only once the rest is known to work.
  const existing = options.create ? undefined : yield* describeTarget(driver, options)

  const { rows } = yield* driver.query(
    "SELECT has_database_privilege(current_database(), 'TEMPORARY') AS temporary, current_schema() AS schema",
  )
  const scratchSchema =
    dialect.clientCopy && rows[0]!.temporary === "t"
      ? temporarySchema
      : (existing?.table.schema ?? (yield* parseTableName(options.table)).schema ?? rows[0]!.schema ?? "public")
  const strategy =
    storage &&
    (yield* prepareStrategy(name, {
      driver,
      storage,
      settings: options,
      scratchSchema,
      timeoutMs: limits.importTimeoutMs,
    }))
  const target = existing ?? (yield* Effect.andThen(createTable(driver, options), describeTarget(driver, options)))

  const findColumn = yield* Effect.try({
    try: () => columnFinder(target, options),
    catch: (error) => error as LoadError,
  })
  const sequences = options.dryRun ? [] : yield* readSequences(driver, target)
  return {
    imports: { target, dialect, strategy, scratchSchema, sequences, habits: new Habits() },
    encoder: new RowEncoder(fieldsOf(target.columns, { timeZone, warn: log }), findColumn),
    limits,
    rotatesKeys: !!storage && !!config?.keys && config.keys.accessKeyId === (yield* storage.access).keys.accessKeyId,
    settings: {
      strategy: name,
      onConflict: target.onConflict,
      key: target.keyNames,
      maxErrorRecords: Number.isFinite(limits.maxErrorRecords) ? limits.maxErrorRecords : null,
      keepFiles: options.keepFiles ?? false,
      timeZone,
      routingColumn: options.routingColumn,
      fetchCommand: options.fetchCommand,
      useInstanceRole: options.useInstanceRole,
      inputFingerprint: options.inputFingerprint,
      storage: storage && { bucket: storage.bucket, prefix: storage.prefix },
    },
  }
})
