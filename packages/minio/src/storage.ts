import { LoadError, Storage, type StorageError, type StorageService } from "@pgbarge/core"
import * as S3 from "@pgbarge/s3"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { type MinioSettings, toS3Settings } from "./settings.ts"

/** MinIO takes the prefix of a listing of uploads as one whole key, so a folder's are sought among the bucket's. */
const withUploadsByFolder = (storage: StorageService): StorageService => ({
  ...storage,
  listUploads: Effect.fnUntraced(function* (prefix: string) {
    const found = yield* storage.listUploads(prefix)
    if (found.length > 0 || prefix === "") return found
    return (yield* storage.listUploads("")).filter(({ key }) => key.startsWith(prefix))
  }),
})

/** The storage service, for as long as the scope lasts. */
export const make = (settings: MinioSettings): Effect.Effect<StorageService, LoadError | StorageError, Scope.Scope> =>
  Effect.suspend(() => {
    const s3Settings = toS3Settings(settings)
    if (s3Settings instanceof LoadError) return Effect.fail(s3Settings)
    return Effect.map(S3.make(s3Settings), withUploadsByFolder)
  })

export const layer = (settings: MinioSettings): Layer.Layer<Storage, LoadError | StorageError> =>
  Layer.effect(Storage, make(settings))
