import { createHash, randomBytes } from "node:crypto"
import { buffer } from "node:stream/consumers"
import { setTimeout as sleep } from "node:timers/promises"
import { setFlagsFromString } from "node:v8"
import { runInNewContext } from "node:vm"
import * as S3 from "@pgbarge/s3"
import { expect, onTestFinished, test } from "vitest"
import { MiB, usersClient } from "./adapters.ts"
import type { Exchange } from "./http-proxy.ts"
import { behindProxy, failureOf, open, read, run } from "./open.ts"

const parts = { partSize: 5 * MiB }
const threeParts = [randomBytes(11 * MiB)]

/** Lets the store abort uploads, which s3rver can't, and leaves the parts to `onPart`. */
const aborting = (onPart: (exchange: Exchange) => unknown) => (exchange: Exchange) => {
  if (exchange.operation === "PUT uploadId") onPart(exchange)
  else if (exchange.operation === "DELETE uploadId") exchange.xml(204, "")
  else exchange.forward()
}

test("a file within the part size is one request, and a larger one goes in parts", async () => {
  const { storage, proxy } = await behindProxy(({ forward }) => forward(), parts)
  await run(storage.put("a", [new Uint8Array(5 * MiB)]))
  expect(proxy.operations.splice(0)).toEqual(["PUT"])
  await run(storage.put("b", threeParts))
  expect(proxy.operations).toEqual(["POST uploads", ...Array(3).fill("PUT uploadId"), "POST uploadId"])
})

test("a source that never gives data fails the upload", async () => {
  const { storage, proxy } = await behindProxy(({ forward }) => forward(), { stallTimeoutMs: 100 })
  const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise<never>(() => {}) }) }
  expect(await failureOf(storage.put("a", silent))).toMatchObject({ reason: "Unavailable" })
  expect(proxy.operations).toEqual([])
})

test("an interrupted upload is aborted before the call ends, though its parts hang", async () => {
  const controller = new AbortController()
  const { storage, proxy, bucket } = await behindProxy(
    aborting(() => controller.abort()),
    parts,
  )
  await expect(run(storage.put("a", threeParts), { signal: controller.signal })).rejects.toThrow()
  expect(proxy.operations).toContain("DELETE uploadId")
  expect(await bucket.keys()).toEqual([])
})

test("an upload that is interrupted while it is being created is aborted too", async () => {
  const controller = new AbortController()
  const { storage, proxy } = await behindProxy(async ({ forward }) => {
    controller.abort()
    await sleep(50)
    forward()
  }, parts)
  await expect(run(storage.put("a", threeParts), { signal: controller.signal })).rejects.toThrow()
  expect(proxy.operations).toEqual(["POST uploads", "DELETE uploadId"])
})

test("one refused part ends the others, and the upload is aborted", async () => {
  const { storage, proxy } = await behindProxy(
    aborting(async ({ query, request, refuse }) => {
      if (query.get("partNumber") === "2") await buffer(request).then(() => refuse(503, "SlowDown"))
    }),
    { ...parts, stallTimeoutMs: 600_000 },
  )
  const error = await failureOf(storage.put("a", threeParts))
  expect(error).toMatchObject({ reason: "Unavailable", message: expect.stringContaining("SlowDown") })
  expect(proxy.operations).toContain("DELETE uploadId")
})

test("when the abort fails too, the first error is reported", async () => {
  const { storage, proxy } = await behindProxy(({ operation, request, refuse, forward }) => {
    if (operation === "PUT uploadId") request.resume().on("end", () => refuse(400, "QuotaExceeded"))
    else forward()
  }, parts)
  expect((await failureOf(storage.put("a", threeParts))).message).toContain("QuotaExceeded")
  expect(proxy.operations).toContain("DELETE uploadId")
})

test("a store that stops reading fails the upload", async () => {
  const { storage } = await behindProxy(() => {}, { stallTimeoutMs: 200 })
  const error = await failureOf(storage.put("a", threeParts))
  expect(error).toMatchObject({ reason: "Unavailable", message: expect.stringContaining("stalled") })
})

test("a slow upload that keeps moving outlasts the stall timeout", async () => {
  let bytes = 0
  const { storage } = await behindProxy(
    async ({ request, xml }) => {
      for await (const chunk of request) {
        const crossed = Math.floor((bytes + chunk.length) / (8 * MiB)) > Math.floor(bytes / (8 * MiB))
        bytes += chunk.length
        if (crossed && bytes < 64 * MiB) await sleep(300)
      }
      xml(200, "")
    },
    { stallTimeoutMs: 1500, partSize: 100 * MiB },
  )
  await run(storage.put("a", Array(8).fill(threeParts[0])))
  expect(bytes).toBe(88 * MiB)
})

test("a store that refuses the keys and hangs up in mid-body is reported as a refusal", async () => {
  const { storage } = await behindProxy(({ operation, request, refuse }) =>
    operation === "PUT" ? request.socket.resetAndDestroy() : refuse(403, "InvalidAccessKeyId"),
  )
  expect(await failureOf(storage.put("a", threeParts))).toMatchObject({ reason: "Denied" })
})

test("many tiny writes don't pile up in memory", async () => {
  setFlagsFromString("--expose-gc")
  const collect = runInNewContext("gc")
  const { storage } = await behindProxy(({ forward }) => forward())
  const heap: number[] = []
  function* tiny() {
    for (let n = 0; n <= 300_000; n++) {
      if (n % 300_000 === 0) heap.push(collect() ?? process.memoryUsage().heapUsed)
      yield Uint8Array.of(n)
    }
  }
  await run(storage.put("a", tiny()))
  // Holding the chunks would take about 60 MiB.
  expect(heap[1]! - heap[0]!).toBeLessThan(10 * MiB)
  const expected = Uint8Array.from({ length: 300_001 }, (_, n) => n)
  expect((await read(storage.get("a"))).equals(expected)).toBe(true)
})

test.each(["settings", "the user's client"])("with %s, a store that refuses CRCs and wants MD5 works", async (way) => {
  const fussy = await behindProxy(async ({ operation, request, refuse, forward }) => {
    const { headers } = request
    const body = await buffer(request)
    const digest = (name: string) => createHash(name).update(body).digest()
    if (Object.keys(headers).some((name) => /checksum|trailer/.test(name))) return refuse(501, "NotImplemented")
    if (headers["x-amz-content-sha256"] !== digest("sha256").toString("hex")) return refuse(400, "BadDigest")
    const lacksMd5 = operation === "POST delete" && headers["content-md5"] !== digest("md5").toString("base64")
    return lacksMd5 ? refuse(400, "MissingContentMD5") : forward(body)
  }, parts)
  const client = usersClient(fussy.settings)
  onTestFinished(() => client.destroy())
  const storage =
    way === "settings" ? fussy.storage : await open(S3.make({ client, bucket: fussy.bucket.name, ...parts }))
  await run(storage.put("a", [Buffer.from("a")]))
  await run(storage.put("b", threeParts))
  expect(await fussy.bucket.keys()).toEqual(["a", "b"])
  await run(storage.delete(["a", "b"]))
  expect(await fussy.bucket.keys()).toEqual([])
})

test("a user's client that retries sends the whole body again", async () => {
  let refusals = 1
  const { settings, bucket } = await behindProxy(({ request, refuse, forward }) =>
    refusals-- > 0 ? request.resume().on("end", () => refuse(500, "InternalError")) : forward(),
  )
  const client = usersClient(settings)
  onTestFinished(() => client.destroy())
  const storage = await open(S3.make({ client, bucket: bucket.name }))
  await run(storage.put("a", threeParts))
  expect((await read(storage.get("a"))).equals(threeParts[0]!)).toBe(true)
})
