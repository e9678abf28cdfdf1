import * as Effect from "effect/Effect"
import { binary } from "../encode/fields.ts"
import type { Fault, SqlError } from "../errors.ts"
import type { KeyIndex } from "../file/key-index.ts"
import type { Pass } from "../plan/pass.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { RowSource } from "../source/row-source.ts"
import type { Target } from "../table/target.ts"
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
/** Look-ups that haven't paid yet are tried on this many rows of a large pass. */
export const trialRows = 3000

export const needsTrial = ({ habits, comparesRows }: ImportContext, { rows }: Pass, { leavesSame }: Manner): boolean =>
  leavesSame && !comparesRows && !habits.sameRows.isProven && rows.length > 3 * trialRows

/** Updates in the key's order meet each page once. A sequence would number the rows in that order too, so it rules this out. */
const paysToSort = ({ key, columns, onConflict, order, sequences }: Target, pass: Pass): boolean =>
  pass.rows.length > trialRows &&
  !pass.isOrdered &&
  !pass.onlyChecks &&
  onConflict === "update" &&
  order === "free" &&
  sequences.every((name) => name === undefined) &&
  key.length === 1 &&
  pass.layout.forms[key[0]!] === binary &&
  /^int[248]$/.test(columns[key[0]!]!.type.name)

/** Chooses the fastest way that earlier files haven't ruled out. */
export const mannerFor = (
  { writer: { target }, dialect, habits, comparesRows = false }: ImportContext,
  pass: Pass,
  { isExact: keysAreExact, ascends }: KeyIndex,
): Manner => {
  const triesNewKeys = dialect.clientCopy && habits.newKeys.isOn && !pass.repeatsKeys && !pass.onlyChecks
  const isPlain = target.takesPlainInserts && !pass.layout.deleteBy && (target.onConflict === "error" || triesNewKeys)
  const looksUp = comparesRows || (dialect.lookUps && keysAreExact && habits.sameRows.isOn)
  const leavesSame = !isPlain && !pass.layout.deleteBy && looksUp && mayLeaveSame(target, pass)
  const sorts = !isPlain && keysAreExact && !ascends && dialect.lookUps && paysToSort(target, pass)
  const mayCopy = isPlain && habits.copying.isOn
  return { isPlain, mayCopy, keysAreExact, leavesSame, sorts, countsInserts: comparesRows }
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
  if (!manner.leavesSame || length < tellingRows) return
  const bet = habits.sameRows
  bet.isProven = same >= length * lookUpCost
  if (bet.isProven) return
  if (length === trialRows) bet.rest()
  else bet.lose()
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
