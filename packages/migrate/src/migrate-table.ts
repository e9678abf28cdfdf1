import { LoadError } from "@pgbarge/core"
import { type Fault, messageOf, toLoadError } from "@pgbarge/core/internal"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { type Census, countGroups, type Wanted } from "./count-groups.ts"
import { dropHelperIndexes, ensureIndex } from "./helper-index.ts"
import type { Inspected } from "./inspect.ts"
import { moveGroups, type Route } from "./move-groups.ts"
import type { MigrationOptions, MigrationProgress } from "./options.ts"
import type { GroupReport, TableReport } from "./report.ts"
import { briefWaitMs, lockNotAvailable, type Session } from "./session.ts"

type Groups = ReadonlyArray<GroupReport>

/** Reading this many rows takes about as long as moving one, so a scan for each 1/20 of a table is no burden. */
const scannedPerMoved = 20
/** Building an index takes longer than this many scans. */
const fewScans = 4

const rowsIn = (groups: Groups): number => groups.reduce((sum, { rows }) => sum + rows, 0)

const wantsIndex = ({ groups, tableRows }: Census): boolean =>
  groups.length > fewScans && groups.length * tableRows > scannedPerMoved * rowsIn(groups)

/** Where there can be no index, groups share a transaction until they are worth its scan. */
const inBatches = ({ groups, tableRows }: Census): Array<Groups> => {
  const batches: Array<Array<GroupReport>> = []
  let rows = Number.POSITIVE_INFINITY
  for (const group of groups) {
    if (rows * scannedPerMoved >= tableRows) {
      batches.push([])
      rows = 0
    }
    batches.at(-1)!.push(group)
    rows += group.rows
  }
  return batches
}

/** Whether the next group would fail the same way. A lock that gets here is a row's. */
const stopsTable = (fault: Fault): boolean =>
  fault._tag !== "SqlError" || fault.code === "42501" || (fault.isRetryable && fault.code !== lockNotAvailable)

const moveAll = Effect.fnUntraced(function* (
  session: Session,
  route: Route,
  batches: ReadonlyArray<Groups>,
  onSettled: (groups: Groups) => Effect.Effect<void, Fault>,
): Effect.fn.Return<void, Fault> {
  const failed = (groups: Groups, error: string): Groups => groups.map((each) => ({ ...each, status: "failed", error }))
  const todo = batches.toReversed()
  for (let batch = todo.pop(); batch; batch = todo.pop()) {
    const result = yield* Effect.result(moveGroups(session, route, batch))
    if (result._tag === "Success") {
      yield* onSettled(result.success)
      continue
    }
    const { reason, message } = toLoadError(result.failure)
    if (reason === "Input") return yield* result.failure
    if (stopsTable(result.failure)) return yield* onSettled(failed([batch, ...todo.reverse()].flat(), message))
    if (batch.length === 1) yield* onSettled(failed(batch, message))
    else todo.push(batch.slice(batch.length >> 1), batch.slice(0, batch.length >> 1))
  }
})

export const migrateTable = Effect.fnUntraced(function* (
  base: Session,
  { main, routing }: Inspected,
  wanted: Wanted,
  { dryRun, conflictMode, onProgress }: MigrationOptions,
): Effect.fn.Return<Pick<TableReport, "groups" | "warnings">, Fault> {
  const table = main.table.label
  let progress: MigrationProgress = {
    table,
    phase: "counting",
    groupsDone: 0,
    groupsTotal: 0,
    rowsDone: 0,
    rowsTotal: 0,
  }
  const tell = (change: Partial<MigrationProgress>, retrying?: string): Effect.Effect<void, LoadError> =>
    Effect.try({
      try: () => {
        progress = { ...progress, ...change }
        onProgress?.(retrying === undefined ? progress : { ...progress, retrying })
      },
      catch: (cause) => new LoadError({ reason: "Input", message: `onProgress threw: ${messageOf(cause)}`, cause }),
    })
  const session: Session = { ...base, onRetry: ({ message }) => tell({}, message) }

  yield* tell({})
  const restores = "restore" in wanted
  const from = restores && routing ? routing.auxiliary : main
  const [scanTime, census] = yield* Effect.timed(countGroups(session, from, routing, wanted))
  const warnings = census.unknown.map(
    (group) => `Group "${group}" is not in ${from.table.label}, so there is nothing to restore.`,
  )
  if (dryRun || !routing) return { groups: census.groups, warnings }

  const { auxiliary } = routing
  const route = {
    routing,
    from,
    to: restores ? main : auxiliary,
    winner: conflictMode === "nothing" ? auxiliary : main,
  }
  const groups: Array<GroupReport> = []
  const work = Effect.gen(function* () {
    progress = { ...progress, groupsTotal: census.groups.length, rowsTotal: rowsIn(census.groups) }
    const obstacle = wantsIndex(census)
      ? yield* ensureIndex(session, from, Duration.toMillis(scanTime), tell({ phase: "indexing" }))
      : undefined
    if (obstacle) {
      warnings.push(
        `Small groups of ${from.table.label} shared transactions, to spare a scan for each: "${from.group.name}" needs an index for that, and ${obstacle}.`,
      )
    }
    yield* tell({ phase: "moving" })
    yield* moveAll(session, route, obstacle ? inBatches(census) : census.groups.map((group) => [group]), (settled) => {
      for (const group of settled) groups.push(group)
      const rowsDone = progress.rowsDone + rowsIn(settled.filter(({ status }) => status === "done"))
      return tell({ groupsDone: groups.length, rowsDone, rowsTotal: Math.max(rowsDone, progress.rowsTotal) })
    })
  })
  yield* Effect.onError(work, () => dropHelperIndexes(session, from, briefWaitMs))
  for (const side of [main, auxiliary])
    warnings.push(...(yield* dropHelperIndexes(session, side, session.lockTimeoutMs)))
  return { groups, warnings }
})
