import { createMemory } from "@pgbarge/memory"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { afterAll, beforeEach, describe, expect, test } from "vitest"
import { createLoader, makeLoader, SqlError, StorageError } from "../src/index.ts"

// One file, since it takes PGlite seconds to start.
const memory = await createMemory()
afterAll(memory.close)
await memory.query("CREATE TABLE events (id int CHECK (id > 0), arrival serial)")
beforeEach(async () => {
  await memory.query("TRUNCATE events")
  memory.objects.clear()
})

const settings = { table: "events", batchSize: 2, retryDelayMs: 0, flushIntervalMs: 600_000, log: () => {} }
const open = (options = {}) => createLoader({ ...memory.adapters, ...settings, ...options })
const rows = (...ids) => ids.map((id) => ({ id }))
const loaded = async () => (await memory.query("SELECT id FROM events ORDER BY arrival")).map(({ id }) => id)
const histories = () => memory.files().map(({ history }) => history.join(" "))

describe("a file", () => {
  test("goes back to FROZEN after a transient fault", async () => {
    const loader = await open()
    memory.fail("database.copyIn")
    await loader.insert(rows(1, 2))
    await loader.shutdown()
    expect(histories()).toEqual(["CREATED FROZEN IMPORTING FROZEN IMPORTING IMPORTED"])
  })

  test("is ERROR after a permanent fault, and FROZEN again when its load is reopened", async () => {
    const loader = await open()
    memory.fail("database.copyIn", { error: new SqlError({ code: "53100", message: "disk full" }) })
    await loader.insert(rows(1, 2))
    await expect(loader.shutdown()).rejects.toThrow("disk full")
    await (await open({ processId: loader.processId })).shutdown()
    expect(histories()).toEqual(["CREATED FROZEN IMPORTING ERROR FROZEN IMPORTING IMPORTED"])
  })

  test("that can't be stored lets the ones before it commit, and none after it", async () => {
    const loader = await open()
    memory.fail("storage.put", { nth: 2, error: new StorageError({ reason: "Invalid", message: "no room" }) })
    await loader.insert(rows(1, 2, 3, 4, 5, 6))
    await expect(loader.shutdown()).rejects.toThrow("no room")
    expect(await loaded()).toEqual([1, 2])
    const again = await open({ processId: loader.processId })
    expect([again.offset, memory.objects.size]).toEqual([2, 0])
    await again.shutdown()
  })
})

describe.each([
  ...["database.transaction", "database.query", "database.copyIn", "storage.put", "storage.delete"],
  ...["checkpoint.record", "checkpoint.markImported", "checkpoint.endInput", "checkpoint.publish"],
])("a transient fault in %s", (method) => {
  test.each([false, true])("changes nothing, at any call (after its effect: %s)", async (afterEffect) => {
    for (let nth = 1, struck = true; struck; nth++) {
      await memory.query("TRUNCATE events")
      const loader = await open({ maxErrorRecords: 1, batchSize: 1 })
      const before = memory.calls(method)
      const callOff = memory.fail(method, { nth, afterEffect })
      await loader.insert(rows(1, -2))
      expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", read: 2, loaded: 1, rejected: 1 })
      callOff()
      struck = memory.calls(method) - before >= nth
      expect(struck || nth > 1).toBe(true)
      expect([await loaded(), memory.rejects().length, memory.objects.size]).toEqual([[1], 1, 0])
    }
  })
})

describe("calls", () => {
  test("take effect in order though they aren't awaited, and none is taken after shutdown", async () => {
    const loader = await open()
    async function* slow() {
      for (const row of rows(2, 3, 4)) yield await new Promise((resolve) => setTimeout(resolve, 5, row))
    }
    await Promise.all([loader.insert(rows(1)), loader.insert(slow()), loader.insert(rows(5)), loader.shutdown()])
    expect(await loaded()).toEqual([1, 2, 3, 4, 5])
    await expect(loader.insert(rows(6))).rejects.toMatchObject({ reason: "Closed" })
    expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", read: 5 })
  })

  test("a source may flush its own rows", async () => {
    await using loader = await open()
    async function* source() {
      yield { id: 1 }
      await loader.flush()
      yield { id: loader.offset + 1 }
    }
    await loader.insert(source())
    await loader.flush()
    expect(await loaded()).toEqual([1, 2])
  })

  test("a source that throws leaves its earlier rows committed, and the load FAILED", async () => {
    await using loader = await open()
    function* source() {
      yield* rows(1, 2, 3)
      throw new Error("the source broke")
    }
    await expect(loader.insert(source())).rejects.toMatchObject({ reason: "Input", message: "the source broke" })
    expect([loader.offset, await loaded()]).toEqual([3, [1, 2, 3]])
    expect(memory.load()).toMatchObject({ status: "FAILED", error: "the source broke" })
  })

  test("one with a cursor that fails leaves none of its rows", async () => {
    await using loader = await open({ batchSize: 10 })
    await loader.insert(rows(1), { cursor: "a" })
    await expect(loader.insert([{ id: 2 }, { idd: 3 }], { cursor: "b" })).rejects.toThrow(/"idd"/)
    expect([loader.cursor, await loaded()]).toEqual(["a", [1]])
  })

  test.each(["onReject", "onProgress"])("the load fails if %s throws", async (name) => {
    const loader = await open({ maxErrorRecords: 1, [name]: () => JSON.parse("{") })
    await loader.insert(rows(-1))
    await expect(loader.shutdown()).rejects.toThrow(`${name} threw`)
    expect(memory.load().status).toBe("FAILED")
  })
})

describe("the scope of an Effect loader", () => {
  const program = (end) =>
    Effect.gen(function* () {
      yield* (yield* makeLoader(settings)).insert(rows(1))
      yield* end
    }).pipe(Effect.scoped, Effect.provide(memory.layer))

  test.each([
    ["succeeds", Effect.void, { status: "COMPLETED" }],
    ["fails", Effect.fail(new Error("no more")), { status: "FAILED", error: "no more" }],
  ])("commits what was inserted when it %s", async (_, end, load) => {
    await Effect.runPromiseExit(program(end))
    expect([memory.load(), await loaded()]).toMatchObject([load, [1]])
  })

  test("stops the load when it is interrupted", async () => {
    const inserted = Promise.withResolvers()
    const fiber = Effect.runFork(program(Effect.andThen(Effect.sync(inserted.resolve), Effect.never)))
    await inserted.promise
    await Effect.runPromise(Fiber.interrupt(fiber))
    expect([memory.load(), await loaded()]).toMatchObject([
      { status: "FAILED", error: expect.stringContaining("stopped") },
      [],
    ])
  })
})
