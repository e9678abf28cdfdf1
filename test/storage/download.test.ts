import { setTimeout as sleep } from "node:timers/promises"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { expect, test } from "vitest"
import type { Exchange } from "./http-proxy.ts"
import { behindProxy, failureOf, run } from "./open.ts"

const half = ({ response }: Exchange, then?: () => void) =>
  response.writeHead(200, { "content-length": 10 }).write("01234", then)

test.each([
  ["never starts", () => {}],
  ["stalls", half],
  ["ends short", (exchange: Exchange) => half(exchange, () => exchange.request.socket.end())],
  ["is reset", (exchange: Exchange) => half(exchange, () => exchange.request.socket.resetAndDestroy())],
])("a download that %s fails as one to retry, and frees its socket", async (_, handle) => {
  const { storage, proxy } = await behindProxy(handle, { stallTimeoutMs: 300 })
  expect((await failureOf(Stream.runDrain(storage.get("a")))).reason).toBe("Unavailable")
  await expect.poll(proxy.openSockets, { timeout: 4000 }).toBe(0)
})

test("a body left unread frees its socket, more times than the pool has sockets", async () => {
  const { storage, proxy } = await behindProxy(half)
  for (let n = 0; n < 55; n++) await run(Stream.runHead(storage.get("a")))
  await expect.poll(proxy.openSockets, { timeout: 4000 }).toBe(0)
})

test("an interruption ends a download that hangs", async () => {
  const { storage, proxy } = await behindProxy(half, { stallTimeoutMs: 600_000 })
  const controller = new AbortController()
  const reading = Stream.runForEach(storage.get("a"), () => Effect.sync(() => setTimeout(() => controller.abort(), 20)))
  await expect(run(reading, { signal: controller.signal })).rejects.toThrow()
  await expect.poll(proxy.openSockets, { timeout: 4000 }).toBe(0)
})

test("a slow reader is no stall", async () => {
  const { storage } = await behindProxy(({ xml }) => xml(200, "whole"), { stallTimeoutMs: 500 })
  const slowly = Stream.tap(storage.get("a"), () => Effect.promise(() => sleep(700)))
  expect(String(Buffer.concat(await run(Stream.runCollect(slowly))))).toBe("whole")
})

test("a store that ignores the range doesn't pass off the whole object as it", async () => {
  const { storage } = await behindProxy(({ xml }) => xml(200, "0123456789"))
  const error = await failureOf(Stream.runDrain(storage.get("a", { start: 2, end: 4 })))
  expect(error.message).toContain("ignores byte ranges")
})
