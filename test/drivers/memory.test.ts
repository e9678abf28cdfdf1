import { PGlite } from "@electric-sql/pglite"
import { vector } from "@electric-sql/pglite-pgvector"
import { CheckpointStore, SqlDriver, Storage, StorageError } from "@pgbarge/core"
import { checkpointStoreContract, sqlDriverContract, storageContract } from "@pgbarge/core/contracts"
import { checkpointLayer, createMemory, databaseLayer, storageLayer } from "@pgbarge/memory"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Stream from "effect/Stream"
import { afterAll, describe, expect, test } from "vitest"
import { withDriver } from "./variants.ts"

const pglite = await PGlite.create({ extensions: { vector } })
afterAll(() => pglite.close())

const shared = await createMemory({ pglite, prefix: "/in/memory/" })
const contracts = {
  "the driver": sqlDriverContract(databaseLayer({ pglite })),
  "the storage": storageContract(storageLayer()),
  "the checkpoint store": checkpointStoreContract(Layer.provideMerge(checkpointLayer(), databaseLayer({ pglite }))),
  "createMemory's adapters": [sqlDriverContract, storageContract, checkpointStoreContract].flatMap((contract) =>
    contract(shared.layer),
  ),
}
describe.each(Object.entries(contracts))("%s", (_, cases) => {
  for (const { name, run } of cases) test(name, run)
})

const run = (memory, body) => Effect.runPromise(Effect.provide(Effect.gen(body), memory.layer))

test("starts a PGlite with extensions and a schema, and closes it", async () => {
  const schema = "CREATE EXTENSION vector; CREATE TABLE points (at vector(2))"
  const memory = await createMemory({ extensions: { vector }, schema })
  await withDriver(memory.adapters.database, function* (driver) {
    yield* driver.transaction((tx) => tx.copyIn("COPY points FROM STDIN", [Buffer.from("[1,2]\n")]))
    expect(yield* Effect.promise(() => memory.query("SELECT at::text FROM points"))).toEqual([{ at: "[1,2]" }])
    yield* Effect.promise(memory.close)
    expect(yield* Effect.flip(driver.query("SELECT 1"))).toMatchObject({ isRetryable: false })
  })
})

test("names a fault in the schema, and leaves the user's PGlite open", async () => {
  await expect(createMemory({ pglite, schema: "CREATE TABEL" })).rejects.toThrow(/schema's SQL failed.*TABEL/)
  expect(pglite.closed).toBe(false)
})

test("keeps the user's query out of a transaction that is under way", async () => {
  await using memory = await createMemory({ pglite, schema: "CREATE TABLE apart (id int)" })
  let seen: unknown
  await withDriver(memory.adapters.database, function* (driver) {
    const body = Effect.fnUntraced(function* () {
      seen = memory.query("SELECT id FROM apart")
      yield* Effect.sleep(20)
      yield* Effect.fail("undo")
    })
    yield* Effect.flip(driver.transaction(body, "INSERT INTO apart VALUES (1)"))
  })
  expect(await seen).toEqual([])
})

test("fails the nth call, for a while or until it is called off", async () => {
  await using memory = await createMemory({ pglite })
  await run(memory, function* () {
    const storage = yield* Storage
    const outcome = (call) => Effect.match(call, { onSuccess: () => "ok", onFailure: (error) => error.reason })
    const put = (key) => outcome(storage.put(key, [Buffer.from("x")]))
    memory.fail("storage.put", { nth: 2, times: 2 })
    expect(yield* Effect.forEach("abcd", put)).toEqual(["ok", "Unavailable", "Unavailable", "ok"])
    expect([[...memory.objects.keys()], memory.calls("storage.put")]).toEqual([["a", "d"], 4])

    const error = new StorageError({ reason: "Denied", message: "no" })
    const callOff = memory.fail("storage.get", { times: Infinity, error })
    const get = outcome(Stream.runDrain(storage.get("a")))
    expect([yield* get, yield* get]).toEqual(["Denied", "Denied"])
    callOff()
    expect(yield* get).toBe("ok")
  })
  expect(() => memory.fail("storage.putt")).toThrow(/storage\.put"/)
  expect(() => memory.fail("storage.put", { nth: 0 })).toThrow(/from 1/)
})

test("shows a file's history, and can lose the answer to a commit", async () => {
  await using memory = await createMemory({ pglite })
  const file = { sequence: 1, rows: 1, createdAt: new Date() }
  const totals = { read: 1, loaded: 1, skipped: 0, rejected: 0, files: 1 }
  await run(memory, function* () {
    const [driver, store] = [yield* SqlDriver, yield* CheckpointStore]
    const ledger = yield* store.open({ processId: "a", table: "t", settings: {} })
    for (const status of ["CREATED", "FROZEN", "FROZEN", "IMPORTING"]) yield* ledger.record({ ...file, status })
    const commit = driver.transaction((tx) => ledger.markImported(tx, { file, rejects: [], totals }))
    memory.fail("checkpoint.markImported", { afterEffect: true })
    memory.fail("database.transaction", { nth: 2, afterEffect: true })
    for (const files of [0, 1]) {
      expect(yield* Effect.flip(commit)).toMatchObject({ isRetryable: true })
      expect(memory.load().totals.files).toBe(files)
    }
  })
  expect(memory.files("a").map((file) => file.history)).toEqual([["CREATED", "FROZEN", "IMPORTING", "IMPORTED"]])
})
