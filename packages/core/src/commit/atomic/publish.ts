import * as Effect from "effect/Effect"
import { fileTag } from "../../checkpoint/tags.ts"
import type { Fault } from "../../errors.ts"
import type { FrozenFile } from "../../file/frozen-file.ts"
import { KeyIndex } from "../../file/key-index.ts"
import { addCounts, untilSettled } from "../../import/file-work.ts"
import type { ImportContext } from "../../import/import-context.ts"
import { TableWork } from "../../import/table-work.ts"
import type { Totals } from "../../ports/checkpoint-store.ts"
import type { SqlTransaction } from "../../ports/sql-driver.ts"
import { answeredWithin } from "../../retry.ts"
import { reportRejects } from "../../run/report-rejects.ts"
import type { Run } from "../../run/run.ts"
import { chooseAgain } from "../../write/choose-writer.ts"
import { isStaleWriter } from "../../write/stale-routing.ts"
import { inSavepoint } from "../savepoints.ts"
import { deleteLimit } from "./delete-limit.ts"
import type { Publication, Publishing } from "./publication.ts"
import { hiddenRows, isPublished, roomOf } from "./publication.ts"
import { eachKeptFile } from "./read-ahead.ts"

const rejectsPerPage = 500

/** Files are published one after another, so none waits. */
const alone = { isFirst: () => true, turn: Effect.void, hold: () => Effect.void, lateRows: new Set<number>() }

/** Takes the writer's locks for the whole transaction, following the tables if they have changed. */
const lockTables = Effect.fnUntraced(function* (transaction: SqlTransaction, imports: ImportContext) {
  while (true) {
    const locked = yield* Effect.result(inSavepoint(transaction, () => Effect.void, imports.writer.guardSql.join("; ")))
    if (locked._tag === "Success") return
    if (!isStaleWriter(locked.failure)) return yield* locked.failure
    imports.writer = yield* chooseAgain(transaction, imports.writer, imports.dialect)
  }
})

/** Writes one file, with its rejects, and gives the totals after it. */
const publishFile = Effect.fnUntraced(function* (
  { run, transaction, imports }: Publishing,
  file: FrozenFile,
  sequence: number,
  totals: Totals,
): Effect.fn.Return<Totals, Fault> {
  const budget = run.parts.limits.maxErrorRecords
  // The file's own rejects are in the totals already, and its work counts them again.
  const allowance = (): number => Math.max(budget - totals.rejected + file.rejects.length, 0)
  const importable = { sequence, file, keys: yield* KeyIndex.of(file, imports.writer.target), name: "" }
  const work = new TableWork(imports, importable, { ...alone, budget, allowance })
  const { counts, rejects } = yield* untilSettled(work, () =>
    inSavepoint(
      transaction,
      () => Effect.andThen(work.write(transaction), work.settle(transaction)),
      work.guardSql.join("; "),
    ),
  )
  work.done()
  const known = new Set(file.rejects)
  const found = rejects.filter((reject) => !known.has(reject))
  // A rehearsal stores none, and is never tried again.
  yield* run.parts.isDurable ? roomOf(run).addRejects(transaction, found) : reportRejects(run, rejects)
  return addCounts(totals, { ...counts, read: 0, waiting: -file.count, rejected: found.length })
})

/** Reports the rejects past that position, which are known only now that the rows are in. */
const reportStored = Effect.fnUntraced(function* (run: Run, position: number) {
  const { store, ledger } = run.parts
  for (let after = position; ; ) {
    const page = yield* run.checkpoint(store.rejects(ledger.load.processId, { after, limit: rejectsPerPage }))
    if (page.length === 0) return
    yield* reportRejects(run, page)
    after = page.at(-1)!.position
  }
})

/** Writes all waiting files in one transaction, through as many tries as it takes. */
export const publish = Effect.fnUntraced(function* (run: Run, publication: Publication): Effect.fn.Return<void, Fault> {
  const { ledger, imports: shared } = run.parts
  const room = roomOf(run)
  const before = run.totals
  const sequences = yield* run.checkpoint(room.sequences(run.parts.driver))
  if (isPublished(run) && sequences.length === 0 && !before.waiting) return
  const tag = fileTag(ledger.load, 0)
  const steps = sequences.length * (publication.readsFirst(shared.writer.target).length > 0 ? 2 : 1)
  let furthest = 0
  let firstOffset = before.read
  /** Set from the moment that a COMMIT may have been sent. */
  let inDoubt: Totals | undefined
  let hasFailed = false

  const writeAll = Effect.fnUntraced(function* (transaction: SqlTransaction) {
    let done = 0
    const tell = (): void => {
      furthest = Math.max(furthest, done)
      run.publishing = done++ / (steps + 1)
      run.reportProgress()
    }
    tell()
    const imports: ImportContext = { ...shared, driver: transaction, comparesRows: true }
    const publishing = { run, transaction, imports, eachFile: eachKeptFile(run, transaction, sequences, tell) }
    yield* lockTables(transaction, imports)
    const checkDeletes = yield* deleteLimit(publishing, publication)
    const deleted = yield* publication.clear(publishing)
    yield* checkDeletes(deleted)
    imports.habits.rowsChanged += deleted
    imports.writer = publication.writer(imports.writer)
    let totals = addCounts(before, { deleted, waiting: 0, inserted: 0, changed: 0, unchanged: 0 })
    yield* publishing.eachFile(
      Effect.fnUntraced(function* (file, sequence) {
        firstOffset = Math.min(firstOffset, file.offset)
        totals = yield* publishFile(publishing, file, sequence, totals)
      }),
    )
    if (totals.waiting !== 0) return yield* hiddenRows(run)
    yield* checkDeletes(totals.deleted! - (before.deleted ?? 0))
    yield* publication.confirm(publishing, totals)
    yield* room.markPublished(transaction, totals)
    inDoubt = totals
    return totals
  })

  const attempt = Effect.gen(function* () {
    if (hasFailed) yield* run.endTransactions(tag)
    hasFailed = true
    if (inDoubt) {
      const now = yield* answeredWithin(room.settledTotals, run.patienceMs)
      if (now.inserted !== undefined && now.waiting === 0 && now.read === inDoubt.read) return now
    }
    inDoubt = undefined
    return yield* run.transaction(tag, publication.lockSql(shared.writer.target), writeAll)
  })

  const totals = yield* run
    .persist("Publishing", attempt, Effect.void, () => furthest)
    .pipe(Effect.ensuring(Effect.sync(() => (run.publishing = undefined))))
  yield* run.takeTotals(totals, 0)
  if (totals.rejected > 0) yield* reportStored(run, firstOffset)
})
