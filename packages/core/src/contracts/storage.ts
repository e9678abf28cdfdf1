import assert from "node:assert/strict"
import { randomBytes } from "node:crypto"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"
import * as Stream from "effect/Stream"
import type { StorageError } from "../errors.ts"
import { Storage, type StorageService } from "../ports/storage.ts"
import { type ContractCase, casesOf, uniqueName } from "./contract-case.ts"

/** `folder` is the case's own, and ends in a slash. */
type Check = (storage: StorageService, folder: string) => Promise<void>

const run = Effect.runPromise
const text = (value: string): ReadonlyArray<Uint8Array> => [Buffer.from(value)]
const read = async (stream: Stream.Stream<Uint8Array, StorageError>): Promise<Buffer> =>
  Buffer.concat(await run(Stream.runCollect(stream)))
const keysIn = async (storage: StorageService, prefix: string): Promise<Array<string>> =>
  (await run(Stream.runCollect(storage.list(prefix)))).map(({ key }) => key)

// More than one part, for an adapter set to S3's smallest.
const largeBytes = 11 * 2 ** 20

const checks: Readonly<Record<string, Check>> = {
  "passes its check, and has a prefix with no slash at either end": async (storage) => {
    await run(storage.check)
    assert.notEqual(storage.bucket, "")
    assert.doesNotMatch(storage.prefix, /^\/|\/$/)
  },
  "gives back the bytes of chunks of any size": async (storage, folder) => {
    const chunks = [0, 1, 70_000, 3, 0, 9000, 5].map((size) => new Uint8Array(randomBytes(size + 2)).subarray(1, -1))
    await run(storage.put(`${folder}a`, chunks))
    assert.ok((await read(storage.get(`${folder}a`))).equals(Buffer.concat(chunks)))
  },
  "stores a body with no data as an empty object": async (storage, folder) => {
    await run(storage.put(`${folder}a`, []))
    assert.equal((await read(storage.get(`${folder}a`))).length, 0)
    assert.deepEqual(await keysIn(storage, folder), [`${folder}a`])
  },
  "stores a large stream": async (storage, folder) => {
    const bytes = randomBytes(largeBytes)
    async function* body(): AsyncGenerator<Uint8Array> {
      for (let start = 0; start < bytes.length; start += 999_983) yield bytes.subarray(start, start + 999_983)
    }
    await run(storage.put(`${folder}a`, body()))
    assert.ok((await read(storage.get(`${folder}a`))).equals(bytes))
    assert.deepEqual(await run(storage.listUploads(folder)), [])
  },
  "stores nothing when the body fails": async (storage, folder) => {
    for (const size of [10, largeBytes]) {
      async function* body(): AsyncGenerator<Uint8Array> {
        yield new Uint8Array(size)
        throw new Error("the source broke")
      }
      const error = await run(Effect.flip(storage.put(`${folder}a`, body())))
      assert.equal(error._tag, "StorageError")
      assert.match(error.message, /the source broke/)
    }
    assert.deepEqual(await keysIn(storage, folder), [])
    assert.deepEqual(await run(storage.listUploads(folder)), [])
  },
  "stores nothing when it is interrupted": async (storage, folder) => {
    const controller = new AbortController()
    async function* body(): AsyncGenerator<Uint8Array> {
      yield new Uint8Array(largeBytes)
      setTimeout(() => controller.abort(), 20)
      await new Promise(() => {})
    }
    await assert.rejects(run(storage.put(`${folder}a`, body()), { signal: controller.signal }))
    assert.deepEqual(await keysIn(storage, folder), [])
    assert.deepEqual(await run(storage.listUploads(folder)), [])
  },
  "reads a range, whose end is exclusive": async (storage, folder) => {
    await run(storage.put(`${folder}a`, text("0123456789")))
    const range = async (start: number, end: number): Promise<string> =>
      String(await read(storage.get(`${folder}a`, { start, end })))
    assert.deepEqual([await range(2, 5), await range(0, 1), await range(7, 10)], ["234", "0", "789"])
    assert.equal(await range(4, 4), "")
  },
  "fails as NotFound on a missing key": async (storage, folder) => {
    const error = await run(Effect.flip(Stream.runDrain(storage.get(`${folder}missing`))))
    assert.equal(error.reason, "NotFound")
  },
  "lists a prefix in key order, with sizes, and etags that follow the content": async (storage, folder) => {
    for (const name of ["in/b", "out/a", "in/c", "in/a"]) await run(storage.put(folder + name, text("one")))
    const before = await run(Stream.runCollect(storage.list(`${folder}in/`)))
    assert.deepEqual(
      before.map(({ key, size }) => [key, size]),
      ["a", "b", "c"].map((name) => [`${folder}in/${name}`, 3]),
    )
    await run(storage.put(`${folder}in/a`, text("two")))
    const after = await run(Stream.runCollect(storage.list(`${folder}in/`)))
    assert.notEqual(after[0]!.etag, before[0]!.etag)
    assert.equal(after[1]!.etag, before[1]!.etag)
    assert.deepEqual(await keysIn(storage, `${folder}ou`), [`${folder}out/a`])
  },
  "keeps a key as text": async (storage, folder) => {
    const key = `${folder}a b+c%20=é日本'(1)#.csv`
    await run(storage.put(key, text("x")))
    assert.equal(String(await read(storage.get(key))), "x")
    assert.deepEqual(await keysIn(storage, folder), [key])
    await run(storage.delete([key, `${folder}missing`]))
    assert.deepEqual(await keysIn(storage, folder), [])
  },
  "deletes only the named keys, missing ones or none included": async (storage, folder) => {
    for (const name of ["a", "ab", "b", "c"]) await run(storage.put(folder + name, text(name)))
    for (const names of [[], ["a"], ["missing"], ["b", "missing", "c"]]) {
      await run(storage.delete(names.map((name) => folder + name)))
    }
    assert.deepEqual(await keysIn(storage, folder), [`${folder}ab`])
  },
  "gives a URL for an object that doesn't hold the secret": async (storage, folder) => {
    await run(storage.put(`${folder}a`, text("x")))
    const url = await run(storage.presign(`${folder}a`, 60))
    assert.ok(URL.canParse(url))
    const { keys } = await run(storage.access)
    // An emulator's secret may be its key's id, which a signed URL does hold.
    assert.ok(!url.replace(keys.accessKeyId, "").includes(keys.secretAccessKey))
  },
  "tells the database its address, and the newest keys": async (storage) => {
    const { endpoint, region, keys } = await run(storage.access)
    assert.ok(URL.canParse(endpoint) && region !== "")
    const newKeys = { accessKeyId: "new-id", secretAccessKey: "new-secret", sessionToken: "new-token" }
    await run(storage.takeKeys(newKeys))
    const access = await run(storage.access).finally(() => run(storage.takeKeys(keys)))
    assert.deepEqual(access.keys, newKeys)
    await run(storage.check)
  },
}

const inOwnFolder = (check: Check): Effect.Effect<void, never, Storage> =>
  Storage.use((storage) =>
    Effect.promise(async () => {
      const folder = `${storage.prefix && `${storage.prefix}/`}${uniqueName()}/`
      await check(storage, folder)
      await run(storage.delete(await keysIn(storage, folder)))
    }),
  )

/** What every `Storage` must do, as cases for any test runner. Each works in a folder of its own, and empties it. */
export const storageContract = (layer: Layer.Layer<Storage, unknown>): ReadonlyArray<ContractCase> =>
  casesOf(layer, Object.fromEntries(Object.entries(checks).map(([name, check]) => [name, inOwnFolder(check)])))
