import { text } from "node:stream/consumers"
import * as Stream from "effect/Stream"
import { expect, inject, test } from "vitest"
import { behindProxy, failureOf, run } from "./open.ts"
import { signAgain } from "./sign-again.ts"

const uploadsPage = (keys: string[], more = "") =>
  `<ListMultipartUploadsResult>${more}${keys
    .map((key) => `<Upload><Key>${key}</Key><UploadId>id</UploadId></Upload>`)
    .join("")}</ListMultipartUploadsResult>`

test.each([
  [503, "SlowDown", "Unavailable"],
  [500, "InternalError", "Unavailable"],
  [429, "TooManyRequests", "Unavailable"],
  [400, "RequestTimeout", "Unavailable"],
  [403, "RequestTimeTooSkewed", "Unavailable"],
  [400, "ExpiredToken", "Denied"],
  [403, "AccessDenied", "Denied"],
  [404, "NoSuchBucket", "NotFound"],
  [507, "XMinioStorageFull", "Invalid"],
])("%i %s is %s, and the same call can be run again", async (status, code, reason) => {
  let refusing = true
  const { storage, bucket } = await behindProxy(({ refuse, forward }) => (refusing ? refuse(status, code) : forward()))
  const calls = [storage.put("a", [Buffer.from("a")]), Stream.runDrain(storage.list("")), storage.delete(["x", "y"])]
  for (const call of calls) expect((await failureOf(call)).reason).toBe(reason)
  refusing = false
  for (const call of calls) await run(call)
  expect(await bucket.keys()).toEqual(["a"])
})

test("a gateway's page of HTML is a fault to retry", async () => {
  const { storage } = await behindProxy(({ xml }) => xml(502, "<html><body><hr>Bad Gateway</body></html>"))
  expect((await failureOf(storage.check)).reason).toBe("Unavailable")
})

test("a listing is followed across pages", async () => {
  const { storage, proxy } = await behindProxy(async ({ operation, request, forward }) => {
    if (operation === "GET list-type") request.url += "&max-keys=2"
    await signAgain(request, inject("s3"))
    forward()
  })
  const keys = ["a", "b", "c", "d", "e"]
  for (const key of keys) await run(storage.put(key, []))
  expect((await run(Stream.runCollect(storage.list("")))).map(({ key }) => key)).toEqual(keys)
  expect(proxy.operations.filter((operation) => operation === "GET list-type")).toHaveLength(3)
})

test("a truncated listing with no next page fails", async () => {
  const { storage } = await behindProxy(({ xml }) => xml(200, "<Result><IsTruncated>true</IsTruncated></Result>"))
  expect((await failureOf(Stream.runDrain(storage.list("")))).message).toContain("next page")
  expect((await failureOf(storage.listUploads(""))).message).toContain("next page")
})

test("a bulk delete goes on past refused keys, a thousand at a time, and names them", async () => {
  const sizes: number[] = []
  const { storage } = await behindProxy(async ({ request, xml }) => {
    const keys = [...(await text(request)).matchAll(/<Key>(.*?)<\/Key>/g)].map((match) => match[1])
    sizes.push(keys.length)
    xml(200, `<DeleteResult><Error><Key>${keys[1]}</Key><Code>AccessDenied</Code></Error></DeleteResult>`)
  })
  const error = await failureOf(storage.delete(Array.from({ length: 1002 }, (_, n) => `k${n}`)))
  expect(sizes).toEqual([1000, 2])
  expect(error.reason).toBe("Denied")
  expect(error.message).toContain("k1 (AccessDenied), k1001 (AccessDenied)")
})

test("unfinished uploads are followed across pages", async () => {
  const more = "<IsTruncated>true</IsTruncated><NextKeyMarker>a</NextKeyMarker>"
  const { storage } = await behindProxy(({ query, xml }) =>
    xml(200, query.get("key-marker") === "a" ? uploadsPage(["b"]) : uploadsPage(["a"], more)),
  )
  expect((await run(storage.listUploads(""))).map(({ key }) => key)).toEqual(["a", "b"])
})

test("keys that may list only their own folder's uploads are enough", async () => {
  const { storage } = await behindProxy(({ query, xml }) =>
    query.get("prefix") ? xml(200, uploadsPage([])) : xml(403, "<Error><Code>AccessDenied</Code></Error>"),
  )
  expect(await run(storage.listUploads("ours/"))).toEqual([])
  expect(await failureOf(storage.listUploads(""))).toMatchObject({ reason: "Denied" })
})
