import { type BucketLocationConstraint, CreateBucketCommand, ListObjectsV2Command } from "@aws-sdk/client-s3"
import { StorageError } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import { attempt, type Bucket, urlOf } from "./bucket.ts"
import { variantOf } from "./client.ts"
import { notS3, regionHint, type SdkError } from "./errors.ts"

const checkTimeoutMs = 10_000

/** A listing and not a HEAD, because only an answer with a body says whether the key, secret or region is wrong. */
export const check = (bucket: Bucket, prefix: string): Effect.Effect<void, StorageError> =>
  Effect.suspend(() => {
    const impatient = { ...bucket, stallTimeoutMs: Math.min(bucket.stallTimeoutMs, checkTimeoutMs) }
    const doing = `use ${urlOf(bucket, prefix)}`
    const listing = (): ListObjectsV2Command =>
      new ListObjectsV2Command({ Bucket: bucket.name, Prefix: prefix && `${prefix}/`, MaxKeys: 1 })

    return attempt(impatient, doing, async (client, options) => {
      const page = await client.send(listing(), options).catch((error: SdkError) => {
        const region = regionHint(error)
        if (!region || !bucket.connection.regionIsGuess) throw error
        bucket.connection = { ...bucket.connection, region, client: variantOf(client, { region }) }
        return bucket.connection.client.send(listing(), options)
      })
      if (page.Name === undefined && page.IsTruncated === undefined) {
        throw new StorageError({ reason: "Invalid", message: `Can't ${doing}: ${notS3(bucket.connection.endpoint)}` })
      }
    })
  })

/** Looks first, since keys that may use a bucket often may not create one. */
export const ensureBucket = (bucket: Bucket, prefix: string): Effect.Effect<void, StorageError> =>
  Effect.catchIf(
    check(bucket, prefix),
    (error) => error.reason === "NotFound",
    () =>
      attempt(bucket, `create ${urlOf(bucket, "")}`, async (client, options) => {
        const LocationConstraint = bucket.connection.region as BucketLocationConstraint | "us-east-1"
        const CreateBucketConfiguration = LocationConstraint === "us-east-1" ? undefined : { LocationConstraint }
        const command = new CreateBucketCommand({ Bucket: bucket.name, CreateBucketConfiguration })
        await client.send(command, options).catch((error: Error) => {
          if (error.name !== "BucketAlreadyOwnedByYou") throw error
        })
      }),
  )
