import { chmodSync, mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import pg from "pg"
import { expect, onTestFinished, test } from "vitest"
import { queryOnce, startPostgres } from "../../tools/servers/postgres.ts"
import { createBucket } from "./bucket.ts"
import { createDatabase, databaseForTest } from "./database.ts"

test("a test gets a database with file_fdw, and an empty bucket", async () => {
  const db = await databaseForTest()
  expect(await db.query("SELECT 1 FROM pg_extension WHERE extname = $1", ["file_fdw"])).toHaveLength(1)
  expect(await (await createBucket()).keys()).toEqual([])
})

test("a connection that is left open fails the drop", async () => {
  const db = await createDatabase()
  const client = new pg.Client({ connectionString: db.url, application_name: "leaky" }).on("error", () => {})
  await client.connect()
  await expect(db.drop()).rejects.toThrow("leaky")
})

test("data under a private folder survives a crash, and a stop", async () => {
  const directory = mkdtempSync(join(tmpdir(), "private-"))
  chmodSync(directory, 0o700)
  let server = await startPostgres({ directory })
  onTestFinished(async () => {
    await server.stop()
    rmSync(directory, { recursive: true })
  })
  await queryOnce(server.url, "CREATE TABLE t AS SELECT 7 AS n")
  await server.crash()
  await expect(queryOnce(server.url, "SELECT 1")).rejects.toThrow("ECONNREFUSED")
  await server.restart()
  expect(await queryOnce(server.url, "TABLE t")).toEqual([{ n: 7 }])
  await server.stop()
  server = await startPostgres({ directory })
  expect(await queryOnce(server.url, "TABLE t")).toEqual([{ n: 7 }])
})
