import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import { fileTag } from "../checkpoint/tags.ts"
import type { CommitMode } from "../commit/commit-mode.ts"
import type { Fault } from "../errors.ts"
import type { FileWork, Standing } from "../import/file-work.ts"
import { addCounts, type Rollback, untilSettled } from "../import/file-work.ts"
import type { FileCommit } from "../ports/checkpoint-store.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import { answeredWithin, isTransient } from "../retry.ts"
import type { Run } from "../run/run.ts"
import { collect } from "../stage/collect.ts"
import type { FileJob } from "./job.ts"
import { holdUntilTurn } from "./turn.ts"

const standingOf = (run: Run, previous: Deferred.Deferred<void>, lateRows: ReadonlySet<number>): Standing => {
  const budget = run.parts.limits.maxErrorRecords
  const isFirst = (): boolean => Deferred.isDoneUnsafe(previous)
  const turn = Deferred.await(previous)
  return {
    isFirst,
    turn,
    lateRows,
    hold: (transaction, startedAt) =>
      isFirst() ? Effect.void : holdUntilTurn(run, transaction, turn, Date.now() - startedAt),
    budget,
    allowance: () => Math.max(budget - run.totals.rejected, 0),
  }
}

/** Does the file's work, waits for its turn, and marks it. The transaction is still to commit. */
const workAndMark = Effect.fnUntraced(function* (
  run: Run,
  job: FileJob,
  work: FileWork,
  { hold }: Standing,
  transaction: SqlTransaction,
): Effect.fn.Return<FileCommit, Fault | Rollback> {
  const startedAt = Date.now()
  yield* work.write(transaction)
  yield* hold(transaction, startedAt)
  const { counts, rejects } = yield* work.settle(transaction)
  const commit: FileCommit = {
    file: { ...job.record, status: "IMPORTED", importedAt: new Date() },
    rejects,
    cursor: job.file.cursor ?? run.cursor,
    totals: { ...addCounts(run.totals, counts), files: job.sequence },
  }
  yield* run.parts.ledger.markImported(transaction, commit)
  return commit
})

/** Imports a frozen file, through as many transactions as it takes, and commits it after `previous`. */
export const importFile = Effect.fnUntraced(function* (
  run: Run,
  mode: CommitMode,
  job: FileJob,
  previous: Deferred.Deferred<void>,
  lateRows: ReadonlySet<number>,
): Effect.fn.Return<FileCommit, Fault> {
  const { storage, ledger } = run.parts
  const { file, sequence, object } = job
  const standing = standingOf(run, previous, lateRows)
  const name = `pgbarge_${ledger.load.token}_${ledger.load.owner}_${sequence}`
  const work = mode.workOn(run, { sequence, file, keys: job.keys!, object, name }, standing)
  const tag = fileTag(ledger.load, sequence)
  /** Set from the moment that a COMMIT may have been sent. */
  let inDoubt: FileCommit | undefined
  let lastFault: Fault | undefined

  const transact = (): Effect.Effect<FileCommit, Fault | Rollback> =>
    run.transaction(tag, work.guardSql, (transaction) =>
      Effect.map(workAndMark(run, job, work, standing, transaction), (commit) => (inDoubt = commit)),
    )

  const attempt = Effect.gen(function* () {
    if (job.state._tag === "FROZEN") yield* job.advance({ _tag: "Claimed" })
    if (lastFault) {
      // The last try's transaction may live on at the server, and two files that deadlocked would do so again.
      yield* run.endTransactions(tag)
      if (inDoubt && (yield* answeredWithin(ledger.wasImported(inDoubt), run.patienceMs))) return inDoubt
      inDoubt = undefined
      // The server says little of why it couldn't read an object. Reading it from here finds stale keys or a lost object.
      if (lastFault._tag === "StorageError") yield* collect(storage!.get(job.key!, { start: 0, end: 1 }))
      yield* standing.turn
    }
    return yield* untilSettled(work, transact)
  }).pipe(
    Effect.tapError((fault) => {
      lastFault = fault
      return isTransient(fault) && job.state._tag === "IMPORTING" ? job.advance({ _tag: "Released" }) : Effect.void
    }),
  )

  const commit = yield* run.persist(`The import of batch ${sequence}`, attempt, standing.turn)
  work.done()
  return commit
})
