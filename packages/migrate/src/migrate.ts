import { type Adapters, LoadError, SqlDriver } from "@pgbarge/core"
import { atStart, detectDialect, type Fault, toLoadError } from "@pgbarge/core/internal"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { checkOptions } from "./check-options.ts"
import type { Wanted } from "./count-groups.ts"
import { type Inspected, inspect } from "./inspect.ts"
import { migrateTable } from "./migrate-table.ts"
import type { MigrationOptions } from "./options.ts"
import type { MigrationReport, TableReport } from "./report.ts"
import type { Session } from "./session.ts"
import { setUp } from "./setup.ts"

const wantedBy = ({ restore, threshold }: MigrationOptions): Wanted | undefined => {
  if (restore) return { restore: [...new Set(restore.map(String))] }
  return threshold === undefined ? undefined : { threshold }
}

const run = Effect.fnUntraced(function* (
  options: MigrationOptions,
): Effect.fn.Return<MigrationReport, Fault, SqlDriver> {
  const startedAt = yield* Clock.currentTimeMillis
  const driver = yield* SqlDriver
  const dialect = yield* atStart(detectDialect(driver))
  const session: Session = {
    driver,
    dialect,
    lockTimeoutMs: options.lockTimeoutMs ?? 60_000,
    onRetry: () => Effect.void,
  }

  // Every table is checked, and then set up, before any row moves.
  const named = new Map<string, Inspected>()
  for (const name of options.tables) {
    const inspected = yield* atStart(inspect(driver, name, options))
    named.set(inspected.main.table.oid, inspected)
  }
  const prepared = yield* Effect.forEach(
    named.values(),
    Effect.fnUntraced(function* (before) {
      const { table } = before.main
      if (!options.setup) {
        const hint = `Routing isn't set up for ${table.label}, so a real run needs --setup.`
        return { inspected: before, created: [], warnings: before.routing ? [] : [hint] }
      }
      const made = yield* setUp(session, table, options)
      return { inspected: yield* atStart(inspect(driver, table.sql, options)), ...made }
    }),
  )

  const wanted = wantedBy(options)
  const tables: Array<TableReport> = []
  for (const { inspected, created, warnings } of prepared) {
    const moved = wanted ? yield* migrateTable(session, inspected, wanted, options) : { groups: [], warnings: [] }
    const table = inspected.main.table.label
    const doubts = inspected.routing?.doubt ? [inspected.routing.doubt] : []
    tables.push({ table, created, groups: moved.groups, warnings: [...doubts, ...warnings, ...moved.warnings] })
  }
  return {
    status: tables.some(({ groups }) => groups.some(({ status }) => status === "failed")) ? "FAILED" : "COMPLETED",
    dryRun: options.dryRun ?? false,
    tables,
    seconds: ((yield* Clock.currentTimeMillis) - startedAt) / 1000,
  }
})

const failOnAbort = (signal: AbortSignal): Effect.Effect<never, LoadError> =>
  Effect.callback((resume, done) => {
    const message = "The migration was stopped. Each group is moved whole or not at all; run it again for the rest."
    const stop = (): void => resume(Effect.fail(new LoadError({ reason: "Aborted", message, cause: signal.reason })))
    if (signal.aborted) stop()
    else signal.addEventListener("abort", stop, { signal: done })
  })

/** Fails for what is wrong at the start. A group that can't be moved is named in the report instead. */
export const runMigration = (options: MigrationOptions): Effect.Effect<MigrationReport, LoadError, SqlDriver> =>
  checkOptions(options).pipe(
    Effect.flatMap(() => (options.signal ? Effect.raceFirst(failOnAbort(options.signal), run(options)) : run(options))),
    Effect.mapError(toLoadError),
  )

/** `runMigration` as a Promise API. It builds the driver, and releases it at the end. */
export const migrate = async ({
  database,
  ...options
}: MigrationOptions & Pick<Adapters, "database">): Promise<MigrationReport> => {
  if (!Layer.isLayer(database as unknown)) {
    const message = "The option database must be a driver's layer, such as layer(…) from @pgbarge/pg."
    throw new LoadError({ reason: "InvalidOption", message })
  }
  return Effect.runPromise(Effect.mapError(Effect.provide(runMigration(options), database), toLoadError))
}
