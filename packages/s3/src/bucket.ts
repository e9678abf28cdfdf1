import type { S3Client, S3ServiceException } from "@aws-sdk/client-s3"
import { StorageError } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import type { Connection } from "./client.ts"
import { explain } from "./errors.ts"
import type { Tuning } from "./settings.ts"
import { type Watchdog, watchdog } from "./watchdog.ts"

/** What each operation needs. The connection is replaced when the keys are. */
export interface Bucket extends Tuning {
  readonly name: string
  connection: Connection
}

export type Call<A> = (client: S3Client, options: { readonly abortSignal: AbortSignal }) => Promise<A>

/** Some stores repeat the request's key or signature in their answer. */
const hideSecrets = async (error: S3ServiceException, client: S3Client): Promise<void> => {
  const { accessKeyId, secretAccessKey, sessionToken } = await client.config.credentials()
  for (const secret of [sessionToken, secretAccessKey, accessKeyId]) {
    if (secret) error.message = error.message.replaceAll(secret, "…")
  }
  error.message = error.message.replace(/[0-9a-f]{64}/g, "…")
}

/** One request under a watchdog. If it fails, its socket is closed. */
export const request = async <A>(bucket: Bucket, guard: Watchdog, call: Call<A>): Promise<A> => {
  const { client } = bucket.connection
  const answered = call(client, { abortSignal: guard.signal }).catch(async (error: S3ServiceException) => {
    if (error.$metadata?.httpStatusCode) await hideSecrets(error, client)
    throw error
  })
  try {
    return await guard.wait(answered)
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
