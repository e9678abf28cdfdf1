import { DeleteObjectCommand, DeleteObjectsCommand } from "@aws-sdk/client-s3"
import { StorageError } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import { attempt, type Bucket, urlOf } from "./bucket.ts"
import { reasonOf } from "./errors.ts"
import { withContentMd5 } from "./payload.ts"

const keysPerRequest = 1000
const keysNamed = 10

const name = (keys: ReadonlyArray<string>): string =>
  keys.slice(0, keysNamed).join(", ") + (keys.length > keysNamed ? ` and ${keys.length - keysNamed} more` : "")

export const deleteObjects = Effect.fnUntraced(function* (bucket: Bucket, keys: ReadonlyArray<string>) {
  if (keys.length === 1) {
    const command = new DeleteObjectCommand({ Bucket: bucket.name, Key: keys[0] })
    yield* attempt(bucket, `delete ${urlOf(bucket, keys[0]!)}`, async (client, options) => {
      await client.send(command, options).catch((error: Error) => {
        if (error.name !== "NoSuchKey") throw error
      })
    })
    return
  }
  const refused: Array<{ readonly key: string; readonly code: string }> = []
  for (let start = 0; start < keys.length; start += keysPerRequest) {
    const Objects = keys.slice(start, start + keysPerRequest).map((Key) => ({ Key }))
    const command = withContentMd5(new DeleteObjectsCommand({ Bucket: bucket.name, Delete: { Objects, Quiet: true } }))
    const doing = `delete ${name([...refused.map(({ key }) => key), ...keys.slice(start)])} from ${urlOf(bucket, "")}`
    const { Errors = [] } = yield* attempt(bucket, doing, (client, options) => client.send(command, options))
    for (const { Key = "", Code = "" } of Errors) if (Code !== "NoSuchKey") refused.push({ key: Key, code: Code })
  }
  if (refused.length === 0) return
  const reasons = refused.map(({ code }) => reasonOf(code, 200))
  return yield* new StorageError({
    reason: reasons.find((reason) => reason !== "Unavailable") ?? "Unavailable",
    message: `Can't delete ${name(refused.map(({ key, code }) => `${key} (${code})`))} from ${urlOf(bucket, "")}.`,
  })
})
