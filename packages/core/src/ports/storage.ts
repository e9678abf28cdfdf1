import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Stream from "effect/Stream"
import type { StorageError } from "../errors.ts"

export interface StorageKeys {
  readonly accessKeyId: string
  readonly secretAccessKey: string
  readonly sessionToken?: string | undefined
}

export interface StoredObject {
  readonly key: string
  readonly size: number
  /** Changes when the content does. */
  readonly etag: string
}

export interface UnfinishedUpload {
  readonly key: string
  readonly uploadId: string
}

/** What a database that speaks S3 itself needs, to read the bucket. */
export interface StorageAccess {
  /** The address by which the database reaches the store, with its scheme. */
  readonly endpoint: string
  readonly region: string
  readonly keys: StorageKeys
}

/**
 * One bucket. Keys are whole: an adapter doesn't add `prefix` to them. A call that makes no progress fails as
 * `Unavailable` after a while; the engine does the retrying.
 */
export interface StorageService {
  readonly bucket: string
  /** Where loads put their files, with no slash at either end. May be empty. */
  readonly prefix: string
  /** Fails, naming what is wrong, unless the bucket is there and accepts the keys. */
  readonly check: Effect.Effect<void, StorageError>
  /** Stores all of `body` or nothing. A failed or interrupted call leaves no upload open. */
  put(key: string, body: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Effect.Effect<void, StorageError>
  /** `end` is exclusive. A body that ends short fails the stream; a stream left early frees its socket. */
  get(key: string, range?: { readonly start: number; readonly end: number }): Stream.Stream<Uint8Array, StorageError>
  /** Every object whose key starts with `prefix`, in key order. */
  list(prefix: string): Stream.Stream<StoredObject, StorageError>
  /** A missing key is no error. Fails naming the keys that remain. */
  delete(keys: ReadonlyArray<string>): Effect.Effect<void, StorageError>
  /** Empty on a store that can't list its uploads. */
  listUploads(prefix: string): Effect.Effect<ReadonlyArray<UnfinishedUpload>, StorageError>
  abortUpload(upload: UnfinishedUpload): Effect.Effect<void, StorageError>
  /** Later calls use these keys. */
  takeKeys(keys: StorageKeys): Effect.Effect<void>
  /** A URL by which the database can GET the object for that many seconds. */
  presign(key: string, seconds: number): Effect.Effect<string, StorageError>
  readonly access: Effect.Effect<StorageAccess, StorageError>
}

export class Storage extends Context.Service<Storage, StorageService>()("@pgbarge/core/Storage") {}

const unusable = (): never => {
  throw new Error("This load has no storage.")
}

/** The storage of a load that has no bucket: `copy` runs unstaged. */
export const noStorage: Layer.Layer<Storage> = Layer.succeed(Storage, {
  bucket: "",
  prefix: "",
  check: Effect.void,
  put: unusable,
  get: unusable,
  list: unusable,
  delete: unusable,
  listUploads: unusable,
  abortUpload: unusable,
  takeKeys: unusable,
  presign: unusable,
  access: Effect.sync(unusable),
})

export const hasBucket = (storage: StorageService): boolean => storage.bucket !== ""
