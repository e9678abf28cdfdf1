import { randomBytes } from "node:crypto"
import { buffer } from "node:stream/consumers"
import { CreateMultipartUploadCommand } from "@aws-sdk/client-s3"
import * as S3 from "@pgbarge/s3"
import * as Stream from "effect/Stream"
import { expect, onTestFinished, test } from "vitest"
import { describeStorageAdapters, MiB, usersClient } from "../storage/adapters.ts"
import { behindProxy, failureOf, open, run } from "../storage/open.ts"
import { createBucket } from "../support/bucket.ts"

const bucket = await createBucket()
const { settings } = bucket

describeStorageAdapters(bucket)

test("check tells a wrong key from a wrong secret, and new keys mend both", async () => {
  const storage = await open(S3.make(settings))
  for (const [wrong, words] of [
    [{ accessKeyId: "unknown" }, "doesn't know the access key"],
    [{ secretAccessKey: "mistyped" }, "the secret key is wrong"],
  ] as const) {
    await run(storage.takeKeys({ ...settings.credentials, ...wrong }))
    const refusal = { reason: "Denied", message: expect.stringContaining(words) }
    expect(await failureOf(storage.check)).toMatchObject(refusal)
    expect(await failureOf(storage.put("a", [new Uint8Array(16 * MiB)]))).toMatchObject(refusal)
  }
  await run(storage.takeKeys(settings.credentials))
  await run(storage.check)
})

test.each([1000, 11 * MiB])("a bit flipped in transit among %i bytes is noticed, and nothing is left", async (size) => {
  const { storage, bucket } = await behindProxy(
    async ({ request, forward }) => {
      const body = await buffer(request).catch(() => Buffer.alloc(0))
      if (request.method === "PUT") body[7]! ^= 1
      forward(body)
    },
    { partSize: 5 * MiB },
  )
  const error = await failureOf(storage.put("a", [randomBytes(size)]))
  expect(error).toMatchObject({ reason: "Unavailable", message: expect.stringContaining("SHA256Mismatch") })
  expect(await bucket.keys()).toEqual([])
  expect(await run(storage.listUploads(""))).toEqual([])
})

test("an interruption aborts an upload that the store has begun", async () => {
  const storage = await open(S3.make({ ...settings, partSize: 5 * MiB }))
  async function* hanging() {
    yield new Uint8Array(6 * MiB)
    await new Promise(() => {})
  }
  const controller = new AbortController()
  const putting = run(storage.put("hanging/a", hanging()), { signal: controller.signal })
  await expect.poll(() => run(storage.listUploads("hanging/")), { timeout: 20_000 }).toHaveLength(1)
  controller.abort()
  await expect(putting).rejects.toThrow()
  expect(await run(storage.listUploads("hanging/"))).toEqual([])
})

test("an abandoned upload is listed and aborted, twice without harm", async () => {
  const client = usersClient(settings)
  onTestFinished(() => client.destroy())
  const { UploadId } = await client.send(new CreateMultipartUploadCommand({ Bucket: bucket.name, Key: "left/a" }))
  await client.send(new CreateMultipartUploadCommand({ Bucket: bucket.name, Key: "another's/a" }))
  const storage = await open(S3.make(settings))
  const upload = { key: "left/a", uploadId: UploadId! }
  expect(await run(storage.listUploads("left/"))).toEqual([upload])
  await run(storage.abortUpload(upload))
  await run(storage.abortUpload(upload))
  expect(await run(storage.listUploads("left/"))).toEqual([])
})

test("a URL signed for the database's address is accepted there", async () => {
  const { storage, proxy } = await behindProxy(({ forward }) => forward(), { databaseEndpoint: settings.endpoint })
  await run(storage.put("a b+é", [Buffer.from("signed")]))
  expect(await (await fetch(await run(storage.presign("a b+é", 60)))).text()).toBe("signed")
  expect(proxy.operations).toEqual(["PUT"])
})

test("more objects than a page holds are listed and deleted", async () => {
  const storage = await open(S3.make({ ...settings, bucket: `${bucket.name}-many`, createBucket: true }))
  const keys = Array.from({ length: 1010 }, (_, n) => String(n).padStart(4, "0"))
  for (let n = 0; n < keys.length; n += 20)
    await Promise.all(keys.slice(n, n + 20).map((key) => run(storage.put(key, []))))
  expect((await run(Stream.runCollect(storage.list("")))).map(({ key }) => key)).toEqual(keys)
  await run(storage.delete(keys))
  expect(await run(Stream.runCollect(storage.list("")))).toEqual([])
})
