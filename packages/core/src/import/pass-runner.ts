import * as Effect from "effect/Effect"
import type { Fault, SqlError } from "../errors.ts"
import type { Pass } from "../plan/pass.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { RowSource } from "../source/row-source.ts"
import { mayLeaveSame } from "../write/stored-rows.ts"
import type { Manner } from "../write/writer.ts"
import type { ImportContext } from "./import-context.ts"
import { isRowError } from "./row-errors.ts"

/** What a file's passes have done, in one transaction. */
export interface Tally {
  skipped: number
  deleted: number
  inserted: number
  changed: number
  unchanged: number
}

export const emptyTally = (): Tally => ({ skipped: 0, deleted: 0, inserted: 0, changed: 0, unchanged: 0 })

/** Below this many rows, a pass says too little of its load. */
const tellingRows = 100
/** A look-up costs about this share of an update. */
const lookUpCost = 0.2

/** Chooses the fastest way that earlier files haven't ruled out. */
export const mannerFor = (
  { writer: { target }, dialect, habits, comparesRows = false }: ImportContext,
  pass: Pass,
  keysAreExact: boolean,
): Manner => {
  const triesNewKeys = dialect.clientCopy && habits.newKeys.isOn && !pass.repeatsKeys && !pass.onlyChecks
  const isPlain = target.takesPlainInserts && !pass.layout.deleteBy && (target.onConflict === "error" || triesNewKeys)
  const looksUp = comparesRows || (dialect.lookUps && keysAreExact && habits.sameRows.isOn)
  const leavesSame = !isPlain && !pass.layout.deleteBy && looksUp && mayLeaveSame(target, pass)
  return { isPlain, mayCopy: isPlain && habits.copying.isOn, keysAreExact, leavesSame, countsInserts: comparesRows }
}

export const runPass = Effect.fnUntraced(function* (
  { writer, habits }: ImportContext,
  { transaction, source, tally }: { transaction: SqlTransaction; source: RowSource; tally: Tally },
  pass: Pass,
  manner: Manner,
): Effect.fn.Return<void, Fault> {
  if (pass.layout.deleteBy) {
    tally.deleted += yield* writer.remove(transaction, source, pass)
    return
  }
  const { written, same, inserted } = yield* writer.write(transaction, source, pass, manner)
  const { length } = pass.rows
  if (writer.target.onConflict === "nothing" || writer.target.version !== undefined)
    tally.skipped += length - written - same
  tally.inserted += inserted
  tally.changed += written - inserted
  tally.unchanged += same
  if (manner.leavesSame && length >= tellingRows && same < length * lookUpCost) habits.sameRows.lose()
})

// A lack of resources, an operator's intervention, a fault of the system, and a server that can't write.
const faultsOfAnyWay = /^(5[378]|25)/

/** Whether it was the fast path that failed. It is then given up, since the plain way may well finish. */
export const dropsFastPath = (
  { writer, habits, comparesRows }: ImportContext,
  manner: Manner,
  error: SqlError,
): boolean => {
  if (error.isRetryable || faultsOfAnyWay.test(error.code)) return false
  if (manner.isPlain && writer.target.onConflict !== "error") {
    if (["23505", "23P01"].includes(error.code)) habits.newKeys.lose()
    else if (isRowError(error)) return false
    else habits.newKeys.abandon()
    return true
  }
  if (manner.mayCopy && !isRowError(error)) {
    habits.copying.lose()
    return true
  }
  if (!manner.leavesSame || comparesRows || isRowError(error)) return false
  habits.sameRows.abandon()
  return true
}
