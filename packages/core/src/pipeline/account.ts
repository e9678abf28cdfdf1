import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type { FileCommit } from "../ports/checkpoint-store.ts"
import type { Run } from "../run/run.ts"
import type { FileJob } from "./job.ts"

/** Takes a committed file into the totals, and gives the next its turn. */
export const account = Effect.fnUntraced(function* (run: Run, job: FileJob, { totals, cursor }: FileCommit) {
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
