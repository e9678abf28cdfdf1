import { sqlCheckpointStore } from "@pgbarge/core"
import { checkpointStoreContract, sqlDriverContract } from "@pgbarge/core/contracts"
import * as Layer from "effect/Layer"
import { describe, expect, inject, test } from "vitest"
import { databaseForFile } from "../support/database.ts"
import { drivers, throughPgBouncer } from "./routes.ts"

const db = await databaseForFile()

test("the server has the version that was asked for", async () => {
  const [{ server_version }] = await db.query("SHOW server_version")
  expect(Number.parseInt(server_version, 10)).toBe(inject("postgresVersion"))
})

describe.each([
  ["directly", db.url],
  ["PgBouncer", throughPgBouncer(db)],
])("%s", (_, url) => {
  describe.each(drivers)("$driver", ({ layer }) => {
    const store = () => Layer.provideMerge(sqlCheckpointStore({}), layer(url))
    for (const { name, run } of sqlDriverContract(layer(url))) test(name, run)
    for (const { name, run } of checkpointStoreContract(store())) test(`checkpoint store: ${name}`, run)
  })
})
