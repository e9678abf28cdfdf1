import { GetObjectCommand } from "@aws-sdk/client-s3"
import { StorageError } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { type Bucket, failure, request, urlOf } from "./bucket.ts"
import { type Watchdog, watchdog } from "./watchdog.ts"

interface Range {
  readonly start: number
  readonly end: number
}

async function* download(bucket: Bucket, key: string, guard: Watchdog, range?: Range): AsyncGenerator<Uint8Array> {
  const fault = (reason: StorageError["reason"], why: string): StorageError =>
    new StorageError({ reason, message: `Can't read ${urlOf(bucket, key)}: ${why}.` })
  const Range = range && `bytes=${range.start}-${range.end - 1}`
  const command = new GetObjectCommand({ Bucket: bucket.name, Key: key, Range })
  const response = await request(bucket, guard, (client, options) => client.send(command, options))
  const chunks = (response.Body as AsyncIterable<Uint8Array>)[Symbol.asyncIterator]()
  const firstByte = Number(/\d+/.exec(response.ContentRange ?? "0")?.[0])
  if (firstByte !== (range?.start ?? 0)) throw fault("Invalid", "the store ignores byte ranges")

  const wanted = range ? range.end - range.start : Infinity
  let bytes = 0
  for (let next = await guard.wait(chunks.next()); !next.done; next = await guard.wait(chunks.next())) {
    // Some stores send on past the range's end.
    if (bytes < wanted) yield next.value.subarray(0, wanted - bytes)
    bytes += next.value.byteLength
    if (bytes > wanted) return
  }
  const expected = response.ContentLength ?? bytes
  if (bytes !== expected) throw fault("Unavailable", `it ended after ${bytes} of ${expected} bytes`)
}

export const get = (bucket: Bucket, key: string, range?: Range): Stream.Stream<Uint8Array, StorageError> => {
  // HTTP can't ask for no bytes: a store would send them all.
  if (range && range.end <= range.start) return Stream.empty
  return Stream.unwrap(
    Effect.acquireRelease(
      Effect.sync(() => watchdog(bucket.stallTimeoutMs)),
      // Closes the socket, unless the whole body was read and the socket is back in the pool.
      (guard) => Effect.sync(() => guard.abort()),
    ).pipe(
      Effect.map((guard) => {
        const chunks = download(bucket, key, guard, range)
        // Without `return`, which would wait behind a read that has stalled.
        const reads = { [Symbol.asyncIterator]: () => ({ next: () => chunks.next() }) }
        return Stream.fromAsyncIterable(reads, (cause) => failure(bucket, `read ${urlOf(bucket, key)}`, cause))
      }),
    ),
  )
}
