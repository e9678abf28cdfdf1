import assert from "node:assert/strict"
import * as Effect from "effect/Effect"
import type { CheckpointStore } from "../../ports/checkpoint-store.ts"
import type { SqlDriver } from "../../ports/sql-driver.ts"
import { type Checks, uniqueName } from "../contract-case.ts"
import { commitOf, everything, fileOf, rejectAt, settings, statesOf, withLoad } from "./with-load.ts"

export const loadChecks: Checks<CheckpointStore | SqlDriver> = {
  "starts a load with nothing done": withLoad(function* ({ store, ledger, processId }) {
    for (const load of [ledger.load, (yield* store.read(processId))!]) {
      assert.deepEqual([load.processId, load.table, load.status], [processId, 'public."Order"', "RUNNING"])
      assert.deepEqual(load.settings, settings)
      assert.deepEqual(load.totals, { read: 0, loaded: 0, skipped: 0, rejected: 0, files: 0 })
      assert.deepEqual([load.owner, load.cursor, load.finalFiles, load.error], [1, undefined, undefined, undefined])
    }
    assert.deepEqual(ledger.unfinished, [])
  }),

  "knows nothing of a load that was never opened": withLoad(function* ({ store }) {
    const id = uniqueName()
    assert.equal(yield* store.read(id), undefined)
    assert.deepEqual([yield* store.files(id, everything), yield* store.rejects(id, everything)], [[], []])
    assert.ok(!(yield* store.list).some((load) => load.processId === id))
  }),

  "lists the newest load first, each with its own token": withLoad(function* ({ store, ledger }) {
    yield* Effect.sleep(5)
    const newer = yield* store.open({ processId: uniqueName(), table: "public.t", settings })
    const ours = [newer.load.processId, ledger.load.processId]
    assert.deepEqual(
      (yield* store.list).map((load) => load.processId).filter((id) => ours.includes(id)),
      ours,
    )
    assert.notEqual(newer.load.token, ledger.load.token)
  }),

  "hands a load over with its progress, and new settings": withLoad(function* ({
    store,
    ledger,
    processId,
    reopen,
    commit,
  }) {
    yield* commit(ledger, commitOf(1))
    yield* ledger.endInput(3)
    yield* ledger.publish("FAILED", "it 'broke'")
    const failed = (yield* store.read(processId))!
    assert.deepEqual([failed.status, failed.error], ["FAILED", "it 'broke'"])
    const { load } = yield* reopen({ keepFiles: true })
    assert.deepEqual([load.status, load.error, load.owner, load.settings.keepFiles], ["RUNNING", undefined, 2, true])
    assert.deepEqual([load.token, load.startedAt], [ledger.load.token, ledger.load.startedAt])
    assert.deepEqual([load.totals, load.cursor, load.finalFiles], [commitOf(1).totals, "1", 3])
  }),

  "refuses every write of an earlier owner": withLoad(function* ({ store, ledger, processId, reopen, commit }) {
    yield* reopen()
    const writes = [
      ledger.record(fileOf(1, "FROZEN", { manifest: "m" })),
      ledger.record(fileOf(1, "ERROR", { error: "e" })),
      commit(ledger, commitOf(1)),
      ledger.discardFrom(1),
      ledger.endInput(1),
      ledger.publish("COMPLETED"),
    ]
    for (const write of writes) {
      const error = yield* Effect.flip(write)
      assert.equal(error._tag === "LoadError" && error.reason, "TakenOver")
    }
    const load = (yield* store.read(processId))!
    assert.deepEqual([load.status, load.totals.files, load.finalFiles], ["RUNNING", 0, undefined])
    assert.equal(statesOf(yield* store.files(processId, everything)), "")
  }),

  "removes a load, unless it was opened since": withLoad(function* ({ store, ledger, processId, reopen, commit }) {
    yield* commit(ledger, commitOf(1, [rejectAt(1)]))
    const { load } = yield* reopen()
    assert.equal(yield* store.remove(ledger.load), false)
    assert.equal(yield* store.remove(load), true)
    assert.equal(yield* store.read(processId), undefined)
    assert.deepEqual([yield* store.files(processId, everything), yield* store.rejects(processId, everything)], [[], []])
    // The new load's first owner has the same number as the old one's.
    assert.equal((yield* reopen()).load.totals.files, 0)
    assert.equal(yield* store.remove(ledger.load), false)
    yield* Effect.flip(commit(ledger, commitOf(1)))
  }),
}
