import { GetObjectCommand, type S3Client } from "@aws-sdk/client-s3"
import { LoadError, Storage, type StorageError, type StorageService } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import type * as Scope from "effect/Scope"
import { attempt, type Bucket, urlOf } from "./bucket.ts"
import { check, ensureBucket } from "./check.ts"
import { connect, variantOf } from "./client.ts"
import { deleteObjects } from "./delete.ts"
import { needsPathStyle, parseEndpoint } from "./endpoint.ts"
import { get } from "./get.ts"
import { list } from "./list.ts"
import { put } from "./put.ts"
import { checkSettings, invalid, type S3Settings } from "./settings.ts"
import { abortUpload, listUploads } from "./unfinished-uploads.ts"

const asLoadError = (cause: unknown): LoadError =>
  cause instanceof LoadError ? cause : invalid(`The storage's settings can't be used: ${messageOf(cause)}`)

/** The storage service, for as long as the scope lasts. */
export const make: (settings: S3Settings) => Effect.Effect<StorageService, LoadError | StorageError, Scope.Scope> =
  Effect.fnUntraced(function* (settings: S3Settings) {
    const { tuning, prefix, databaseEndpoint } = yield* Effect.try({
      try: () => ({
        tuning: checkSettings(settings),
        prefix: (settings.prefix ?? "").split("/").filter(Boolean).join("/"),
        databaseEndpoint: settings.databaseEndpoint && parseEndpoint("databaseEndpoint", settings.databaseEndpoint),
      }),
      catch: asLoadError,
    })
    const connection = yield* Effect.acquireRelease(
      Effect.tryPromise({ try: () => connect(settings), catch: asLoadError }),
      ({ client }) => (settings.client ? Effect.void : Effect.sync(() => client.destroy())),
    )
    const bucket: Bucket = { ...tuning, name: settings.bucket, connection }
    if (settings.createBucket) yield* ensureBucket(bucket, prefix)

    // The host is part of the signature, so a URL for the database must be signed for the database's address.
    const asDatabase = (client: S3Client): S3Client => {
      if (!databaseEndpoint) return client
      const forcePathStyle = needsPathStyle(databaseEndpoint) || client.config.forcePathStyle
      return variantOf(client, { endpoint: databaseEndpoint, forcePathStyle })
    }

    return Storage.of({
      bucket: bucket.name,
      prefix,
      check: check(bucket, prefix),
      put: (key, body) => put(bucket, key, body, check(bucket, prefix)),
      get: (key, range) => get(bucket, key, range),
      list: (keyPrefix) => list(bucket, keyPrefix),
      delete: (keys) => deleteObjects(bucket, keys),
      listUploads: (keyPrefix) => listUploads(bucket, keyPrefix),
      abortUpload: (upload) => abortUpload(bucket, upload),
      takeKeys: (keys) =>
        Effect.sync(() => {
          const client = variantOf(bucket.connection.client, { credentials: { ...keys } })
          bucket.connection = { ...bucket.connection, client }
        }),
      presign: (key, seconds) =>
        attempt(bucket, `sign a URL for ${urlOf(bucket, key)}`, async (client) => {
          const { getSignedUrl } = await import("@aws-sdk/s3-request-presigner")
          const command = new GetObjectCommand({ Bucket: bucket.name, Key: key })
          return getSignedUrl(asDatabase(client), command, { expiresIn: Math.min(Math.ceil(seconds), 7 * 86_400) })
        }),
      access: attempt(bucket, `get the keys for ${urlOf(bucket, prefix)}`, async (client) => {
        const { accessKeyId, secretAccessKey, sessionToken } = await client.config.credentials()
        const { endpoint, region } = bucket.connection
        const keys = { accessKeyId, secretAccessKey, ...(sessionToken ? { sessionToken } : {}) }
        return { endpoint: databaseEndpoint || endpoint, region, keys }
      }),
    })
  })

export const layer = (settings: S3Settings): Layer.Layer<Storage, LoadError | StorageError> =>
  Layer.effect(Storage, make(settings))
