import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import { type Fault, LoadError } from "../errors.ts"
import { FileImport, type Rollback, rollback } from "../import/file-import.ts"
import { advanceSql, furthestId, mixesIds, type Sequence } from "../import/sequences.ts"
import { endTransactions, fileTag, isBlockingOthers, setupSql, stallWatch } from "../import/session.ts"
import type { FileCommit } from "../ports/checkpoint-store.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import { followRouting, isStaleRouting, routingGuardSql } from "../routing/stale-routing.ts"
import { describeReject, type Reject } from "../rows/reject.ts"
import { collect } from "../stage/collect.ts"
import type { FileJob } from "./file-job.ts"
import { answeredWithin, isTransient } from "./retry.ts"
import type { Run } from "./run.ts"
import { explainTypeGuard, fitsColumns, typeGuardSql } from "./type-guard.ts"

const turnPollMs = 200

const overBudget = (reject: Reject, budget: number): LoadError =>
  new LoadError({
    reason: "TooManyRejects",
    reject,
    message: `${budget === 0 ? "A row was rejected, and the error budget is 0" : `More rows were rejected than the error budget of ${budget}`}: ${describeReject(reject)}. To go on past it, raise maxErrorRecords (--max-errors); rejected rows can be mended and loaded afterwards.`,
  })

/**
 * Holds an open transaction until the files before it have committed. The server can't see this wait, so it can't
 * find a deadlock that runs through it: the transaction gives way as soon as it is in anyone's way, or after a while,
 * since an earlier file may be waiting for its connection.
 */
const holdUntilTurn = Effect.fnUntraced(function* (
  run: Run,
  transaction: SqlTransaction,
  turn: Effect.Effect<void>,
  workedMs: number,
) {
  const { dialect, habits } = run.parts.imports
  for (let waitedMs = 0; waitedMs < 2000 + 3 * workedMs; waitedMs += turnPollMs) {
    if ((yield* Effect.timeoutOption(turn, turnPollMs))._tag === "Some") return
    if (dialect.sessionControl && (yield* isBlockingOthers(transaction))) break
  }
  habits.sideBySide.lose()
  return yield* rollback("inTurn")
})

/** Imports a frozen file, through as many transactions as it takes, and commits it after `previous`. */
export const importFile = Effect.fnUntraced(function* (
  run: Run,
  job: FileJob,
  previous: Deferred.Deferred<void>,
): Effect.fn.Return<FileCommit, Fault> {
  const { driver, storage, ledger, limits, settings, imports, options } = run.parts
  const { file, sequence } = job
  const { sessionControl } = imports.dialect
  const turn = Deferred.await(previous)
  const isFirst = (): boolean => Deferred.isDoneUnsafe(previous)
  const allowance = (): number => Math.max(limits.maxErrorRecords - run.totals.rejected, 0)
  const object = job.object && fitsColumns(job.object, file) ? job.object : undefined
  let { target } = imports
  const plan = (): FileImport => new FileImport({ ...imports, target }, file, job.keys!, object, { isFirst, allowance })
  let work = plan()
  const tag = fileTag(ledger.load, sequence)
  const session = { tag, timeZone: settings.timeZone, timeoutMs: limits.importTimeoutMs, endsIdle: !options.dryRun }
  /** Set from the moment that a COMMIT may have been sent. */
  let inDoubt: FileCommit | undefined
  let lastFault: Fault | undefined
  let transactions = 0

  const advanceSequences = (transaction: SqlTransaction, sequences: ReadonlyArray<Sequence>) =>
    Effect.forEach(sequences, (each) => {
      const id = furthestId(file, each, work.rejected)
      if (id !== undefined && !each.canSet) {
        run.warn(
          each.name,
          `The rows give ids of their own, but this role can't move the sequence ${each.name} past them. GRANT USAGE, UPDATE on it, or call setval after the load.`,
        )
      }
      return id !== undefined && each.canSet ? Effect.asVoid(transaction.query(advanceSql(each, id))) : Effect.void
    })

  const writeAndMark = Effect.fnUntraced(function* (
    transaction: SqlTransaction,
  ): Effect.fn.Return<FileCommit, Fault | Rollback> {
    const startedAt = Date.now()
    // Or a generated id could be one that another row of the file gives.
    yield* advanceSequences(
      transaction,
      imports.sequences.filter((each) => mixesIds(file, each)),
    )
    const skipped = yield* work.write(
      transaction,
      `pgbarge_${ledger.load.token}_${ledger.load.owner}_${sequence}_${++transactions}`,
    )
    if (!isFirst()) yield* holdUntilTurn(run, transaction, turn, Date.now() - startedAt)
    if (work.isOverBudget) return yield* rollback("overBudget")
    yield* advanceSequences(transaction, imports.sequences)
    const { rejects } = work
    const before = run.totals
    const commit: FileCommit = {
      file: { ...job.record, status: "IMPORTED", importedAt: new Date() },
      rejects,
      cursor: file.cursor ?? run.cursor,
      totals: {
        read: before.read + file.inputRows,
        loaded: before.loaded + file.inputRows - rejects.length - skipped,
        skipped: before.skipped + skipped,
        rejected: before.rejected + rejects.length,
        files: sequence,
      },
    }
    yield* ledger.markImported(transaction, commit)
    inDoubt = commit
    return commit
  })

  const inTransaction = (): Effect.Effect<FileCommit, Fault | Rollback> => {
    const guards = routingGuardSql(target, imports.dialect)
    const setup = (sessionControl ? [setupSql(session), ...guards, ...typeGuardSql(target, file)] : guards).join("; ")
    if (!sessionControl || driver.connections < 2) return driver.transaction(writeAndMark, setup)
    const { watch, alarm } = stallWatch(driver, tag, run.patienceMs / 3)
    return Effect.raceFirst(
      driver.transaction((transaction) => writeAndMark(watch(transaction)), setup),
      alarm,
    )
  }

  const attempt = Effect.gen(function* () {
    if (job.state._tag === "FROZEN") yield* job.advance({ _tag: "Claimed" })
    if (lastFault) {
      // The last try's transaction may live on at the server, and two files that deadlocked would do so again.
      if (sessionControl) yield* endTransactions(driver, tag)
      if (inDoubt && (yield* answeredWithin(ledger.wasImported(inDoubt), run.patienceMs))) return inDoubt
      inDoubt = undefined
      // The server says little of why it couldn't read an object. Reading it from here finds stale keys or a lost object.
      if (lastFault._tag === "StorageError") yield* collect(storage!.get(job.key!, { start: 0, end: 1 }))
      yield* turn
    }
    while (true) {
      const result = yield* Effect.result(inTransaction())
      if (result._tag === "Success") return result.success
      if (isStaleRouting(result.failure)) {
        yield* turn
        if (target === imports.target) imports.target = yield* followRouting(driver, target, settings.routingColumn)
        target = imports.target
        work = plan()
        continue
      }
      if (result.failure._tag !== "Rollback") return yield* explainTypeGuard(target, result.failure)
      if (result.failure.next !== "again") yield* turn
      if (result.failure.next === "overBudget")
        return yield* overBudget(work.rejects[allowance()]!, limits.maxErrorRecords)
    }
  }).pipe(
    Effect.tapError((fault) => {
      lastFault = fault
      return isTransient(fault) && job.state._tag === "IMPORTING" ? job.advance({ _tag: "Released" }) : Effect.void
    }),
  )

  const commit = yield* run.persist(`The import of file ${sequence}`, attempt, turn)
  imports.habits.fileDone(work.rejected.size > 0)
  return commit
})
