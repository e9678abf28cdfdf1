import { createRequire } from "node:module"
import { dirname, join } from "node:path"
import { ListObjectsV2Command, S3Client } from "@aws-sdk/client-s3"
import * as S3 from "@pgbarge/s3"
import { expect, onTestFinished, test } from "vitest"
import { startHttpProxy } from "./http-proxy.ts"
import { failureOf, open, run } from "./open.ts"

// The SDK doesn't export its lists, so they are read from the copy that the adapter uses.
const fromAdapter = createRequire(join(import.meta.dirname, "../../packages/s3/package.json"))
const smithy = dirname(createRequire(fromAdapter.resolve("@aws-sdk/client-s3")).resolve("@smithy/core/package.json"))
const lists = await import(join(smithy, "dist-es/submodules/retry/service-error-classification/constants.js"))

const keys = (n) => ({ accessKeyId: `KEY${n}`, secretAccessKey: "secret", sessionToken: `token-${n}` })
const listing = "<ListBucketResult><Name>bucket</Name></ListBucketResult>"

/** A store that is all `handle`. */
const storeThat = async (handle, credentials = keys(1)) => {
  const { endpoint, operations } = await startHttpProxy("http://127.0.0.1", handle)
  const address = { endpoint, region: "us-east-1", credentials }
  return { address, operations, storage: await open(S3.make({ ...address, bucket: "bucket" })) }
}

const sdkRetries = async ({ address, operations }) => {
  const client = new S3Client({ ...address, forcePathStyle: true, maxAttempts: 2 })
  onTestFinished(() => client.destroy())
  const strategy = await client.config.retryStrategy()
  // Its own judgement of the fault, without its pause.
  let retries = false
  strategy.refreshRetryTokenForRetry = async (_, { errorType }) => {
    retries = errorType === "THROTTLING" || errorType === "TRANSIENT"
    throw new Error("enough")
  }
  await expect(client.send(new ListObjectsV2Command({ Bucket: "bucket" }))).rejects.toThrow()
  expect(operations).toHaveLength(1)
  return retries
}

test.each([
  ...[...lists.THROTTLING_ERROR_CODES, ...lists.TRANSIENT_ERROR_CODES].map((code) => [400, code, true]),
  ...[429, ...lists.TRANSIENT_ERROR_STATUS_CODES].map((status) => [status, "Whatever", true]),
  ...["InvalidArgument", "ExpiredToken", "EntityTooLarge"].map((code) => [400, code, false]),
  ...["AccessDenied", "SignatureDoesNotMatch", "QuotaExceeded"].map((code) => [403, code, false]),
])("%i %s: we retry as the SDK does", async (status, code, retried) => {
  const store = await storeThat(({ refuse }) => refuse(status, code))
  expect(await sdkRetries(store)).toBe(retried)
  expect((await failureOf(store.storage.check)).isRetryable).toBe(retried)
})

test.each([...lists.NODEJS_TIMEOUT_ERROR_CODES, ...lists.NODEJS_NETWORK_ERROR_CODES])(
  "%s is retried, wrapped or not",
  async (code) => {
    const fault = Object.assign(new Error("the network"), { code })
    for (const error of [fault, new Error("wrapped", { cause: fault })]) {
      const requestHandler = { handle: () => Promise.reject(error) }
      const address = { endpoint: "http://127.0.0.1:1", region: "us-east-1", credentials: keys(1) }
      const client = new S3Client({ ...address, requestHandler, maxAttempts: 1 })
      expect((await failureOf((await open(S3.make({ client, bucket: "bucket" }))).check)).reason).toBe("Unavailable")
    }
  },
)

test("a refusal from a store whose clock is far from ours is retried, and the next try has its time", async () => {
  const ahead = new Date(Date.now() + 48 * 3600_000)
  const day = ahead.toISOString().slice(0, 10).replaceAll("-", "")
  const { storage } = await storeThat(({ request, response, refuse, xml }) => {
    response.setHeader("date", ahead.toUTCString())
    return request.headers["x-amz-date"] >= day ? xml(200, listing) : refuse(403, "SignatureDoesNotMatch")
  })
  expect((await failureOf(storage.check)).reason).toBe("Unavailable")
  await run(storage.check)
})

test("an expired token is renewed for the calls that met it together, while its provider has a newer one", async () => {
  let [newest, accepted] = [1, 1]
  const { storage } = await storeThat(
    ({ request, refuse, xml }) => {
      const token = request.headers["x-amz-security-token"]
      return token === `token-${accepted}`
        ? xml(200, listing)
        : refuse(400, "ExpiredToken", `<Message>${token}</Message>`)
    },
    async () => ({ ...keys(newest), expiration: new Date(Date.now() + 3600_000) }),
  )
  await run(storage.check)
  newest = accepted = 2
  const faults = await Promise.all([1, 2, 3].map(() => failureOf(storage.check)))
  expect(faults.map(({ reason }) => reason)).toEqual(Array(3).fill("Unavailable"))
  expect(faults[0].message).not.toContain("token-")
  await run(storage.check)
  accepted = 3
  expect(await failureOf(storage.check)).toMatchObject({
    reason: "Denied",
    message: expect.stringContaining("expired"),
  })
})
