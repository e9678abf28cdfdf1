import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type { FileCommit } from "../ports/checkpoint-store.ts"
import type { Run } from "../run/run.ts"
import type { FileJob } from "./job.ts"

/** Takes a committed file into the totals, and gives the next its turn. */
export const account = Effect.fnUntraced(function* (run: Run, job: FileJob, { totals, cursor }: FileCommit) {
  run.cursor = cursor
  yield* run.takeTotals(totals, job.file.starts.at(-1)!)
  yield* job.advance({ _tag: "Committed" })
  yield* Deferred.succeed(job.committed, undefined)
})
