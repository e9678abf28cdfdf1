import { setMaxListeners } from "node:events"
import { PutObjectCommand } from "@aws-sdk/client-s3"
import type { StorageError } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import { type Bucket, failure, request, urlOf } from "./bucket.ts"
import type { SdkError } from "./errors.ts"
import { type Body, largeChunks } from "./large-chunks.ts"
import { attachPayload } from "./payload.ts"
import { watchdog } from "./watchdog.ts"

// How long an interruption waits for the upload to be aborted.
const cleanUpMs = 5000

async function* joined(head: Array<Uint8Array>, rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for (let chunk = head.shift(); chunk; chunk = head.shift()) yield chunk
  yield* rest
}

const upload = async (bucket: Bucket, key: string, body: Body, stop: AbortController): Promise<void> => {
  const chunks = largeChunks(body, urlOf(bucket, key), watchdog(bucket.stallTimeoutMs, stop.signal))
  const head: Array<Uint8Array> = []
  try {
    for (let bytes = 0, next = await chunks.next(); !next.done; next = await chunks.next()) {
      head.push(next.value)
      bytes += next.value.byteLength
      if (bytes > bucket.partSize) {
        const { uploadInParts } = await import("./multipart.ts")
        // lib-storage copies a stream into parts, but only slices a buffer.
        const isOneBuffer = Array.isArray(body) && body.length === 1
        return await uploadInParts(bucket, key, isOneBuffer ? next.value : joined(head, chunks), stop)
      }
    }
  } finally {
    await chunks.return(undefined)
  }
  const guard = watchdog(bucket.stallTimeoutMs, stop.signal)
  const command = new PutObjectCommand({ Bucket: bucket.name, Key: key })
  attachPayload(command, head, guard.progress)
  await request(bucket, guard, (client, options) => client.send(command, options))
}

export const put = (
  bucket: Bucket,
  key: string,
  body: Body,
  check: Effect.Effect<void, StorageError>,
): Effect.Effect<void, StorageError> =>
  Effect.callback<void, StorageError>((resume) => {
    const stop = new AbortController()
    setMaxListeners(0, stop.signal)
    const failed = (cause: unknown): Effect.Effect<void, StorageError> => {
      const error = Effect.fail(failure(bucket, `upload ${urlOf(bucket, key)}`, cause))
      if (!["EPIPE", "ECONNRESET"].includes((cause as SdkError | undefined)?.code ?? "")) return error
      // We don't wait for "100 Continue", so a store that refuses the keys may hang up before we can read why.
      const refusal = Effect.catch(check, (found) => (found.isRetryable ? Effect.void : Effect.fail(found)))
      return Effect.andThen(refusal, error)
    }
    const settled = upload(bucket, key, body, stop).then(
      () => resume(Effect.void),
      (cause: unknown) => resume(failed(cause)),
    )
    return Effect.promise(() => {
      stop.abort()
      return watchdog(cleanUpMs)
        .wait(settled)
        .catch(() => {})
    })
  })
