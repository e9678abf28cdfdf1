import { makeLoader, resumeLoad, SqlDriver, sqlCheckpointStore } from "@pgbarge/core"
import { createMemory } from "@pgbarge/memory"
import * as pg from "@pgbarge/pg"
import * as s3 from "@pgbarge/s3"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { expect, test, vi } from "vitest"
import { eventually, failureOf, loadingInto, range } from "../faults/loading.ts"
import { auxiliaryOf, migrateOn, routedTable } from "../routing/tables.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"
import { contentOf, deletion } from "../support/oracle.ts"

const db = await databaseForFile()
const bucket = await createBucket()
const { newTable, open, idsIn, lock, waitingFor, newRole } = loadingInto(db)

/** Counts the statements that write to the table. A statement's trigger would change the plan, so the driver is watched. */
const counting = (table) => {
  const statements: string[] = []
  const watched = Effect.map(pg.make(db.url), (driver) => ({
    ...driver,
    transaction: (body, setup) =>
      driver.transaction((transaction) => {
        const note = (sql) => {
          if (new RegExp(`(INTO|DELETE FROM|COPY) "public"."${table}"`).test(sql)) statements.push(sql)
          return sql
        }
        return body({
          ...transaction,
          query: (sql, values) => transaction.query(note(sql), values),
          copyIn: (sql, data) => transaction.copyIn(note(sql), data),
        })
      }, setup),
  }))
  return { statements, database: Layer.effect(SqlDriver, watched) }
}

test.each(["id int PRIMARY KEY, name text", "id int PRIMARY KEY, name text UNIQUE"])(
  "a delete between two upserts costs no statement of its own in (%s)",
  async (columns) => {
    const table = await newTable(columns)
    await db.query(`INSERT INTO ${table} SELECT n FROM generate_series(1, 300) n`)
    const { statements, database } = counting(table)
    const rows = range(1, 300).map((id) => (id % 2 ? deletion({ id }) : { id, name: `n${id}` }))
    expect(await load(db, { table, database }, rows)).toMatchObject({ loaded: 300, deleted: 150 })
    expect(statements.length).toBeLessThan(10)
  },
)

test("replacing many documents takes a few statements, and keeps the rows that follow each delete", async () => {
  const table = await newTable("fileid int, id int, PRIMARY KEY (fileid, id)")
  await db.query(`INSERT INTO ${table} SELECT f, n FROM generate_series(1, 50) f, generate_series(1, 3) n`)
  const { statements, database } = counting(table)
  const rows = range(1, 50).flatMap((fileid) => [deletion({ fileid }, ["fileid"]), { fileid, id: 1 }])
  expect(await load(db, { table, database }, rows)).toMatchObject({ deleted: 150 })
  expect(await idsIn(table)).toEqual(range(1, 50).map(() => 1))
  expect(statements.length).toBeLessThan(10)
})

test("a key that changes all the time costs a few statements, and its stale rows are counted", async () => {
  const table = await newTable("id int PRIMARY KEY, v bigint")
  await db.query(`INSERT INTO ${table} VALUES (1, 101)`)
  const { statements, database } = counting(table)
  const rows = range(1, 500).map((v) => ({ id: 1, v }))
  expect(await load(db, { table, database, versionColumn: "v" }, rows)).toMatchObject({ loaded: 400, skipped: 100 })
  expect(await contentOf(db, table)).toEqual(["(1,500)"])
  expect(statements.length).toBeLessThan(10)
})

test("a unique value that a delete frees goes to a later row, and not to an earlier one", async () => {
  const table = await newTable("id int PRIMARY KEY, name text UNIQUE")
  await db.query(`INSERT INTO ${table} VALUES (1, 'a')`)
  const { rejects } = await load(db, { table, maxErrorRecords: 1 }, [
    { id: 2, name: "a" },
    deletion({ id: 1 }),
    { id: 3, name: "a" },
  ])
  expect(rejects.map(({ position }) => position)).toEqual([1])
  expect(await idsIn(table)).toEqual([3])
})

test("a row that is stored as it comes isn't written, unless a trigger would see it", async () => {
  const table = await newTable("id int PRIMARY KEY, amount numeric, code varchar(2), doc json")
  const rows = range(1, 300).map((id) => ({ id, amount: "1.0", code: "ab", doc: "{}" }))
  const versions = async () => (await db.query(`SELECT xmin::text FROM ${table} ORDER BY id`)).map(({ xmin }) => xmin)
  await load(db, { table }, rows)
  const before = await versions()
  const next = rows.with(0, { ...rows[0], amount: "1.00" }).with(1, { ...rows[1], code: "abc" })
  expect(await load(db, { table, maxErrorRecords: 1 }, next)).toMatchObject({ loaded: 299, skipped: 0, rejected: 1 })
  expect((await versions()).flatMap((xmin, at) => (xmin === before[at] ? [] : [at]))).toEqual([0])

  await db.query(`CREATE FUNCTION seen() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE TRIGGER seen AFTER UPDATE ON ${table} FOR EACH ROW EXECUTE FUNCTION seen()`)
  await load(db, { table }, rows)
  expect((await versions()).filter((xmin, at) => xmin === before[at])).toEqual([])
})

test("a large export that starts with its changed rows, in any order, still leaves later batches' rows alone", async () => {
  const table = await newTable("id int PRIMARY KEY, v int CHECK (v < 9)")
  await db.query(`INSERT INTO ${table} SELECT n, 0 FROM generate_series(0, 29999) n`)
  const [{ xmin }] = await db.query(`SELECT xmin::text FROM ${table} LIMIT 1`)
  const rows = range(0, 29_999).map((at) => ({ id: (at * 7919) % 30_000, v: at === 5000 ? 9 : at < 8000 ? 1 : 0 }))
  const { rejects } = await load(db, { table, batchSize: 10_000, concurrency: 1, maxErrorRecords: 1 }, rows)
  expect(rejects.map(({ position }) => position)).toEqual([5001])
  const stored = await db.query(`SELECT v, xmin::text FROM ${table} ORDER BY id`)
  expect(rows.map(({ id }) => stored[id].v)).toEqual(rows.map(({ v }) => v % 9))
  expect(new Set(rows.slice(10_000).map(({ id }) => stored[id].xmin))).toEqual(new Set([xmin]))
})

test("a load that changes much ends with ANALYZE, and one that changes little doesn't", async () => {
  const table = await newTable("id int PRIMARY KEY")
  await db.query(`ALTER TABLE ${table} SET (autovacuum_enabled = off)`)
  const estimate = async () =>
    (await db.query(`SELECT reltuples::int FROM pg_class WHERE relname = '${table}'`))[0].reltuples
  await load(
    db,
    { table },
    range(1, 20_000).map((id) => ({ id })),
  )
  expect(await estimate()).toBe(20_000)
  await load(
    db,
    { table },
    range(19_001, 21_500).map((id) => ({ id })),
  )
  expect(await estimate()).toBe(20_000)
})

test("ANALYZE leaves arrays to autovacuum, and is quick only where there were no statistics", async () => {
  const table = await newTable("id int PRIMARY KEY, tags int[]")
  await db.query(`ALTER TABLE ${table} SET (autovacuum_enabled = off)`)
  const statistics = async (tag) => {
    const rows = range(1, 5000).map((id) => ({ id, tags: [tag] }))
    await load(db, { table }, rows)
    return db.query(`SELECT attname, cardinality(histogram_bounds::text::text[]) - 1 AS buckets FROM pg_stats
      WHERE tablename = '${table}'`)
  }
  expect(await statistics(1)).toEqual([{ attname: "id", buckets: 20 }])
  expect(await statistics(2)).toEqual([{ attname: "id", buckets: 100 }])
  const due = `SELECT n_mod_since_analyze::int AS rows FROM pg_stat_user_tables WHERE relname = '${table}'`
  await vi.waitFor(async () => expect(await db.query(due)).toEqual([{ rows: 10_000 }]), { timeout: 20_000 })
})

test("staged deletes are still deletes when they are resumed without their program", async () => {
  const table = await newTable("id int PRIMARY KEY, v int")
  await db.query(`INSERT INTO ${table} VALUES (1, 1), (2, 9), (3, 1)`)
  const stop = new AbortController()
  const loader = await open(table, { storage: s3.layer(bucket.settings), versionColumn: "v", signal: stop.signal })
  await loader.delete([{ id: 3 }])
  await loader.flush()
  const unlock = await lock(table)
  await loader.delete([
    { id: 1, v: 5 },
    { id: 2, v: 5 },
  ])
  await loader.insert([{ id: 4, v: 1 }])
  const ending = failureOf(loader.shutdown())
  await eventually(async () => expect(await waitingFor(table)).toBe(1))
  await eventually(async () =>
    expect(
      await db.query(`SELECT 1 FROM relyt_sys.pgbarge_load WHERE process_id = '${table}' AND final_files = 2`),
    ).toHaveLength(1),
  )
  stop.abort()
  await ending
  await unlock()
  const ports = Layer.provideMerge(Layer.merge(s3.layer(bucket.settings), sqlCheckpointStore()), pg.layer(db.url))
  expect(await Effect.runPromise(Effect.provide(resumeLoad(table), ports))).toMatchObject({
    status: "COMPLETED",
    read: 4,
    deleted: 2,
  })
  expect(await idsIn(table)).toEqual([2, 4])
})

test("a migration that runs beside deletes brings no row back", async () => {
  await routedTable(db, "moving", Object.fromEntries(range(1, 12).map((group) => [group, 50])))
  const rows = range(0, 599)
    .map((n) => deletion({ id: ((n * 50) % 600) + Math.floor(n / 12) + 1 }))
    .slice(0, 588)
  const [summary] = await Promise.all([
    load(db, { table: "moving", batchSize: 12 }, rows),
    migrateOn(db, { tables: ["moving"], threshold: 1 }),
  ])
  expect(summary.deleted).toBe(588)
  expect([...(await idsIn("moving")), ...(await idsIn(auxiliaryOf("moving")))].sort((a, b) => a - b)).toEqual(
    range(1, 12).map((n) => n * 50),
  )
})

test("a role without DELETE is told so as the load opens, and release 1's tables are enough for deletes", async () => {
  const table = await newTable("id int PRIMARY KEY")
  await load(db, { table }, [{ id: 1 }])
  const { role, url } = await newRole()
  await db.query(`GRANT SELECT, INSERT, UPDATE ON ${table} TO ${role}; GRANT USAGE ON SCHEMA relyt_sys TO ${role};
    GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA relyt_sys TO ${role}`)
  const options = { database: url, deleteWhen: { property: "gone" } }
  expect((await failureOf(open(table, options))).message).toMatch(/lacks DELETE on .*GRANT DELETE/)
  await db.query(`GRANT DELETE ON ${table} TO ${role}`)
  expect(
    await load(db, { table, ...options }, [
      { id: 1, gone: true },
      { id: 2, gone: false },
    ]),
  ).toMatchObject({ deleted: 1 })
})

test("the Effect API deletes, replaces and rehearses on the in-memory adapters", async () => {
  await using memory = await createMemory({
    schema: "CREATE TABLE t (id int PRIMARY KEY); INSERT INTO t VALUES (1), (2), (3)",
  })
  const run = (options, use) =>
    Effect.runPromise(
      Effect.provide(
        Effect.scoped(Effect.flatMap(makeLoader({ table: "t", log: () => {}, ...options }), use)),
        memory.layer,
      ),
    )
  const deleteOne = (loader) => Effect.andThen(loader.delete([{ id: 1 }], { cursor: 1 }), loader.shutdown)
  const insert = (loader) => loader.insert([{ id: 3 }, { id: 4 }, { id: null }])
  const ids = async () => (await memory.query("SELECT id FROM t ORDER BY id")).map(({ id }) => id)

  expect(await run({ dryRun: true }, deleteOne)).toMatchObject({ deleted: 1 })
  expect(await run({}, deleteOne)).toMatchObject({ deleted: 1 })
  const replace = { replace: true, processId: "r", maxErrorRecords: 1 }
  await run(replace, insert)
  expect([memory.load()!.status, await ids()]).toEqual(["FAILED", [2, 3]])
  memory.fail("database.transaction", { afterEffect: true })
  expect(await run(replace, (loader) => loader.shutdown)).toMatchObject({
    inserted: 1,
    unchanged: 1,
    deleted: 1,
    rejected: 1,
  })
  expect([await ids(), memory.rejects().length]).toEqual([[3, 4], 1])
})

test("a delete waits for an earlier file that spells its key otherwise", async () => {
  const table = await newTable("id int PRIMARY KEY, slow boolean")
  await db.query(`CREATE FUNCTION pause(boolean) RETURNS boolean LANGUAGE sql AS 'SELECT pg_sleep(CASE WHEN $1 THEN 0.3 ELSE 0 END) IS NOT NULL';
    ALTER TABLE ${table} ADD CHECK (pause(slow))`)
  const rows = [{ id: " 2", slow: true }, deletion({ id: 2 })]
  expect(await load(db, { table, batchSize: 1, concurrency: 2 }, rows)).toMatchObject({ deleted: 1 })
  expect(await idsIn(table)).toEqual([])
})
