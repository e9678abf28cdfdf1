import * as Cause from "effect/Cause"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import { type Fault, LoadError, messageOf, toLoadError } from "../errors.ts"
import type { BatchOptions, Cursor, EffectLoader, Rows } from "../loader.ts"
import type { AnyOptions, LoaderOptions, Summary } from "../options.ts"
import { Intake } from "../pipeline/intake.ts"
import type { LoadStatus } from "../ports/checkpoint-store.ts"
import type { AnyBatch } from "../rows/source-batch.ts"
import { CallOrder } from "./call-order.ts"
import { finish } from "./finish.ts"
import { openLoad, type Ports } from "./open.ts"
import { recover } from "./recover.ts"
import { startPipeline, stopped, unlessAborted } from "./supervise.ts"

const openLoader = Effect.fnUntraced(function* <Row>(options: AnyOptions) {
  const startedAt = performance.now()
  const opened = yield* unlessAborted(openLoad(options), options.signal)
  const { run, mode } = opened
  const { ledger, settings, storage } = run.parts
  const { processId } = ledger.load
  yield* Effect.annotateCurrentSpan({ processId, table: ledger.load.table, strategy: settings.strategy })
  const pipeline = yield* startPipeline(opened)

  /** Runs a step of the load. If it fails the load does; if the load fails, it ends with that cause. */
  const step = <A>(effect: Effect.Effect<A, Fault>): Effect.Effect<A, LoadError> =>
    Effect.suspend(() => {
      if (run.failure) return pipeline.halted
      return Effect.catch(
        Effect.raceFirst(effect, Effect.flatMap(Deferred.await(run.failed), Effect.fail)),
        (fault) => {
          run.fail(toLoadError(fault))
          return pipeline.halted
        },
      )
    })

  yield* Effect.onInterrupt(step(Effect.andThen(mode.begin(run), recover(run, pipeline))), () =>
    pipeline.halt(stopped(processId, undefined)),
  )
  const intake = new Intake(run, pipeline)
  const calls = new CallOrder()
  let isClosed = false
  let completed: Summary | undefined

  const summary = (status: LoadStatus): Summary => ({
    processId,
    status,
    deleted: 0,
    ...run.totals,
    seconds: (performance.now() - startedAt) / 1000,
  })
  const commitAll = Effect.andThen(
    Effect.sync(() => intake.cut()),
    pipeline.drained,
  )
  /** What was taken before the fault is still committed. */
  const failAfterCommit = (error: LoadError): Effect.Effect<never, LoadError> =>
    Effect.andThen(commitAll, Effect.fail(error))

  const take = (rows: () => Effect.Effect<void, LoadError>, isStreaming = false): Effect.Effect<void, LoadError> =>
    Effect.suspend(() => {
      if (isClosed && !run.failure) {
        return Effect.fail(
          new LoadError({ reason: "Closed", message: "This loader was shut down. Create another to insert more." }),
        )
      }
      return calls.run(() => step(Effect.catch(Effect.suspend(rows), failAfterCommit)), isStreaming)
    })

  const close = <A, E>(last: () => Effect.Effect<A, E>): Effect.Effect<A, E> =>
    Effect.suspend(() => {
      isClosed = true
      return calls.run(last)
    })

  const loader: EffectLoader<Row> = {
    processId,
    strategy: settings.strategy,
    staged: storage !== undefined,
    get offset() {
      return run.totals.read
    },
    get cursor() {
      return run.cursor === undefined ? undefined : (JSON.parse(run.cursor) as Cursor)
    },
    get progress() {
      return run.progress
    },
    insert: (rows: Rows<Row>, given?: { readonly cursor?: Cursor }) =>
      take(() => intake.insert(rows, given?.cursor), Symbol.asyncIterator in Object(rows)),
    delete: (rows, given = {}) => take(() => intake.delete(rows, given), Symbol.asyncIterator in Object(rows)),
    insertBatch: (batch: AnyBatch, given: BatchOptions = {}) => take(() => intake.insertBatch(batch, given)),
    flush: Effect.suspend(() => {
      if (completed) return Effect.void
      const cut = (): Effect.Effect<void> => Effect.sync(() => intake.cut())
      return step(
        (calls.isStreaming ? cut() : calls.run(cut)).pipe(
          Effect.andThen(pipeline.drained),
          Effect.andThen(Effect.suspend(() => pipeline.publish())),
        ),
      )
    }),
    shutdown: close(() =>
      Effect.gen(function* () {
        if (completed) return completed
        yield* step(finish(run, mode, pipeline, intake))
        yield* pipeline.stop
        completed = summary("COMPLETED")
        return completed
      }),
    ),
    fail: (cause) =>
      close(() => {
        if (completed) return Effect.succeed(completed)
        const error =
          cause instanceof LoadError ? cause : new LoadError({ reason: "Input", message: messageOf(cause), cause })
        return Effect.map(Effect.ignore(step(failAfterCommit(error))), () => summary("FAILED"))
      }),
  }

  // Only the caller knows that the input was whole, and half of one would replace the table with half.
  const leave = Effect.suspend(() => {
    if (!mode.isAtomic || isClosed || run.failure) return Effect.asVoid(loader.shutdown)
    const message = `Load "${processId}" ended without shutdown(), so nothing was published. Open it again to go on.`
    run.parts.log(message)
    return Effect.asVoid(loader.fail(new LoadError({ reason: "Aborted", message })))
  })

  /** It can't be interrupted, so that the checkpoint is written; halting takes a few seconds at most. */
  const stop = Effect.suspend(() => {
    if (completed) return Effect.void
    run.fail(stopped(processId, undefined))
    return Effect.ignore(pipeline.halted)
  })
  yield* Effect.addFinalizer((exit) => {
    if (Exit.hasInterrupts(exit) || (isClosed && (completed || run.failure))) return stop
    const end = Exit.isSuccess(exit) ? Effect.orDie(leave) : loader.fail(Cause.squash(exit.cause))
    return Effect.onInterrupt(Effect.interruptible(end), () => stop)
  })
  return { loader, leave, halted: pipeline.halted }
})

interface Started<Row> {
  readonly loader: EffectLoader<Row>
  /** Ends a load that was neither shut down nor failed. */
  readonly leave: Effect.Effect<void, LoadError>
  /** Fails once the load has failed and stopped, whether or not a call is there to hear it. */
  readonly halted: Effect.Effect<never, LoadError>
}

export const startLoader = <Row>(
  options: LoaderOptions<Row>,
): Effect.Effect<Started<Row>, LoadError, Ports | Scope.Scope> =>
  Effect.gen(function* () {
    // A scope of its own, so that a loader that fails to open holds nothing.
    const scope = yield* Scope.fork(yield* Effect.scope)
    return yield* openLoader<Row>(options as AnyOptions).pipe(
      Effect.mapError(toLoadError),
      Effect.withSpanScoped("pgbarge.load"),
      Scope.provide(scope),
      Effect.onError((cause) => Scope.close(scope, Exit.failCause(cause))),
    )
  })

/** Opens a load, or reopens the one that `processId` names and imports the files that it had stored. */
export const makeLoader = <Row = Record<string, unknown>>(
  options: LoaderOptions<NoInfer<Row>>,
): Effect.Effect<EffectLoader<Row>, LoadError, Ports | Scope.Scope> =>
  Effect.map(startLoader<Row>(options), ({ loader }) => loader)
