import { vector } from "@electric-sql/pglite-pgvector"
import { createLoader } from "@pgbarge/core"
import { createMemory } from "@pgbarge/memory"
import * as fc from "fast-check"
import { expect, test } from "vitest"

test("vectors load from arrays, Float32Arrays and text as the server would parse them", async () => {
  const schema = `CREATE EXTENSION vector;
    CREATE TABLE actual (id int PRIMARY KEY, v vector(3), h halfvec(3)); CREATE TABLE expected (LIKE actual)`
  await using memory = await createMemory({ schema, extensions: { vector } })
  const numbers = fc.array(fc.double({ min: 1e-3, max: 6e4, noNaN: true }), { minLength: 3, maxLength: 3 })
  const forms = [(items) => items, (items) => Float32Array.from(items), (items) => `[${items}]`]
  const vectors = (await fc.sample(numbers, { seed: 1, numRuns: 60 })).map((items, id) => forms[id % 3](items))
  const rejects = []
  const loader = await createLoader({
    ...memory.adapters,
    table: "actual",
    maxErrorRecords: 2,
    log: () => {},
    onReject: (reject) => rejects.push(reject),
  })
  await loader.insert(vectors.map((v, id) => ({ id, v })))
  await loader.flush()
  await loader.insert([
    ...vectors.map((h, id) => ({ id, h })),
    { id: 98, v: [1, 2] },
    { id: 99, v: [1, 2, Number.NaN] },
  ])
  await loader.shutdown()

  for (const [id, v] of vectors.entries()) {
    await memory.query("INSERT INTO expected VALUES ($1, $2::text::vector, $2::text::halfvec)", [
      id,
      typeof v === "string" ? v : `[${v.join()}]`,
    ])
  }
  const content = (table) => memory.query(`SELECT t::text FROM ${table} t ORDER BY id`)
  expect(await content("actual")).toEqual(await content("expected"))
  expect(rejects.map(({ row, column }) => [column, row.v])).toEqual([
    ["v", "[1,2]"],
    ["v", "[1,2,NaN]"],
  ])
})
