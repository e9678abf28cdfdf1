import type { S3Client, S3ServiceException } from "@aws-sdk/client-s3"
import { StorageError } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import type { Connection } from "./client.ts"
import { expiredCodes, explain } from "./errors.ts"
import type { Tuning } from "./settings.ts"
import { type Watchdog, watchdog } from "./watchdog.ts"

/** What each operation needs. The connection is replaced when the keys are. */
export interface Bucket extends Tuning {
  readonly name: string
  connection: Connection
}

export type Call<A> = (client: S3Client, options: { readonly abortSignal: AbortSignal }) => Promise<A>

type Keys = Awaited<ReturnType<S3Client["config"]["credentials"]>>

/** Some stores repeat the request's key or signature in their answer. */
const hideSecrets = (error: Error, { accessKeyId, secretAccessKey, sessionToken }: Keys): void => {
  for (const secret of [sessionToken, secretAccessKey, accessKeyId]) {
    if (secret) error.message = error.message.replaceAll(secret, "…")
  }
  error.message = error.message.replace(/[0-9a-f]{64}/g, "…")
}

/** The SDK renews only the keys of its own providers, and only in its newer releases. */
const renewKeys = async (error: S3ServiceException, client: S3Client, expired: Keys): Promise<void> => {
  const keys = await client.config.credentials({ forceRefresh: true }).catch(() => expired)
  if (keys.accessKeyId === expired.accessKeyId && keys.sessionToken === expired.sessionToken) return
  Object.assign(error.$metadata, { credentialsInvalidated: true })
}

const send = async <A>(client: S3Client, abortSignal: AbortSignal, call: Call<A>): Promise<A> => {
  const keys = await client.config.credentials()
  return call(client, { abortSignal }).catch(async (error: S3ServiceException) => {
    if (!error.$metadata?.httpStatusCode) throw error
    for (const each of [keys, await client.config.credentials().catch(() => keys)]) hideSecrets(error, each)
    if (expiredCodes.includes(error.name)) await renewKeys(error, client, keys)
    throw error
  })
}

/** One request under a watchdog. If it fails, its socket is closed. */
export const request = async <A>(bucket: Bucket, guard: Watchdog, call: Call<A>): Promise<A> => {
  try {
    return await guard.wait(send(bucket.connection.client, guard.signal, call))
  } catch (error) {
    guard.abort(error)
    throw error
  }
}

/** `doing` completes "Can't …", as in `list s3://bucket/prefix`. */
export const failure = (bucket: Bucket, doing: string, cause: unknown): StorageError => {
  if (cause instanceof StorageError) return cause
  const { reason, why } = explain(cause, bucket.name, bucket.connection)
  return new StorageError({ reason, message: `Can't ${doing}: ${why}` })
}

export const attempt = <A>(bucket: Bucket, doing: string, call: Call<A>): Effect.Effect<A, StorageError> =>
  Effect.tryPromise({
    try: (signal) => request(bucket, watchdog(bucket.stallTimeoutMs, signal), call),
    catch: (cause) => failure(bucket, doing, cause),
  })

export const urlOf = (bucket: Bucket, key: string): string => `s3://${bucket.name}/${key}`
