import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import { type Fault, LoadError, messageOf } from "../errors.ts"
import { KeyIndex } from "../file/key-index.ts"
import type { FileCommit } from "../ports/checkpoint-store.ts"
import type { StorageService } from "../ports/storage.ts"
import { routesAlone } from "../routing/write-routed.ts"
import { describeReject } from "../rows/reject.ts"
import { objectKey } from "../stage/object-keys.ts"
import { writeObject } from "../stage/write-object.ts"
import type { BufferPool } from "./buffer-pool.ts"
import type { FileJob } from "./file-job.ts"
import { importFile } from "./import-file.ts"
import type { Run } from "./run.ts"

const alreadyDone = Deferred.makeUnsafe<void>()
Deferred.doneUnsafe(alreadyDone, Effect.void)

/** A file's place in the pipeline. */
export interface Place {
  /** The files before it that aren't finished, oldest first. It shrinks as they finish. */
  readonly earlier: () => ReadonlyArray<FileJob>
  readonly buffers: BufferPool
}

export const turnOf = (place: Place): Deferred.Deferred<void> => place.earlier().at(-1)?.committed ?? alreadyDone

const stage = Effect.fnUntraced(function* (run: Run, job: FileJob, storage: StorageService, buffers: BufferPool) {
  const encoding = run.parts.imports.strategy?.encoding ?? "pgcopy"
  const key = objectKey(run.parts.ledger.load, job.sequence, encoding)
  job.key = key
  const { body, buffer, manifest } = yield* writeObject(job.file, encoding, buffers.take())
  yield* run.persist(`The upload of file ${job.sequence}`, storage.put(key, [body]))
  buffers.give(buffer)
  job.object = { key, manifest }
})

/** Waits for a free slot, and for any earlier file whose rows could affect this one's. */
const waitToImport = Effect.fnUntraced(function* (run: Run, job: FileJob, place: Place) {
  const { target, habits } = run.parts.imports
  const mayOverlap = target.order === "free" && !routesAlone(target)
  const slot = place.earlier().at(-run.parts.limits.concurrency)
  if (slot) yield* Deferred.await(slot.committed)
  // A larger file may not have listed its keys yet.
  const conflicts = ({ state, keys }: FileJob): boolean =>
    state._tag !== "IMPORTED" && (!keys || job.keys!.sharesKeyWith(keys))
  const last = mayOverlap && habits.sideBySide.isOn ? place.earlier().findLast(conflicts) : place.earlier().at(-1)
  if (last) yield* Deferred.await(last.committed)
})

const account = Effect.fnUntraced(function* (run: Run, job: FileJob, { totals, cursor }: FileCommit) {
  const before = run.totals
  const size = job.file.starts.at(-1)!
  run.totals = totals
  run.cursor = cursor
  run.bytes += size
  run.retrying = undefined
  yield* job.advance({ _tag: "Committed" })
  const grown = (name: "loaded" | "skipped" | "rejected"): number => totals[name] - before[name]
  yield* run.metrics.committed(
    { loaded: grown("loaded"), skipped: grown("skipped"), rejected: grown("rejected") },
    size,
  )
  run.reportProgress()
  yield* Deferred.succeed(job.committed, undefined)
})

const reportRejects = ({ parts: { log, options } }: Run, { rejects }: FileCommit): Effect.Effect<void, LoadError> =>
  Effect.tryPromise({
    try: async (stop) => {
      for (const reject of rejects) {
        stop.throwIfAborted()
        log(`Rejected ${describeReject(reject)}`)
        await options.onReject?.(reject)
      }
    },
    catch: (cause) => new LoadError({ reason: "Input", message: `onReject threw: ${messageOf(cause)}`, cause }),
  })

/** Takes a file from where it stands to the end of its life. */
export const runFile = Effect.fnUntraced(function* (
  run: Run,
  job: FileJob,
  place: Place,
): Effect.fn.Return<void, Fault> {
  const { storage, ledger, settings, imports } = run.parts
  job.keys = yield* KeyIndex.of(job.file, imports.target)
  if (job.state._tag === "CREATED") {
    yield* run.checkpoint(ledger.record(job.record))
    if (storage) yield* Effect.withSpan(stage(run, job, storage, place.buffers), "pgbarge.stage")
    yield* job.advance({ _tag: "Frozen", stored: storage !== undefined })
  } else if (job.state._tag === "ERROR") yield* job.advance({ _tag: "Resumed" })

  yield* waitToImport(run, job, place)
  const commit = yield* Effect.withSpan(importFile(run, job, turnOf(place)), "pgbarge.import")
  yield* Effect.uninterruptible(account(run, job, commit))
  place.buffers.give(job.file.bytes)

  const previous = place.earlier().at(-1)
  const report = Effect.andThen(previous ? Deferred.await(previous.finished) : Effect.void, reportRejects(run, commit))
  if (commit.rejects.length > 0) yield* report
  if (storage && job.key && !settings.keepFiles) yield* run.tidy(storage.delete([job.key]))
  if (previous) yield* Deferred.await(previous.finished)
})
