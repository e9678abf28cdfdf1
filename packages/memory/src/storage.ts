import { createHash } from "node:crypto"
import { Storage, StorageError, type StorageKeys, type StorageService } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Stream from "effect/Stream"

export interface StorageOptions {
  /** "memory" by default. */
  readonly bucket?: string | undefined
  readonly prefix?: string | undefined
  /** Holds the objects, by key. Pass a map to look at them, or to share them. */
  readonly objects?: Map<string, Uint8Array> | undefined
}

// No database can reach this store, so its address is one that never resolves.
const endpoint = "http://memory.invalid"

const byBytes = (left: string, right: string): number => Buffer.compare(Buffer.from(left), Buffer.from(right))

/** A bucket in a Map. It serves the strategy `copy`; under the others the database itself must reach the store. */
export const makeStorage = (options: StorageOptions = {}): Effect.Effect<StorageService> =>
  Effect.sync(() => {
    const { bucket = "memory", prefix = "", objects = new Map<string, Uint8Array>() } = options
    let keys: StorageKeys = { accessKeyId: "memory-id", secretAccessKey: "memory-secret" }
    const describe = (key: string) => {
      const bytes = objects.get(key)!
      return { key, size: bytes.length, etag: createHash("sha256").update(bytes).digest("hex") }
    }
    return {
      bucket,
      prefix: prefix.replace(/^\/+|\/+$/g, ""),
      check: Effect.void,
      put: (key, body) =>
        Effect.tryPromise({
          try: async (signal) => {
            const chunks: Array<Uint8Array> = []
            for await (const chunk of body) {
              if (signal.aborted) return
              chunks.push(Buffer.from(chunk))
            }
            if (!signal.aborted) objects.set(key, Buffer.concat(chunks))
          },
          catch: (cause) => new StorageError({ reason: "Invalid", message: `Can't store ${key}: ${messageOf(cause)}` }),
        }),
      get: (key, range) =>
        Stream.suspend(() => {
          const bytes = objects.get(key)
          return bytes
            ? Stream.succeed(Buffer.from(bytes.subarray(range?.start, range?.end)))
            : Stream.fail(new StorageError({ reason: "NotFound", message: `Bucket ${bucket} has no object ${key}` }))
        }),
      list: (start) =>
        Stream.suspend(() =>
          Stream.fromIterable(
            [...objects.keys()]
              .filter((key) => key.startsWith(start))
              .sort(byBytes)
              .map(describe),
          ),
        ),
      delete: (doomed) =>
        Effect.sync(() => {
          for (const key of doomed) objects.delete(key)
        }),
      listUploads: () => Effect.succeed([]),
      abortUpload: () => Effect.void,
      takeKeys: (next) =>
        Effect.sync(() => {
          keys = next
        }),
      presign: (key) => Effect.succeed(`${endpoint}/${bucket}/${key.split("/").map(encodeURIComponent).join("/")}`),
      access: Effect.sync(() => ({ endpoint, region: "memory", keys })),
    }
  })

/** Its objects last as long as the layer value does, however often it is built. */
export const storageLayer = (options: StorageOptions = {}): Layer.Layer<Storage> =>
  Layer.effect(Storage, makeStorage({ ...options, objects: options.objects ?? new Map() }))
