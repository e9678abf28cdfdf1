import { CheckpointStore, sqlCheckpointStore } from "@pgbarge/core"
import { dialects, installSql } from "@pgbarge/core/internal"
import * as Pg from "@pgbarge/pg"
import * as S3 from "@pgbarge/s3"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { expect, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile, databaseForTest } from "../support/database.ts"
import { eventually, failureOf, loadingInto, range, rows, unique } from "./loading.ts"

const db = await databaseForFile()
const { newTable, open, checkpointOf, lock } = loadingInto(db)

const goTable = `CREATE TABLE relyt_sys.relyt_loader_checkpoint (
  process_id text PRIMARY KEY, pg_table text NOT NULL, status text NOT NULL, start_time timestamptz NOT NULL,
  last_insert_time timestamptz, files_total int DEFAULT 0, files_imported int DEFAULT 0,
  file_details jsonb DEFAULT '[]', error_message text, error_records int DEFAULT 0)`

test("the checkpoint row follows the load, with the Go SDK's fields", async () => {
  const [table, bucket] = [await newTable("id int CHECK (id <> 3)"), await createBucket()]
  const loader = await open(table, { storage: S3.layer({ ...bucket.settings, prefix: "in" }), maxErrorRecords: 1 })
  const atStart = {
    ...{ process_id: table, pg_table: `public.${table}`, status: "RUNNING", start_time: expect.any(Date) },
    ...{ last_insert_time: null, files_total: 0, files_imported: 0, file_details: [] },
    ...{ error_message: null, error_records: 0 },
  }
  expect(await checkpointOf(table)).toEqual(atStart)

  const unlock = await lock(table)
  await loader.insert(rows(1, 30))
  const states = async () => (await checkpointOf(table)).file_details.map(({ status }) => status)
  await eventually(async () => expect(await states()).toEqual(["IMPORTING", "IMPORTING", "FROZEN"]))
  const keys = await bucket.keys()
  await unlock()
  await loader.flush()
  const time = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/)
  const done = {
    ...{ ...atStart, last_insert_time: expect.any(Date), files_total: 3, files_imported: 3, error_records: 1 },
    file_details: keys.map((key, n) => ({
      ...{ file_id: String(n + 1), s3_key: key, s3_url: `${bucket.url}/${key}`, num_records: 10 },
      ...{ created_at: time, imported_at: time, status: "IMPORTED" },
    })),
  }
  expect(await checkpointOf(table)).toEqual(done)
  expect(await bucket.keys()).toEqual([])
  await loader.shutdown()
  expect(await checkpointOf(table)).toEqual({ ...done, status: "COMPLETED" })
})

test("file_details lists the newest 1,000 imported files, after reopening too", async () => {
  const table = await newTable()
  await (await open(table)).shutdown()
  await db.query(`UPDATE relyt_sys.pgbarge_load SET files_imported = 1500, rows_read = 1500 WHERE process_id = '${table}';
    INSERT INTO relyt_sys.pgbarge_file (process_id, file_number, status, num_records, created_at, imported_at)
    SELECT '${table}', n, 'IMPORTED', 1, now(), now() FROM generate_series(1, 1500) n`)
  const loader = await open(table)
  await loader.insert(rows(1, 20))
  await loader.shutdown()
  const { files_total, file_details } = await checkpointOf(table)
  expect([files_total, file_details.map(({ file_id }) => Number(file_id))]).toEqual([1502, range(503, 1502)])
})

test("a write that arrives late doesn't make an ended load RUNNING again", async () => {
  const processId = unique("late")
  const load = await Effect.gen(function* () {
    const store = yield* CheckpointStore
    const ledger = yield* store.open({ processId, table: "public.t", settings: {} })
    yield* ledger.publish("FAILED", "the cause")
    yield* ledger.publish("RUNNING")
    return yield* store.read(processId)
  }).pipe(Effect.provide(Layer.provide(sqlCheckpointStore(), Pg.layer(db.url))), Effect.runPromise)
  expect(load).toMatchObject({ status: "FAILED", error: "the cause" })
  expect(await checkpointOf(processId)).toMatchObject({ status: "FAILED", error_message: "the cause" })
})

test("an administrator's table, with the Go SDK's rows, serves a role that can create nothing", async () => {
  const db = await databaseForTest()
  const { newTable, open, checkpointOf, newRole } = loadingInto(db)
  const [table, { role, url }] = [await newTable(), await newRole()]
  await db.query(`CREATE SCHEMA relyt_sys; ${goTable}; REVOKE TEMPORARY ON DATABASE ${db.name} FROM PUBLIC;
    INSERT INTO relyt_sys.relyt_loader_checkpoint VALUES ('go-1', 'public.old', 'CANCELLED', now());
    GRANT USAGE ON SCHEMA relyt_sys TO ${role}; GRANT ALL ON relyt_sys.relyt_loader_checkpoint, ${table} TO ${role}`)
  const goRow = await checkpointOf("go-1")
  expect((await failureOf(open(table, { database: url }))).message).toContain("pgbarge init --print")

  await db.query(installSql(dialects.postgres, { grantTo: [role] }))
  const loader = await open(table, { database: url })
  await loader.insert(rows(1, 15))
  await loader.shutdown()
  expect(await checkpointOf(table)).toMatchObject({ status: "COMPLETED", files_imported: 2 })
  expect(await failureOf(open(table, { database: url, processId: "go-1" }))).toMatchObject({ reason: "WrongLoad" })
  expect(await checkpointOf("go-1")).toEqual(goRow)
})

test("loaders that come first all at once make the tables between them, with the Go SDK's columns", async () => {
  const db = await databaseForTest()
  const { newTable, open, idsIn } = loadingInto(db)
  const table = await newTable()
  await Promise.all(
    range(1, 8).map(async (id) => {
      const loader = await open(table, { processId: undefined, driver: id % 2 ? "pg" : "postgres" })
      await loader.insert([{ id }])
      await loader.shutdown()
    }),
  )
  expect(await idsIn(table)).toEqual(range(1, 8))
  expect(await db.query("SELECT count(*)::int FROM relyt_sys.relyt_loader_checkpoint")).toEqual([{ count: 8 }])

  const definition = () =>
    db.query(`SELECT column_name, data_type, is_nullable, column_default FROM information_schema.columns
      WHERE table_name = 'relyt_loader_checkpoint' ORDER BY ordinal_position`)
  const ours = await definition()
  await db.query(`DROP TABLE relyt_sys.relyt_loader_checkpoint; ${goTable}`)
  expect(ours).toEqual(await definition())
})
