import { ListObjectsV2Command } from "@aws-sdk/client-s3"
import { StorageError, type StoredObject } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { attempt, type Bucket, urlOf } from "./bucket.ts"

/** A listing that says there is more must say where, or we would miss objects or go round for ever. */
export const brokenPaging = (doing: string): StorageError =>
  new StorageError({ reason: "Invalid", message: `Can't ${doing}: the store doesn't say where the next page starts.` })

export const list = (bucket: Bucket, prefix: string): Stream.Stream<StoredObject, StorageError> =>
  Stream.paginate(
    undefined,
    Effect.fnUntraced(function* (token: string | undefined) {
      const doing = `list ${urlOf(bucket, prefix)}`
      const command = new ListObjectsV2Command({ Bucket: bucket.name, Prefix: prefix, ContinuationToken: token })
      const page = yield* attempt(bucket, doing, (client, options) => client.send(command, options))
      const next = page.NextContinuationToken
      if (page.IsTruncated && (!next || next === token)) return yield* brokenPaging(doing)
      const objects = (page.Contents ?? []).map(({ Key, Size, ETag }) => ({ key: Key!, size: Size!, etag: ETag! }))
      return [objects, page.IsTruncated ? Option.some(next) : Option.none()] as const
    }),
  )
