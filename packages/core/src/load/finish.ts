import * as Effect from "effect/Effect"
import type { CommitMode } from "../commit/commit-mode.ts"
import type { Fault } from "../errors.ts"
import type { Intake } from "../pipeline/intake.ts"
import type { Pipeline } from "../pipeline/pipeline.ts"
import type { Run } from "../run/run.ts"
import { analyzeIfChanged } from "./analyze.ts"

/** The input has ended: commits what is left of it, and marks the load COMPLETED. */
export const finish = Effect.fnUntraced(function* (
  run: Run,
  mode: CommitMode,
  pipeline: Pipeline,
  intake: Intake,
): Effect.fn.Return<void, Fault> {
  const { storage, ledger } = run.parts
  intake.cut()
  if (storage || mode.isAtomic) yield* run.checkpoint(ledger.endInput(intake.files))
  yield* pipeline.drained
  yield* mode.publish(run)
  yield* analyzeIfChanged(run)
  yield* pipeline.publish("COMPLETED")
})
