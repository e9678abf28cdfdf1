import * as Cause from "effect/Cause"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as Semaphore from "effect/Semaphore"
import { ownerTag } from "../checkpoint/tags.ts"
import type { CommitMode } from "../commit/commit-mode.ts"
import { type Fault, LoadError, messageOf, toLoadError } from "../errors.ts"
import type { FrozenFile } from "../file/frozen-file.ts"
import type { FileState } from "../lifecycle.ts"
import type { FileRecord, LoadStatus } from "../ports/checkpoint-store.ts"
import { answeredWithin, isTransient, retry } from "../retry.ts"
import type { Run } from "../run/run.ts"
import type { StagedObject } from "../stage/manifest.ts"
import { BufferPool } from "./buffer-pool.ts"
import { FileJob } from "./job.ts"
import { runFile } from "./steps.ts"
import { type Place, turnOf } from "./turn.ts"

const publishEveryMs = 500
/** A failing load gives each of its last words this long to reach the database. */
const lastWordsMs = 3000

export type Fork = (effect: Effect.Effect<unknown>) => Fiber.Fiber<unknown>

const errorOf = (cause: Cause.Cause<Fault>): LoadError => {
  const fault = Cause.findErrorOption(cause)
  if (fault._tag === "Some") return toLoadError(fault.value)
  const defect = Cause.squash(cause)
  return new LoadError({ reason: "Database", message: `Unexpected fault: ${messageOf(defect)}`, cause: defect })
}

/** The files in flight. They run side by side, and commit, finish and fail in order. */
export class Pipeline {
  readonly buffers = new BufferPool()
  /** Settles once a failed load has stopped and its checkpoint says so. */
  readonly halted: Effect.Effect<never, LoadError>
  readonly #run: Run
  readonly #mode: CommitMode
  readonly #fork: Fork
  readonly #jobs: Array<FileJob> = []
  readonly #fibers = new Set<Fiber.Fiber<unknown>>()
  readonly #publishing = Semaphore.makeUnsafe(1)
  #isPublishDue = false
  #status: LoadStatus = "RUNNING"

  constructor(run: Run, mode: CommitMode, fork: Fork, halted: Deferred.Deferred<never, LoadError>) {
    this.#run = run
    this.#mode = mode
    this.#fork = fork
    this.halted = Deferred.await(halted)
  }

  /** Whether another file may be started: one beyond those being imported, and one more while uploads take time. */
  get hasRoom(): boolean {
    const { limits, storage } = this.#run.parts
    return this.#jobs.length <= limits.concurrency + (storage ? 1 : 0)
  }

  get room(): Effect.Effect<void> {
    return Effect.suspend(() =>
      this.hasRoom ? Effect.void : Effect.andThen(Deferred.await(this.#jobs[0]!.finished), this.room),
    )
  }

  /** Waits for the files that are in flight now. */
  get drained(): Effect.Effect<void> {
    return Effect.suspend(() => (this.#jobs.length > 0 ? Deferred.await(this.#jobs.at(-1)!.finished) : Effect.void))
  }

  submit(
    file: FrozenFile,
    start: Pick<FileRecord, "sequence" | "createdAt">,
    stored?: { state: FileState; object: StagedObject },
  ): void {
    const job = new FileJob(this.#run, file, start, stored?.state ?? { _tag: "CREATED" }, () => this.#publishSoon())
    job.object = stored?.object
    job.key = stored?.object.key
    this.#jobs.push(job)
    const place: Place = { earlier: () => this.#jobs.slice(0, this.#jobs.indexOf(job)), buffers: this.buffers }
    const finish = Effect.suspend(() => {
      this.#jobs.shift()
      return Deferred.succeed(job.finished, undefined)
    })
    this.background(
      runFile(this.#run, this.#mode, job, place).pipe(
        Effect.withSpan("pgbarge.file", { attributes: { file: job.sequence, rows: file.inputRows } }),
        Effect.andThen(finish),
        Effect.catchCause((cause) => this.#failFile(job, place, errorOf(cause))),
      ),
    )
  }

  /** Runs until it ends or the load does. */
  background(effect: Effect.Effect<unknown>): Fiber.Fiber<unknown> {
    const fiber = this.#fork(this.#run.failure ? Effect.void : effect)
    this.#fibers.add(fiber)
    fiber.addObserver(() => this.#fibers.delete(fiber))
    return fiber
  }

  publish(status: LoadStatus = this.#status): Effect.Effect<void, Fault> {
    this.#status = status
    const write = Effect.suspend(() => this.#run.parts.ledger.publish(this.#status))
    return this.#publishing.withPermits(1)(this.#run.checkpoint(write))
  }

  get stop(): Effect.Effect<void> {
    return Effect.suspend(() => Fiber.interruptAll([...this.#fibers]))
  }

  /** Stops every file, and leaves the cause in the checkpoint if the database can be reached. */
  halt(error: LoadError): Effect.Effect<void> {
    return Effect.gen({ self: this }, function* () {
      const { ledger, isDurable } = this.#run.parts
      yield* this.stop
      if (error.reason === "TakenOver" || !isDurable) return
      const importing = this.#jobs.filter((job) => job.state._tag === "IMPORTING")
      // A cancel request can be lost, and then the statement would run on.
      const mayRunOn = importing.length > 0 || error.reason === "Timeout" || this.#mode.isAtomic
      if (mayRunOn) yield* this.#lastWord(this.#run.endTransactions(ownerTag(ledger.load)))
      for (const job of importing) yield* this.#lastWord(job.advance({ _tag: "Released" }))
      yield* this.#lastWord(ledger.publish("FAILED", error.message))
    })
  }

  #lastWord(write: Effect.Effect<void, Fault>): Effect.Effect<void> {
    const policy = { longestPauseMs: 500, shouldRetry: (fault: Fault) => Effect.succeed(isTransient(fault)) }
    return Effect.ignore(answeredWithin(retry(write, policy), lastWordsMs))
  }

  /** Earlier files still commit, so that the load stops at the first fault in input order. */
  #failFile(job: FileJob, place: Place, error: LoadError): Effect.Effect<void> {
    return Effect.gen({ self: this }, function* () {
      if (error.reason !== "TakenOver") {
        yield* Deferred.await(place.earlier().at(-1)?.finished ?? turnOf(place))
        if (job.state._tag === "FROZEN") yield* this.#lastWord(job.advance({ _tag: "Claimed" }))
        if (job.state._tag === "CREATED" || job.state._tag === "IMPORTING") {
          const mark = job.advance({ _tag: "Failed", reason: error.message })
          const marked = yield* Effect.result(answeredWithin(mark, lastWordsMs))
          // Then the fault was only a symptom, such as an object that the new owner has imported and deleted.
          const refusal = marked._tag === "Failure" ? toLoadError(marked.failure) : undefined
          if (refusal?.reason === "TakenOver") return this.#run.fail(refusal)
        }
      }
      this.#run.fail(error)
    })
  }

  /** The summary row is rewritten whole, so changes are gathered for a moment. */
  #publishSoon(): void {
    if (this.#isPublishDue) return
    this.#isPublishDue = true
    const publish = Effect.suspend(() => {
      this.#isPublishDue = false
      return this.publish()
    })
    // A timeout here will be met by the file that is waiting too, which has more to say.
    const onFault = (error: LoadError): void => (error.reason === "Timeout" ? undefined : this.#run.fail(error))
    this.background(
      Effect.catch(Effect.delay(publish, publishEveryMs), (fault) => Effect.sync(() => onFault(toLoadError(fault)))),
    )
  }
}
