import { sqlCheckpointStore } from "@pgbarge/core"
import { checkpointStoreContract, sqlDriverContract } from "@pgbarge/core/contracts"
import * as Layer from "effect/Layer"
import { describe, expect, test } from "vitest"
import { databaseForFile } from "../support/database.ts"
import { drivers, throughPgBouncer } from "./routes.ts"

const db = await databaseForFile()

test("the server is PostgreSQL 15", async () => {
  expect(await db.query("SHOW server_version")).toEqual([{ server_version: expect.stringMatching(/^15\./) }])
})

describe.each([
  ["PostgreSQL 15", db.url],
  ["PgBouncer", throughPgBouncer(db)],
])("%s", (_, url) => {
  describe.each(drivers)("$driver", ({ layer }) => {
    const store = () => Layer.provideMerge(sqlCheckpointStore({}), layer(url))
    for (const { name, run } of sqlDriverContract(layer(url))) test(name, run)
    for (const { name, run } of checkpointStoreContract(store())) test(`checkpoint store: ${name}`, run)
  })
})
