import * as Effect from "effect/Effect"
import { readLoaderConfig } from "../admin/loader-config.ts"
import type { CommitMode } from "../commit/commit-mode.ts"
import type { ColumnFinder } from "../encode/fields.ts"
import { columnFinder, fieldsOf } from "../encode/fields.ts"
import { RowEncoder } from "../encode/row-encoder.ts"
import { type Fault, LoadError, SqlError } from "../errors.ts"
import { RowSorter } from "../file/row-sorter.ts"
import { type ImportContext, temporarySchema } from "../import/import-context.ts"
import { readSequences } from "../import/sequences.ts"
import type { AnyOptions } from "../options.ts"
import { Habits } from "../plan/habits.ts"
import type { LoadSettings } from "../ports/checkpoint-store.ts"
import type { SqlDriverService } from "../ports/sql-driver.ts"
import { isTransient } from "../retry.ts"
import { limitsOf } from "../run/limits.ts"
import type { Prepared } from "../run/run.ts"
import type { Dialect } from "../server/dialect.ts"
import { serverZone, zoneLabel } from "../server/time-zone.ts"
import { prepareStrategy, strategyName } from "../source/strategies/choose-strategy.ts"
import { parseTableName } from "../table/table-name.ts"
import type { Target } from "../table/target.ts"
import { describeTarget, keyNames } from "../table/target.ts"
import { chooseWriter } from "../write/choose-writer.ts"
import type { NewTable } from "./create-table.ts"

const checkTimeZone = Effect.fnUntraced(function* (driver: SqlDriverService, dialect: Dialect, zone: string) {
  const problem = zone === "UTC" ? undefined : yield* dialect.timeZoneProblem(driver, zone)
  if (problem === undefined) return
  return yield* new LoadError({
    reason: "InvalidOption",
    message: `The time zone "${zoneLabel(zone)}" can't be used: ${problem}.`,
  })
})

const warnOnce = (log: (line: string) => void): ImportContext["warn"] => {
  const topics = new Set<string>()
  return (topic, line) => {
    if (!topics.has(topic)) log(line)
    topics.add(topic)
  }
}

const changeSettings = ({
  versionColumn,
  deleteWhen,
  deleteBy,
  atomic,
  replace,
  maxDeletes,
}: AnyOptions): Partial<LoadSettings> => ({
  atomic: atomic || replace ? true : undefined,
  replace: replace || undefined,
  maxDeletes,
  versionColumn,
  deleteWhen:
    typeof deleteWhen === "object" ? { property: deleteWhen.property, equals: deleteWhen.equals } : deleteWhen,
  deleteBy: keyNames(deleteBy).length > 0 ? keyNames(deleteBy) : undefined,
})

/** What turns the caller's rows into a file's. Throws where the options don't fit the table. */
const readersOf = (
  target: Target,
  options: AnyOptions,
  { timeZone, deleteWhen, deleteBy, replace }: Partial<LoadSettings> & Pick<LoadSettings, "timeZone">,
  warn: (line: string) => void,
): Pick<Prepared, "encoder" | "sorter"> => {
  const findKnownColumn = columnFinder(target, options)
  const findAnyColumn = columnFinder(target, { ...options, ignoreUnknown: true })
  const findColumn: ColumnFinder = (property) =>
    typeof deleteWhen === "object" && property === deleteWhen.property
      ? findAnyColumn(property)
      : findKnownColumn(property)
  const encoder = new RowEncoder(fieldsOf(target.columns, { timeZone, dateZone: options.dateZone, warn }), findColumn)
  return { encoder, sorter: new RowSorter({ target, encoder, findAnyColumn, deleteWhen, deleteBy, replace, warn }) }
}

/** Checks all that can be wrong at the start. It leaves nothing behind, but for a table that it was asked to create. */
export const checkLoad = Effect.fnUntraced(function* (
  mode: CommitMode,
  dialect: Dialect,
  options: AnyOptions,
  newTable: NewTable,
  log: (line: string) => void,
): Effect.fn.Return<Prepared, Fault> {
  const { driver, storage } = mode
  // Whoever needed its bucket has read it already; here it only gives defaults.
  const config = yield* Effect.catch(readLoaderConfig(driver), (fault) =>
    isTransient(fault) ? Effect.fail(fault) : Effect.succeed(undefined),
  )
  const limits = limitsOf(options, config, driver.connections)
  const timeZone = serverZone(options.timeZone ?? "UTC")
  const name = yield* strategyName(mode.strategy ?? options.strategy ?? "auto", dialect, storage !== undefined)
  yield* checkTimeZone(driver, dialect, timeZone)
  if (storage) yield* storage.check
  // A table is created only once the rest is known to work.
  const existing = options.create ? undefined : yield* describeTarget(driver, options)

  const { rows } = yield* driver.query(
    `SELECT has_database_privilege(current_database(), 'TEMPORARY') AS temporary, current_schema() AS schema,
      current_setting('transaction_read_only') AS read_only`,
  )
  if (rows[0]!.read_only === "on") return yield* new SqlError({ code: "25006", message: "The database is read-only" })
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
  const target = existing ?? (yield* Effect.andThen(newTable.createIfMissing, describeTarget(driver, options)))

  const writer = yield* chooseWriter(driver, target, dialect)
  if (target.routing?.doubt) log(target.routing.doubt)
  const changes = changeSettings(options)
  const { encoder, sorter } = yield* Effect.try({
    try: () => readersOf(target, options, { ...changes, timeZone }, log),
    catch: (error) => error as LoadError,
  })
  const sequences = mode.isDurable ? yield* readSequences(driver, target) : []
  const imports = {
    writer,
    driver,
    dialect,
    strategy,
    scratchSchema,
    sequences,
    habits: new Habits(),
    warn: warnOnce(log),
  }
  yield* mode.check(imports)
  return {
    imports,
    encoder,
    sorter,
    limits,
    rotatesKeys: !!storage && !!config?.keys && config.keys.accessKeyId === (yield* storage.access).keys.accessKeyId,
    settings: {
      strategy: name,
      onConflict: target.onConflict,
      key: target.keyNames,
      maxErrorRecords: Number.isFinite(limits.maxErrorRecords) ? limits.maxErrorRecords : null,
      keepFiles: options.keepFiles ?? false,
      timeZone,
      ...changes,
      create: storage || mode.isAtomic ? options.create : undefined,
      routingColumn: options.routingColumn,
      fetchCommand: options.fetchCommand,
      useInstanceRole: options.useInstanceRole,
      inputFingerprint: options.inputFingerprint,
      storage: storage && { bucket: storage.bucket, prefix: storage.prefix },
    },
  }
})
