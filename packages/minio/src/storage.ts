import { LoadError, Storage, type StorageError, type StorageService } from "@pgbarge/core"
import * as S3 from "@pgbarge/s3"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { type MinioSettings, toS3Settings } from "./settings.ts"

/** The storage service, for as long as the scope lasts. */
export const make = (settings: MinioSettings): Effect.Effect<StorageService, LoadError | StorageError, Scope.Scope> =>
  Effect.suspend(() => {
    const s3Settings = toS3Settings(settings)
    return s3Settings instanceof LoadError ? Effect.fail(s3Settings) : S3.make(s3Settings)
  })

export const layer = (settings: MinioSettings): Layer.Layer<Storage, LoadError | StorageError> =>
  Layer.effect(Storage, make(settings))
