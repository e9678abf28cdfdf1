import type { StorageError, StorageService } from "@pgbarge/core"
import * as S3 from "@pgbarge/s3"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { onTestFinished } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { type Exchange, startHttpProxy } from "./http-proxy.ts"

export const run = Effect.runPromise
export const failureOf = <A, E>(effect: Effect.Effect<A, E>) => run(Effect.flip(effect))
export const read = async (stream: Stream.Stream<Uint8Array, StorageError>) =>
  Buffer.concat(await run(Stream.runCollect(stream)))

/** Open until the test ends. */
export const open = (make: Effect.Effect<StorageService, unknown, Scope.Scope>) => {
  const scope = Scope.makeUnsafe()
  onTestFinished(() => run(Scope.close(scope, Exit.void)))
  return run(Scope.provide(make, scope))
}

/** A fresh bucket, and a storage that reaches it through `handle`. */
export const behindProxy = async (handle: (exchange: Exchange) => unknown, more: Partial<S3.S3Settings> = {}) => {
  const bucket = await createBucket()
  const proxy = await startHttpProxy(bucket.settings.endpoint, handle)
  const settings = { ...bucket.settings, endpoint: proxy.endpoint }
  return { bucket, proxy, settings, storage: await open(S3.make({ ...settings, ...more })) }
}
