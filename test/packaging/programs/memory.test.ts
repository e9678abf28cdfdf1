import { createLoader } from "@pgbarge/core"
import { createMemory } from "@pgbarge/memory"
import { expect, test } from "vitest"

test("the last duplicate wins", { timeout: 60_000 }, async () => {
  await using memory = await createMemory()
  await memory.query("CREATE TABLE people (id int PRIMARY KEY, name text)")
  const loader = await createLoader({ ...memory.adapters, table: "people" })
  await loader.insert([
    { id: 1, name: "Augusta" },
    { id: 1, name: "Ada" },
  ])
  await loader.shutdown()
  expect(await memory.query("TABLE people")).toEqual([{ id: 1, name: "Ada" }])
})
