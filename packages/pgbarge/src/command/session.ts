import type { StorageService } from "@pgbarge/core"
import { CheckpointStore, type CheckpointStoreService, SqlDriver, type SqlDriverService, Storage } from "@pgbarge/core"
import { atStart, type Fault, portsOf, toLoadError } from "@pgbarge/core/internal"
import * as Cause from "effect/Cause"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Layer from "effect/Layer"
import * as Scope from "effect/Scope"
import { composeAdapters, storageLayer } from "../compose/adapters.ts"
import type { ConnectionFlags } from "./usage/flags.ts"

/** The database and the buckets that one subcommand has open. */
export interface Session {
  readonly driver: SqlDriverService
  readonly store: CheckpointStoreService
  /** Rejects with a LoadError, or with the signal's reason. */
  run<A>(effect: Effect.Effect<A, Fault, SqlDriver | CheckpointStore>, signal?: AbortSignal): Promise<A>
  /** `run`, for a short call that is safe to repeat: it has a deadline and a few tries. */
  ask<A>(effect: Effect.Effect<A, Fault>): Promise<A>
  /** `s3://bucket/prefix`, "none", or else the bucket of LOADER_CONFIG. */
  storage(url: string | undefined): Promise<StorageService>
  onClose(action: () => void): void
}

const toPromise = async <A>(effect: Effect.Effect<A, Fault>, signal?: AbortSignal): Promise<A> => {
  const exit = await Effect.runPromiseExit(Effect.mapError(effect, toLoadError), { signal })
  if (Exit.isSuccess(exit)) return exit.value
  throw signal?.aborted && Cause.hasInterrupts(exit.cause) ? signal.reason : Cause.squash(exit.cause)
}

export const withSession = async <A>(flags: ConnectionFlags, use: (session: Session) => Promise<A>): Promise<A> => {
  const { url: database, driver, checkpointSchema } = flags
  const ports = portsOf(composeAdapters({ database, driver, checkpointSchema, storage: "none" }))
  const scope = Scope.makeUnsafe()
  try {
    const context = await toPromise(Layer.buildWithScope(ports, scope))
    const run: Session["run"] = (effect, signal) => toPromise(Effect.provideContext(effect, context), signal)
    const buckets = new Map<string | undefined, Promise<StorageService>>()
    const open = async (url: string | undefined): Promise<StorageService> =>
      Context.get(await run(Layer.buildWithScope(storageLayer(url), scope)), Storage)
    return await use({
      driver: Context.get(context, SqlDriver),
      store: Context.get(context, CheckpointStore),
      run,
      ask: (effect) => run(atStart(effect)),
      storage: (url) => buckets.get(url) ?? buckets.set(url, open(url)).get(url)!,
      onClose: (action) => Effect.runSync(Scope.addFinalizer(scope, Effect.sync(action))),
    })
  } finally {
    await Effect.runPromise(Scope.close(scope, Exit.void))
  }
}
