import * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import { LoadError } from "../errors.ts"
import type { Totals } from "../ports/checkpoint-store.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { Reject } from "../rows/reject.ts"
import { describeReject } from "../rows/reject.ts"

/** The transaction must be rolled back. Then the import goes on: at once, once earlier files are in, or not at all. */
export interface Rollback {
  readonly _tag: "Rollback"
  readonly next: "again" | "inTurn" | "overBudget"
}

export const rollback = (next: Rollback["next"]): Effect.Effect<never, Rollback> =>
  Effect.fail({ _tag: "Rollback", next })

/** Where a file stands in its load. That changes as earlier files commit. */
export interface Standing {
  readonly isFirst: () => boolean
  /** Waits until it is. */
  readonly turn: Effect.Effect<void>
  /** The same, in a transaction that has been at work since that time. It gives way if it must. */
  hold(transaction: SqlTransaction, startedAt: number): Effect.Effect<void, Fault | Rollback>
  /** Rows that mustn't be written until then, since an earlier file has their keys. */
  readonly lateRows: ReadonlySet<number>
  readonly budget: number
  /** How many rejects the budget has left for this file. */
  readonly allowance: () => number
}

/** What a file adds to its load's totals. */
export interface FileOutcome {
  readonly counts: Partial<Totals>
  readonly rejects: ReadonlyArray<Reject>
}

/** What a file's transaction does before its mark. It outlives its transactions. */
export interface FileWork {
  /** Statements that ride on the BEGIN. */
  readonly guardSql: ReadonlyArray<string>
  /** Earlier files may still be open. */
  write(transaction: SqlTransaction): Effect.Effect<void, Fault | Rollback>
  /** Earlier files have committed. */
  settle(transaction: SqlTransaction): Effect.Effect<FileOutcome, Fault | Rollback>
  /** After a rollback: returns once another transaction is worth beginning, or fails with the cause. */
  recover(failure: Fault | Rollback): Effect.Effect<void, Fault>
  /** Its transaction has committed. */
  done(): void
}

/** Runs `transact` until it commits, or fails in a way that `work` can't get past. */
export const untilSettled = <A>(
  work: FileWork,
  transact: () => Effect.Effect<A, Fault | Rollback>,
): Effect.Effect<A, Fault> =>
  Effect.gen(function* () {
    while (true) {
      const result = yield* Effect.result(transact())
      if (result._tag === "Success") return result.success
      yield* work.recover(result.failure)
    }
  })

export const addCounts = (totals: Totals, counts: Partial<Totals>): Totals => ({
  ...totals,
  ...Object.fromEntries(
    Object.entries(counts).map(([name, count]) => [name, (totals[name as keyof Totals] ?? 0) + count]),
  ),
})

export const overBudget = (reject: Reject, budget: number): LoadError =>
  new LoadError({
    reason: "TooManyRejects",
    reject,
    message: `${budget === 0 ? "A row was rejected, and the error budget is 0" : `More rows were rejected than the error budget of ${budget}`}: ${describeReject(reject)}. To go on past it, raise maxErrorRecords (--max-errors); rejected rows can be mended and loaded afterwards.`,
  })
