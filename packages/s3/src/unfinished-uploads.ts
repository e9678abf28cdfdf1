import { AbortMultipartUploadCommand, ListMultipartUploadsCommand } from "@aws-sdk/client-s3"
import type { StorageError, UnfinishedUpload } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import { attempt, type Bucket, urlOf } from "./bucket.ts"
import type { SdkError } from "./errors.ts"
import { brokenPaging } from "./list.ts"

const unlessUnsupported = (error: SdkError): undefined => {
  if (![405, 501].includes(error.$metadata?.httpStatusCode ?? 0)) throw error
}

interface Markers {
  readonly KeyMarker?: string | undefined
  readonly UploadIdMarker?: string | undefined
}

interface Page {
  readonly uploads: ReadonlyArray<UnfinishedUpload>
  readonly next: Markers | undefined
}

const listing = (bucket: Bucket, prefix: string): string => `list the unfinished uploads in ${urlOf(bucket, prefix)}`

const readPage = (bucket: Bucket, prefix: string, after: Markers): Effect.Effect<Page, StorageError> =>
  attempt(bucket, listing(bucket, prefix), async (client, options) => {
    const command = new ListMultipartUploadsCommand({ Bucket: bucket.name, Prefix: prefix, ...after })
    const page = await client.send(command, options).catch(unlessUnsupported)
    return {
      uploads: (page?.Uploads ?? []).map(({ Key, UploadId }) => ({ key: Key!, uploadId: UploadId! })),
      next: page?.IsTruncated ? { KeyMarker: page.NextKeyMarker, UploadIdMarker: page.NextUploadIdMarker } : undefined,
    }
  })

/**
 * MinIO takes a prefix as one whole key, so a folder's uploads show only among the bucket's, which it gives on one
 * page. Any other store has already answered in full, so it is neither paged through nor minded if it refuses.
 */
const amongTheBuckets = (bucket: Bucket, prefix: string): Effect.Effect<Page["uploads"], StorageError> =>
  readPage(bucket, "", {}).pipe(
    Effect.map(({ uploads }) => uploads.filter(({ key }) => key.startsWith(prefix))),
    Effect.catch((error) => (error.reason === "Denied" ? Effect.succeed([]) : Effect.fail(error))),
  )

export const listUploads = Effect.fnUntraced(function* (bucket: Bucket, prefix: string) {
  const found: Array<UnfinishedUpload> = []
  for (let after: Markers = {}; ; ) {
    const { uploads, next }: Page = yield* readPage(bucket, prefix, after)
    found.push(...uploads)
    if (!next) return found.length > 0 || prefix === "" ? found : yield* amongTheBuckets(bucket, prefix)
    const isStuck = next.KeyMarker === after.KeyMarker && next.UploadIdMarker === after.UploadIdMarker
    if (isStuck) return yield* brokenPaging(listing(bucket, prefix))
    after = next
  }
})

export const abortUpload = (bucket: Bucket, { key, uploadId }: UnfinishedUpload): Effect.Effect<void, StorageError> =>
  attempt(bucket, `abort the upload of ${urlOf(bucket, key)}`, async (client, options) => {
    const command = new AbortMultipartUploadCommand({ Bucket: bucket.name, Key: key, UploadId: uploadId })
    await client.send(command, options).catch((error: Error) => {
      if (error.name !== "NoSuchUpload") throw error
    })
  })
