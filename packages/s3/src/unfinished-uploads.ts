import { AbortMultipartUploadCommand, ListMultipartUploadsCommand } from "@aws-sdk/client-s3"
import type { StorageError, UnfinishedUpload } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import { attempt, type Bucket, urlOf } from "./bucket.ts"
import type { SdkError } from "./errors.ts"
import { brokenPaging } from "./list.ts"

const unlessUnsupported = (error: SdkError): undefined => {
  if (![405, 501].includes(error.$metadata?.httpStatusCode ?? 0)) throw error
}

export const listUploads = Effect.fnUntraced(function* (bucket: Bucket, prefix: string) {
  const doing = `list the unfinished uploads in ${urlOf(bucket, prefix)}`
  const uploads: Array<UnfinishedUpload> = []
  for (let after: { KeyMarker?: string; UploadIdMarker?: string } = {}; ; ) {
    const command = new ListMultipartUploadsCommand({ Bucket: bucket.name, Prefix: prefix, ...after })
    const page = yield* attempt(bucket, doing, (client, options) =>
      client.send(command, options).catch(unlessUnsupported),
    )
    for (const { Key, UploadId } of page?.Uploads ?? []) uploads.push({ key: Key!, uploadId: UploadId! })
    if (!page?.IsTruncated) return uploads
    const { NextKeyMarker: KeyMarker, NextUploadIdMarker: UploadIdMarker } = page
    if (KeyMarker === after.KeyMarker && UploadIdMarker === after.UploadIdMarker) return yield* brokenPaging(doing)
    after = { KeyMarker, UploadIdMarker }
  }
})

export const abortUpload = (bucket: Bucket, { key, uploadId }: UnfinishedUpload): Effect.Effect<void, StorageError> =>
  attempt(bucket, `abort the upload of ${urlOf(bucket, key)}`, async (client, options) => {
    const command = new AbortMultipartUploadCommand({ Bucket: bucket.name, Key: key, UploadId: uploadId })
    await client.send(command, options).catch((error: Error) => {
      if (error.name !== "NoSuchUpload") throw error
    })
  })
