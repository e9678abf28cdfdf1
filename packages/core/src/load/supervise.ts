import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { deadAfterMs, heartbeatMs } from "../checkpoint/heartbeat.ts"
import { LoadError } from "../errors.ts"
import { Pipeline } from "../pipeline/pipeline.ts"
import type { OpenLoad } from "./open.ts"

export const stopped = (processId: string | undefined, cause: unknown): LoadError => {
  const next =
    processId === undefined ? "before it began" : `on request. To go on, open it again with the id "${processId}"`
  return new LoadError({ reason: "Aborted", message: `The load was stopped ${next}.`, cause })
}

const aborted = (signal: AbortSignal | undefined): Effect.Effect<unknown> =>
  Effect.callback((resume, cancelled) => {
    if (signal?.aborted) resume(Effect.succeed(signal.reason))
    else signal?.addEventListener("abort", () => resume(Effect.succeed(signal.reason)), { signal: cancelled })
  })

export const unlessAborted = <A, E, R>(
  effect: Effect.Effect<A, E, R>,
  signal: unknown,
): Effect.Effect<A, E | LoadError, R> =>
  signal instanceof AbortSignal
    ? Effect.raceFirst(
        Effect.flatMap(aborted(signal), (cause) => Effect.fail(stopped(undefined, cause))),
        effect,
      )
    : effect

/** Its timer keeps no program from ending. */
const heartbeat = (beat: Effect.Effect<void, unknown>): Effect.Effect<never> => {
  const pause = Effect.callback<void>((resume) => {
    const timer = setTimeout(() => resume(Effect.void), heartbeatMs).unref()
    return Effect.sync(() => clearTimeout(timer))
  })
  return Effect.forever(Effect.andThen(pause, Effect.ignore(Effect.timeout(beat, deadAfterMs / 2))))
}

/** Starts the run's pipeline, with the fiber that stops it on a failure or a signal. */
export const startPipeline = Effect.fnUntraced(function* ({ run, mode, newTable }: OpenLoad) {
  const { options, ledger, store } = run.parts
  const halted = yield* Deferred.make<never, LoadError>()
  const pipeline = new Pipeline(run, mode, Effect.runForkWith(yield* Effect.context()), halted)
  pipeline.background(Effect.map(aborted(options.signal), (cause) => run.fail(stopped(ledger.load.processId, cause))))
  if (ledger.beat) pipeline.background(heartbeat(ledger.beat))
  const supervisor = yield* Effect.gen(function* () {
    const error = yield* Deferred.await(run.failed)
    yield* pipeline.halt(error)
    // A stop or a deadline may have come between a commit and its answer.
    const load =
      error.reason === "Aborted" || error.reason === "Timeout"
        ? yield* store.read(ledger.load.processId).pipe(
            Effect.timeout(1000),
            Effect.orElseSucceed(() => undefined),
          )
        : undefined
    if (load?.owner === ledger.load.owner) Object.assign(run, { totals: load.totals, cursor: load.cursor })
    if (error.reason !== "TakenOver" && run.totals.loaded + run.totals.skipped === 0) yield* newTable.dropIfEmpty
    yield* Deferred.fail(halted, error)
  }).pipe(Effect.forkDetach)
  yield* Effect.addFinalizer(() => Effect.andThen(Fiber.interrupt(supervisor), pipeline.stop))
  return pipeline
})
