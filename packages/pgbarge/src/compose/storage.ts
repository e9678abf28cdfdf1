import { LoadError, noStorage, SqlDriver, type Storage } from "@pgbarge/core"
import { atStart, type Fault, type LoaderConfig, readLoaderConfig } from "@pgbarge/core/internal"
import type { S3Settings } from "@pgbarge/s3"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"

export interface BucketPath {
  readonly bucket: string
  readonly prefix: string
}

export const parseBucketUrl = (url: string): BucketPath => {
  const match = /^s3:\/\/([\w.-]+)(?:\/(.*))?$/s.exec(url)
  if (match) return { bucket: match[1]!, prefix: match[2] ?? "" }
  // Not echoed if it may hold keys.
  const given = /[@?]/.test(url) ? "" : `, not ${JSON.stringify(url)}`
  throw new LoadError({ reason: "InvalidOption", message: `The storage must be s3://BUCKET/PREFIX or "none"${given}.` })
}

const environmentNamesStore = (): boolean =>
  ["AWS_ACCESS_KEY_ID", "AWS_PROFILE", "AWS_ENDPOINT_URL", "AWS_ENDPOINT_URL_S3"].some((name) => process.env[name])

const settingsFrom = (config: LoaderConfig | undefined): Partial<S3Settings> => ({
  endpoint: config?.endpoint,
  region: config?.region,
  credentials: config?.keys,
  partSize: config?.partSize,
  partConcurrency: config?.partConcurrency,
})

/** The AWS SDK is slow to import, so it is loaded only by a load that has a bucket. */
export const s3Storage = (settings: S3Settings): Layer.Layer<Storage, Fault> =>
  Layer.unwrap(Effect.promise(async () => (await import("@pgbarge/s3")).layer(settings)))

const readConfig = Effect.flatMap(Effect.service(SqlDriver), (driver) => atStart(readLoaderConfig(driver)))

/** LOADER_CONFIG's bucket, or none. */
export const configuredStorage: Layer.Layer<Storage, Fault, SqlDriver> = Layer.unwrap(
  Effect.map(readConfig, (config) =>
    config?.bucket ? s3Storage({ ...settingsFrom(config), bucket: config.bucket, prefix: config.prefix }) : noStorage,
  ),
)

/** That bucket, in the store that the environment names, else in LOADER_CONFIG's, else where the SDK's chain leads. */
export const storageAt = (path: BucketPath): Layer.Layer<Storage, Fault, SqlDriver> =>
  Layer.unwrap(
    Effect.map(
      Effect.orElseSucceed(environmentNamesStore() ? Effect.succeed(undefined) : readConfig, () => undefined),
      (config) => s3Storage({ ...settingsFrom(config), ...path }),
    ),
  )
