import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import type { FrozenFile } from "../file/frozen-file.ts"
import type { KeyIndex } from "../file/key-index.ts"
import { type FileEvent, type FileState, transition } from "../lifecycle.ts"
import type { FileRecord } from "../ports/checkpoint-store.ts"
import type { Run } from "../run/run.ts"
import type { StagedObject } from "../stage/manifest.ts"

/** One file on its way through the pipeline. */
export class FileJob {
  readonly sequence: number
  readonly file: FrozenFile
  readonly createdAt: Date
  key: string | undefined
  object: StagedObject | undefined
  keys: KeyIndex | undefined
  /** Its transaction has committed. */
  readonly committed: Deferred.Deferred<void> = Deferred.makeUnsafe()
  /** Its rejects are reported and its object is gone too. */
  readonly finished: Deferred.Deferred<void> = Deferred.makeUnsafe()
  readonly #run: Run
  readonly #onChange: () => void
  #state: FileState
  #since: number

  constructor(
    run: Run,
    file: FrozenFile,
    start: Pick<FileRecord, "sequence" | "createdAt">,
    state: FileState,
    onChange: () => void,
  ) {
    this.#run = run
    this.file = file
    this.sequence = start.sequence
    this.createdAt = start.createdAt
    this.#state = state
    this.#since = state._tag === "CREATED" ? start.createdAt.getTime() : Date.now()
    this.#onChange = onChange
  }

  get state(): FileState {
    return this.#state
  }

  get record(): FileRecord {
    const { sequence, createdAt, key, state } = this
    const error = state._tag === "ERROR" ? state.reason : undefined
    return { sequence, createdAt, key, status: state._tag, rows: this.file.inputRows, error }
  }

  /** The only way in which a file changes state. IMPORTED is in the ledger already; the rest is written there now. */
  advance(event: FileEvent): Effect.Effect<void, Fault> {
    return Effect.gen({ self: this }, function* () {
      const next = transition(this.#state, event)
      if (next._tag === "IllegalTransition") {
        return yield* Effect.die(new Error(`A batch that is ${next.state} can't be ${next.event}.`))
      }
      const [left, seconds] = [this.#state._tag, (Date.now() - this.#since) / 1000]
      this.#state = next
      this.#since = Date.now()
      yield* this.#run.metrics.leftState(left, seconds)
      const becomesDurable = next._tag === "FROZEN" && event._tag !== "Released" && this.object
      const record = { ...this.record, manifest: becomesDurable ? JSON.stringify(this.object!.manifest) : undefined }
      const write = this.#run.parts.ledger.record(record)
      // A load that is failing gives the ledger one short try, in `Pipeline`, and not the whole timeout.
      if (next._tag !== "IMPORTED") yield* next._tag === "ERROR" ? write : this.#run.checkpoint(write)
      this.#onChange()
    })
  }
}
