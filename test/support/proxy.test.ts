import { once } from "node:events"
import net from "node:net"
import { setTimeout as sleep } from "node:timers/promises"
import { expect, onTestFinished, test } from "vitest"
import { startProxy } from "./proxy.ts"

const echoThroughProxy = async () => {
  const heard = { server: "", client: "" }
  const server = net.createServer((socket) =>
    socket
      .on("error", () => {})
      .on("data", (data) => (heard.server += data))
      .pipe(socket),
  )
  await once(server.listen(0, "127.0.0.1"), "listening")
  const proxy = await startProxy(`tcp://127.0.0.1:${server.address().port}`)
  const client = net
    .connect(proxy.port, "127.0.0.1")
    .on("error", () => {})
    .on("data", (data) => (heard.client += data))
  onTestFinished(async () => {
    await proxy.close()
    server.close()
  })
  return { proxy, client, heard }
}

test("delays each way, and keeps the order", async () => {
  const { proxy, client, heard } = await echoThroughProxy()
  proxy.delay(50)
  const text = Array.from({ length: 200_000 }, (_, n) => n).join()
  const start = performance.now()
  client.write(text)
  await once(client, "data")
  expect(performance.now() - start).toBeGreaterThanOrEqual(100)
  await expect.poll(() => heard.client === text, { timeout: 20_000 }).toBe(true)
})

test("holds data while it is stalled", async () => {
  const { proxy, client, heard } = await echoThroughProxy()
  const resume = proxy.stall()
  client.write("a")
  await sleep(50)
  expect(heard.server).toBe("")
  resume()
  await expect.poll(() => heard.client).toBe("a")
})

test("drops the replies after bytes that come in two parts", async () => {
  const { proxy, client, heard } = await echoThroughProxy()
  const dropped = proxy.dropRepliesAfter("COMMIT")
  client.write("COM")
  await once(client, "data")
  client.write("MIT")
  await dropped
  await sleep(20)
  expect(heard).toEqual({ server: "COMMIT", client: "COM" })
})
