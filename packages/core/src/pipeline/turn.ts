import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import { rollback } from "../import/file-work.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { Run } from "../run/run.ts"
import type { BufferPool } from "./buffer-pool.ts"
import type { FileJob } from "./job.ts"

const alreadyDone = Deferred.makeUnsafe<void>()
Deferred.doneUnsafe(alreadyDone, Effect.void)

/** A file's place in the pipeline. */
export interface Place {
  /** The files before it that aren't finished, oldest first. It shrinks as they finish. */
  readonly earlier: () => ReadonlyArray<FileJob>
  readonly buffers: BufferPool
}

export const turnOf = (place: Place): Deferred.Deferred<void> => place.earlier().at(-1)?.committed ?? alreadyDone

/**
 * Waits for a free slot, and for any earlier file that could affect most of this one's rows, or nobody knows which.
 * Gives the rows that the others could affect.
 */
export const waitToImport = Effect.fnUntraced(function* (run: Run, job: FileJob, place: Place) {
  const { writer, habits, dialect } = run.parts.imports
  const slot = place.earlier().at(-run.parts.limits.concurrency)
  if (slot) yield* Deferred.await(slot.committed)
  const mayOverlap = writer.target.order === "free" && !writer.goesAlone && habits.sideBySide.isOn
  const lateRows = new Set<number>()
  for (const { state, keys, committed } of place.earlier().toReversed()) {
    if (mayOverlap && state._tag === "IMPORTED") break
    // A larger file may not have listed its keys yet.
    const rows = mayOverlap && keys ? job.keys!.rowsAfter(keys) : "all"
    if (rows === "all" || (rows.length > 0 && !dialect.showsCommitsAtOnce)) {
      yield* Deferred.await(committed)
      break
    }
    for (const row of rows) lateRows.add(row)
  }
  return lateRows
})

const turnPollMs = 200

/**
 * Holds an open transaction until the files before it have committed. The server can't see this wait, so it can't
 * find a deadlock that runs through it: the transaction gives way as soon as it is in anyone's way, or after a while,
 * since an earlier file may be waiting for its connection.
 */
export const holdUntilTurn = Effect.fnUntraced(function* (
  run: Run,
  transaction: SqlTransaction,
  turn: Effect.Effect<void>,
  workedMs: number,
) {
  const { dialect, habits } = run.parts.imports
  for (let waitedMs = 0; waitedMs < 2000 + 3 * workedMs; waitedMs += turnPollMs) {
    if ((yield* Effect.timeoutOption(turn, turnPollMs))._tag === "Some") return
    if (yield* dialect.isBlockingOthers(transaction)) break
  }
  habits.sideBySide.lose()
  return yield* rollback("inTurn")
})
