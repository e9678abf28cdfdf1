import { createLoader } from "@pgbarge/core"
import { createMemory } from "@pgbarge/memory"
import { expect, test } from "vitest"
import { databaseForTest } from "../support/database.ts"
import { pgVariants, postgresVariants } from "./variants.ts"

const schema = "CREATE TABLE events (id int PRIMARY KEY, name text)"

test("a load in memory outlives a failed upload, and can be reopened", async () => {
  await using memory = await createMemory({ schema })
  const options = { ...memory.adapters, table: "events", processId: "nightly", keepFiles: true, retryDelayMs: 1 }
  const loader = await createLoader(options)
  memory.fail("storage.put")
  await loader.insert([{ id: 1, name: "a" }])
  await loader.shutdown()
  expect(await memory.query("SELECT * FROM events")).toEqual([{ id: 1, name: "a" }])
  expect(memory.files().map((file) => file.history)).toEqual([["CREATED", "FROZEN", "IMPORTING", "IMPORTED"]])
  expect([memory.objects.size, memory.calls("storage.put")]).toEqual([1, 2])
  await using reopened = await createLoader(options)
  expect(reopened.offset).toBe(1)
})

test.each(Object.entries({ ...pgVariants, ...postgresVariants }))(
  "a load finishes on one connection of %s",
  async (_, layer) => {
    const { url, query } = await databaseForTest()
    await query(schema)
    const options = { table: "events", batchSize: 10, concurrency: 4, maxErrorRecords: 1 }
    await using loader = await createLoader({ database: layer(url, 1), ...options })
    await loader.insert(Array.from({ length: 100 }, (_, id) => ({ id: id === 42 ? "bad" : id, name: "a" })))
    expect(await loader.shutdown()).toMatchObject({ loaded: 99, rejected: 1 })
    expect(await query("SELECT count(*)::int FROM events")).toEqual([{ count: 99 }])
  },
)
