import assert from "node:assert/strict"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type { CheckpointStore } from "../../ports/checkpoint-store.ts"
import type { SqlDriver } from "../../ports/sql-driver.ts"
import type { Checks } from "../contract-case.ts"
import { commitOf, everything, fileOf, rejectAt, statesOf, withLoad } from "./with-load.ts"

/** An absent field and an undefined one mean the same. */
const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value))

export const fileChecks: Checks<CheckpointStore | SqlDriver> = {
  "keeps stored and failed files for the next owner": withLoad(function* ({ store, ledger, processId, reopen }) {
    const stored = fileOf(1, "FROZEN", { manifest: JSON.stringify({ name: "\0 ' \\" }) })
    const failed = fileOf(2, "ERROR", { error: "it 'broke'" })
    for (const file of [
      { ...failed, status: "FROZEN" as const, error: undefined, manifest: "m" },
      stored,
      stored,
      failed,
    ])
      yield* ledger.record(file)
    assert.deepEqual(plain((yield* reopen()).unfinished), plain([stored, { ...failed, manifest: "m" }]))
    assert.deepEqual(
      plain(yield* store.files(processId, everything)),
      plain([{ ...stored, manifest: undefined }, failed]),
    )
  }),

  "keeps a manifest through the states that follow": withLoad(function* ({ ledger, reopen }) {
    yield* ledger.record(fileOf(1, "CREATED"))
    yield* ledger.record(fileOf(1, "FROZEN", { manifest: "{}" }))
    for (const status of ["IMPORTING", "FROZEN"] as const) yield* ledger.record(fileOf(1, status))
    yield* ledger.publish("RUNNING")
    assert.deepEqual(plain((yield* reopen()).unfinished), plain([fileOf(1, "FROZEN", { manifest: "{}" })]))
  }),

  "commits or rolls back a mark with its transaction": withLoad(function* ({
    store,
    driver,
    ledger,
    processId,
    commit,
  }) {
    const first = commitOf(1, [rejectAt(3)])
    const rolledBack = driver.transaction((transaction) =>
      Effect.andThen(ledger.markImported(transaction, first), Effect.fail("undo")),
    )
    assert.equal(yield* Effect.flip(rolledBack), "undo")
    assert.equal(yield* ledger.wasImported(first), false)
    assert.deepEqual(
      [(yield* store.read(processId))!.totals.files, yield* store.rejects(processId, everything)],
      [0, []],
    )
    yield* commit(ledger, first)
    assert.equal(yield* ledger.wasImported(first), true)
    assert.deepEqual((yield* store.read(processId))!.totals, first.totals)
    assert.deepEqual(plain(yield* store.rejects(processId, everything)), plain(first.rejects))
  }),

  "waits for a commit that is under way": withLoad(function* ({ driver, ledger }) {
    const marked = yield* Deferred.make<void>()
    const slowCommit = driver.transaction(
      Effect.fnUntraced(function* (transaction) {
        yield* ledger.markImported(transaction, commitOf(1))
        yield* Deferred.succeed(marked, undefined)
        yield* Effect.sleep(100)
      }),
    )
    const ask = Effect.andThen(Deferred.await(marked), ledger.wasImported(commitOf(1)))
    const [, imported] = yield* Effect.all([slowCommit, ask], { concurrency: 2 })
    assert.equal(imported, true)
  }),

  "imports each file once, in order": withLoad(function* ({ store, ledger, processId, commit }) {
    yield* Effect.flip(commit(ledger, commitOf(2)))
    yield* commit(ledger, commitOf(1))
    yield* Effect.flip(commit(ledger, commitOf(1)))
    yield* commit(ledger, commitOf(2))
    assert.equal(statesOf(yield* store.files(processId, everything)), "1 IMPORTED, 2 IMPORTED")
  }),

  "never undoes an IMPORTED mark": withLoad(function* ({ store, ledger, processId, reopen, commit }) {
    yield* ledger.record(fileOf(1, "IMPORTING"))
    yield* commit(ledger, commitOf(1))
    yield* ledger.record(fileOf(1, "ERROR", { error: "late" }))
    yield* ledger.publish("RUNNING")
    yield* ledger.discardFrom(1)
    assert.equal(statesOf(yield* store.files(processId, everything)), "1 IMPORTED")
    assert.deepEqual((yield* reopen()).unfinished, [])
  }),

  "discards unfinished files and the end of the input": withLoad(function* ({ ledger, reopen }) {
    for (const sequence of [1, 2, 3]) yield* ledger.record(fileOf(sequence, "FROZEN", { manifest: "m" }))
    yield* ledger.endInput(3)
    yield* ledger.discardFrom(2)
    const next = yield* reopen()
    assert.deepEqual([statesOf(next.unfinished), next.load.finalFiles], ["1 FROZEN", undefined])
  }),

  "pages files and rejects": withLoad(function* ({ store, ledger, processId, commit }) {
    yield* commit(ledger, commitOf(1, [2, 9, 10].map(rejectAt)))
    yield* commit(ledger, commitOf(2, [rejectAt(11)]))
    yield* commit(ledger, commitOf(3))
    assert.equal(statesOf(yield* store.files(processId, { after: 1, limit: 1 })), "2 IMPORTED")
    assert.deepEqual(plain(yield* store.rejects(processId, { after: 2, limit: 2 })), plain([9, 10].map(rejectAt)))
  }),
}
