import * as Cause from "effect/Cause"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as Scope from "effect/Scope"
import { sqlCheckpointStore } from "./checkpoint/sql-store.ts"
import { type Fault, LoadError, toLoadError } from "./errors.ts"
import { checkOptions, isText } from "./load/check-options.ts"
import { startLoader } from "./load/make-loader.ts"
import type { Ports } from "./load/open.ts"
import { unlessAborted } from "./load/supervise.ts"
import type { BatchOptions, Cursor, Loader, Rows } from "./loader.ts"
import type { LoaderOptions } from "./options.ts"
import type { CheckpointStore } from "./ports/checkpoint-store.ts"
import type { SqlDriver } from "./ports/sql-driver.ts"
import { noStorage, type Storage } from "./ports/storage.ts"
import type { AnyBatch } from "./rows/source-batch.ts"

export interface Adapters {
  readonly database: Layer.Layer<SqlDriver, Fault>
  /** Without one, `copy` runs unstaged. */
  readonly storage?: Layer.Layer<Storage, Fault, SqlDriver> | undefined
  /** Default: tables in the database that is being loaded. */
  readonly checkpoint?: Layer.Layer<CheckpointStore, Fault, SqlDriver> | undefined
  /** Where the default checkpoint store keeps its tables. Default "relyt_sys". */
  readonly checkpointSchema?: string | undefined
}

export const portsOf = ({
  database,
  storage = noStorage,
  checkpoint,
  checkpointSchema,
}: Adapters): Layer.Layer<Ports, Fault> => {
  if (checkpointSchema !== undefined && !isText(checkpointSchema)) {
    throw new LoadError({ reason: "InvalidOption", message: "The option checkpointSchema must be a schema's name." })
  }
  const store = checkpoint ?? sqlCheckpointStore({ schema: checkpointSchema })
  const [wrong] = Object.entries({ database, storage, checkpoint: store }).filter(
    ([, adapter]) => !Layer.isLayer(adapter),
  )
  if (wrong) {
    const message = `The option ${wrong[0]} must be an adapter's layer, such as layer(…) from @pgbarge/pg, @pgbarge/s3 or @pgbarge/memory.`
    throw new LoadError({ reason: "InvalidOption", message })
  }
  return Layer.provideMerge(Layer.merge(storage, store), database)
}

const toPromise = async <A>(effect: Effect.Effect<A, LoadError>): Promise<A> => {
  const exit = await Effect.runPromiseExit(effect)
  if (Exit.isSuccess(exit)) return exit.value
  throw Cause.squash(exit.cause)
}

/** The loader as a Promise API. It builds the adapters, and releases them when it is shut down or has failed. */
export const createLoader = async <Row = Record<string, unknown>>(
  all: LoaderOptions<NoInfer<Row>> & Adapters,
): Promise<Loader<Row>> => {
  const { database, storage, checkpoint, checkpointSchema, ...options } = all
  await toPromise(checkOptions(options))
  const ports = portsOf({ database, storage, checkpoint, checkpointSchema })
  const scope = Scope.makeUnsafe()
  const { loader, leave, halted } = await toPromise(
    unlessAborted(Layer.buildWithScope(ports, scope), options.signal).pipe(
      Effect.mapError(toLoadError),
      Effect.flatMap((context) => Effect.provideContext(startLoader<Row>(options), context)),
      Scope.provide(scope),
      Effect.onError((cause) => Scope.close(scope, Exit.failCause(cause))),
    ),
  )
  let released: Promise<void> | undefined
  const release = (exit: Exit.Exit<unknown, unknown>): Promise<void> =>
    (released ??= Effect.runPromise(Scope.close(scope, exit)))
  // Open connections would keep the process alive. A fault in closing them is told by `shutdown`, if it is called.
  Effect.runPromiseExit(halted)
    .then(release)
    .catch(() => {})

  let hasToldFailure = false
  const call = <A>(effect: Effect.Effect<A, LoadError>): Promise<A> =>
    toPromise(effect).catch((error) => {
      hasToldFailure = true
      throw error
    })
  const lastCall = <A>(effect: Effect.Effect<A, LoadError>): Promise<A> =>
    call(effect).finally(() => release(Exit.void))
  return {
    processId: loader.processId,
    strategy: loader.strategy,
    staged: loader.staged,
    get offset() {
      return loader.offset
    },
    get cursor() {
      return loader.cursor
    },
    get progress() {
      return loader.progress
    },
    insert: (rows: Rows<Row>, given: { readonly cursor?: Cursor } = {}) =>
      call(loader.insert(rows as ReadonlyArray<Row>, given)),
    delete: (rows, given) => call(loader.delete(rows, given)),
    insertBatch: (batch: AnyBatch, given?: BatchOptions) => call(loader.insertBatch(batch, given)),
    flush: () => call(loader.flush),
    shutdown: () => lastCall(loader.shutdown),
    fail: (cause) => {
      hasToldFailure = true
      return lastCall(loader.fail(cause))
    },
    // Throwing a failure twice would bury it in a SuppressedError.
    [Symbol.asyncDispose]: () => lastCall(hasToldFailure ? Effect.ignore(leave) : leave),
  }
}
