import { PGlite } from "@electric-sql/pglite"
import { CheckpointStore, sqlCheckpointStore } from "@pgbarge/core"
import { checkpointStoreContract } from "@pgbarge/core/contracts"
import { checkpointLayer, databaseLayer } from "@pgbarge/memory"
import * as Pg from "@pgbarge/pg"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { afterAll, describe, expect, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { startProxy } from "../support/proxy.ts"
import { relytStandIn } from "../support/stand-ins/relyt.ts"
import { pgVariants, postgresVariants, withDriver } from "./variants.ts"

const { url } = await databaseForFile()
const pglite = await PGlite.create()
afterAll(() => pglite.close())

const drivers = [
  ...Object.entries({ ...pgVariants, ...postgresVariants }).map(([name, layer]) => [name, layer(url)]),
  ["PGlite", databaseLayer({ pglite })],
  ["the Relyt stand-in", relytStandIn(Pg.layer(url), await createBucket()).layer],
]

describe.each([
  ...drivers.map(([name, driver]) => [`the SQL store on ${name}`, sqlCheckpointStore({ schema: name }), driver]),
  ["the memory store on pg", checkpointLayer(), Pg.layer(url)],
])("%s", (_, store, driver) => {
  for (const { name, run } of checkpointStoreContract(Layer.provideMerge(store, driver))) test(name, run)
})

test.each([
  ["SQL", sqlCheckpointStore()],
  ["memory", checkpointLayer()],
])("the %s store knows of a commit whose answer was lost", async (_, store) => {
  await using proxy = await startProxy(url)
  await withDriver(Layer.provideMerge(store, Pg.layer(proxy.url)), function* (driver) {
    const settings = {
      strategy: "copy",
      onConflict: "error",
      key: [],
      maxErrorRecords: 0,
      keepFiles: false,
      timeZone: "UTC",
    }
    const ledger = yield* (yield* CheckpointStore).open({ processId: "lost", table: "t", settings })
    const file = { sequence: 1, status: "IMPORTED", rows: 1, createdAt: new Date(), importedAt: new Date() }
    const commit = { file, rejects: [], totals: { read: 1, loaded: 1, skipped: 0, rejected: 0, files: 1 } }
    proxy.dropRepliesAfter("COMMIT\0", { cut: true })
    expect((yield* Effect.flip(driver.transaction((tx) => ledger.markImported(tx, commit)))).code).toBe("08006")
    expect(yield* ledger.wasImported(commit)).toBe(true)
  })
})
