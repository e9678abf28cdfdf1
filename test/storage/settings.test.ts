import { inspect } from "node:util"
import * as Minio from "@pgbarge/minio"
import * as S3 from "@pgbarge/s3"
import * as Effect from "effect/Effect"
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest"
import { freePort } from "../../tools/servers/daemon.ts"
import { createBucket } from "../support/bucket.ts"
import { minioSettings, usersClient } from "./adapters.ts"
import { behindProxy, failureOf, open, run } from "./open.ts"

const bucket = await createBucket()
const { settings } = bucket
const credentials = { accessKeyId: "the-key-id", secretAccessKey: "the-secret", sessionToken: "the-token" }
const checkFailure = async (changes: Partial<S3.S3Settings>) =>
  failureOf((await open(S3.make({ ...settings, ...changes }))).check)

beforeEach(() => {
  for (const name of Object.keys(process.env))
    if (/^AWS_(?!EC2_METADATA|SDK_JS)/.test(name)) vi.stubEnv(name, undefined)
  vi.stubEnv("AWS_CONFIG_FILE", "/dev/null").stubEnv("AWS_SHARED_CREDENTIALS_FILE", "/dev/null")
})
afterEach(() => void vi.unstubAllEnvs())

test("the environment gives the endpoint and keys, and a custom endpoint needs no region", async () => {
  for (const [name, value] of Object.entries(bucket.env)) if (name !== "AWS_REGION") vi.stubEnv(name, value)
  const storage = await open(S3.make({ bucket: bucket.name }))
  expect(await run(storage.access)).toEqual({
    endpoint: settings.endpoint,
    region: "us-east-1",
    keys: settings.credentials,
  })
  await run(storage.check)
})

// Signing a URL sends nothing.
test.each([
  [undefined, "https://b-1.s3.eu-west-1.amazonaws.com/k"],
  ["s3.amazonaws.com", "https://b-1.s3.eu-west-1.amazonaws.com/k"],
  ["store.example", "https://b-1.store.example/k"],
  ["store.example:9000/", "https://store.example:9000/b-1/k"],
  ["http://minio", "http://minio/b-1/k"],
  ["localhost:9000", "http://localhost:9000/b-1/k"],
  ["127.0.0.1", "http://127.0.0.1/b-1/k"],
  ["[::1]:9000", "http://[::1]:9000/b-1/k"],
])("the endpoint %s puts an object at %s", async (endpoint, url) => {
  const storage = await open(S3.make({ bucket: "b-1", region: "eu-west-1", credentials, endpoint }))
  expect((await run(storage.presign("k", 60))).split("?")[0]).toBe(url)
})

test("the database gets its own address", async () => {
  const storage = await open(Minio.make({ ...minioSettings(settings), databaseEndpoint: "http://minio:9000" }))
  expect((await run(storage.access)).endpoint).toBe("http://minio:9000")
  expect(await run(storage.presign("k", 60))).toMatch(`http://minio:9000/${bucket.name}/k?`)
  await run(storage.check)
})

test("createBucket makes a missing bucket, and leaves one that is there", async () => {
  const wanted = { ...minioSettings(settings), bucket: `${bucket.name}-new`, createBucket: true }
  await run((await open(Minio.make(wanted))).put("a", []))
  const { proxy } = await behindProxy(({ forward }) => forward(), { bucket: wanted.bucket, createBucket: true })
  expect(proxy.operations).toEqual(["GET list-type"])
})

test("the user's client is neither destroyed nor given other keys", async () => {
  const client = usersClient(settings)
  const destroy = vi.spyOn(client.config.requestHandler, "destroy")
  onTestFinished(() => client.destroy())
  const rotate = Effect.flatMap(S3.make({ client, bucket: bucket.name }), (storage) =>
    Effect.andThen(storage.takeKeys(credentials), Effect.flip(storage.check)),
  )
  expect((await run(Effect.scoped(rotate))).reason).toBe("Denied")
  expect(await client.config.credentials()).toMatchObject(settings.credentials)
  expect(destroy).not.toHaveBeenCalled()
})

test("check names a wrong key, bucket or endpoint, and missing keys", async () => {
  expect((await checkFailure({ credentials })).message).toContain("doesn't know the access key")
  expect((await checkFailure({ bucket: "absent" })).message).toContain(`no bucket "absent"`)
  const closed = `http://127.0.0.1:${await freePort()}`
  expect((await checkFailure({ endpoint: closed })).message).toContain(`${closed} failed (ECONNREFUSED)`)
  const https = settings.endpoint.replace("http", "https")
  expect((await checkFailure({ endpoint: https })).message).toContain("doesn't speak TLS")
  expect((await checkFailure({ credentials: undefined })).message).toContain("no AWS credentials")
})

test.each(["<html><body><hr>Console</body></html>", "<html></html>", "OK"])("check tells %s from S3", async (page) => {
  const { storage } = await behindProxy(({ xml }) => xml(200, page))
  expect(await failureOf(storage.check)).toMatchObject({
    reason: "Invalid",
    message: expect.stringContaining("doesn't answer as S3 does"),
  })
})

test("check names the right region, and takes it where none was given", async () => {
  const { storage, settings } = await behindProxy(({ request, forward, refuse }) =>
    request.headers.authorization!.includes("/garage/")
      ? forward()
      : refuse(400, "AuthorizationHeaderMalformed", "<Region>garage</Region>"),
  )
  expect((await failureOf(storage.check)).message).toContain("in the region garage, not us-east-1")
  const guessing = await open(S3.make({ ...settings, region: undefined }))
  await run(guessing.check)
  expect((await run(guessing.access)).region).toBe("garage")
})

test("check names the region of a redirect", async () => {
  const { storage } = await behindProxy(({ response, refuse }) => {
    response.setHeader("x-amz-bucket-region", "eu-north-1")
    refuse(301, "PermanentRedirect")
  })
  expect((await failureOf(storage.check)).message).toContain("Set the region to eu-north-1")
})

test("a store that repeats the request gets no secret into our error", async () => {
  const { storage } = await behindProxy(
    ({ request: { headers }, refuse }) =>
      refuse(400, "InvalidRequest", `<Message>${headers["x-amz-security-token"]} ${headers.authorization}</Message>`),
    { credentials },
  )
  const error = inspect(await failureOf(storage.check))
  expect(error).toContain("AWS4-HMAC-SHA256")
  expect(error).not.toMatch(/the-key-id|the-token|[0-9a-f]{64}/)
})

test.each([
  [{ bucket: "s3://b/prefix" }, "bucket's name alone"],
  [{ endpoint: "http://user:the-secret@127.0.0.1" }, "endpoint must be"],
  [{ databaseEndpoint: "ftp://127.0.0.1" }, "databaseEndpoint must be"],
  [{ endpoint: undefined, region: undefined }, "AWS_REGION"],
  [{ partSize: 1024 }, "partSize"],
  [{ stallTimeoutMs: Number.NaN }, "stallTimeoutMs"],
  [{ credentials: { accessKeyId: "a", secretAccessKey: "" } }, "need both"],
  [{ endPoint: "localhost" }, `Did you mean "endpoint"?`],
  [{ client: usersClient(settings) }, "both client and region"],
])("S3 setting %# is refused by name", async (changes, words) => {
  const error = await failureOf(Effect.scoped(S3.make({ ...settings, ...changes })))
  expect(error).toMatchObject({ reason: "InvalidOption", message: expect.stringContaining(words) })
  expect(inspect(error)).not.toContain("the-secret")
})

test.each([
  [{ endPoint: "http://localhost:9000" }, "endPoint"],
  [{ port: 70_000 }, "port"],
  [{ useSSL: "false" as never }, "useSSL"],
  [{ secretKey: undefined }, "secretKey"],
])("MinIO setting %j is refused by name", async (changes, words) => {
  const error = await failureOf(Effect.scoped(Minio.make({ ...minioSettings(settings), ...changes })))
  expect(error).toMatchObject({ reason: "InvalidOption", message: expect.stringContaining(words) })
})
