import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type { CommitMode } from "../commit/commit-mode.ts"
import type { Fault } from "../errors.ts"
import { KeyIndex } from "../file/key-index.ts"
import { reportRejects } from "../run/report-rejects.ts"
import type { Run } from "../run/run.ts"
import { account } from "./account.ts"
import { importFile } from "./import.ts"
import type { FileJob } from "./job.ts"
import { stage } from "./stage.ts"
import type { Place } from "./turn.ts"
import { turnOf, waitToImport } from "./turn.ts"

/** Takes a file from where it stands to the end of its life. */
export const runFile = Effect.fnUntraced(function* (
  run: Run,
  mode: CommitMode,
  job: FileJob,
  place: Place,
): Effect.fn.Return<void, Fault> {
  const { storage, ledger, settings, imports } = run.parts
  job.keys = yield* KeyIndex.of(job.file, imports.writer.target)
  if (job.state._tag === "CREATED") {
    yield* run.checkpoint(ledger.record(job.record))
    if (storage) yield* Effect.withSpan(stage(run, job, storage, place.buffers), "pgbarge.stage")
    yield* job.advance({ _tag: "Frozen", stored: storage !== undefined })
  } else if (job.state._tag === "ERROR") yield* job.advance({ _tag: "Resumed" })

  const lateRows = yield* waitToImport(run, job, place)
  const commit = yield* Effect.withSpan(importFile(run, mode, job, turnOf(place), lateRows), "pgbarge.import")
  yield* Effect.uninterruptible(account(run, job, commit))
  place.buffers.give(job.file.bytes)

  const previous = place.earlier().at(-1)
  const report = Effect.andThen(
    previous ? Deferred.await(previous.finished) : Effect.void,
    reportRejects(run, commit.rejects),
  )
  if (commit.rejects.length > 0 && !mode.isAtomic) yield* report
  if (storage && job.key && !settings.keepFiles) yield* run.tidy(storage.delete([job.key]))
  if (previous) yield* Deferred.await(previous.finished)
})
