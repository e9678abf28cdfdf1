import { dialects, installSql } from "@pgbarge/core/internal"
import pg from "pg"
import { createLoader } from "pgbarge"
import { expect, onTestFinished, test } from "vitest"
import { eventually, failureOf, loadingInto, range, rows } from "../faults/loading.ts"
import { auxiliaryOf, listOf } from "../routing/tables.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"
import { contentOf } from "../support/oracle.ts"
import { routesTo } from "../support/routes.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, lock, waitingFor, newRole } = loadingInto(db)

const filled = async (last = 5, columns = "id int PRIMARY KEY") => {
  const table = await newTable(columns)
  await db.query(`INSERT INTO ${table} (id) SELECT generate_series(1, ${last})`)
  return table
}

const connect = async (url = db.url) => {
  const client = new pg.Client(url)
  await client.connect()
  onTestFinished(() => client.end())
  return client
}

test.each(["READ COMMITTED", "REPEATABLE READ"])(
  "a reader in %s sees the old rows or the new, and never waits",
  async (level) => {
    const table = await filled(3000)
    const [reader, early] = [await connect(), await connect()]
    const sum = `SELECT sum(id)::int FROM ${table}`
    await reader.query("SET lock_timeout = 1")
    await early.query("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    let isOver = false
    const replacing = load(db, { table, replace: true, batchSize: 200 }, rows(2001, 6000)).finally(
      () => (isOver = true),
    )
    const seen = new Set()
    for (let wasOver = false; !wasOver; ) {
      wasOver = isOver
      const [, first, second] = await reader.query(`BEGIN ISOLATION LEVEL ${level}; ${sum}; ${sum}; COMMIT`)
      seen.add(first.rows[0].sum).add(second.rows[0].sum)
    }
    expect(await replacing).toMatchObject({ inserted: 3000, unchanged: 1000, changed: 0, deleted: 2000 })
    expect([...seen]).toEqual([4_501_500, 16_002_000])
    expect((await early.query(sum)).rows).toEqual([{ sum: 4_501_500 }])
  },
)

const endings = {
  "a producer that throws": (loader) =>
    failureOf(
      loader.insert(
        (function* () {
          yield { id: 30 }
          throw new Error("The export broke")
        })(),
      ),
    ),
  "fail()": (loader) => loader.fail("No more"),
  "a signal": async (loader, stop) => {
    stop.abort()
    await failureOf(loader.shutdown())
  },
  "await using": (loader) => loader[Symbol.asyncDispose](),
  "a spent budget": async (loader) => {
    await loader.insert([{ id: null }])
    expect((await failureOf(loader.shutdown())).reason).toBe("TooManyRejects")
  },
}

test.each(Object.keys(endings))("%s publishes nothing, and the load goes on from its offset", async (ending) => {
  const table = await filled()
  const stop = new AbortController()
  const loader = await open(table, { replace: true, signal: stop.signal })
  await loader.insert(rows(4, 23))
  await loader.flush()
  expect(loader.progress).toMatchObject({ read: 20, loaded: 0, waiting: 20 })
  await endings[ending](loader, stop)
  expect(await idsIn(table)).toEqual(range(1, 5))

  const again = await open(table, { replace: true, maxErrorRecords: 1 })
  expect(again.offset).toBeGreaterThanOrEqual(20)
  const { read, loaded, rejected, waiting, deleted } = await again.shutdown()
  expect([loaded + rejected, waiting, deleted]).toEqual([read, 0, 3])
  expect((await idsIn(table)).slice(0, 20)).toEqual(range(4, 23))
})

test("a published replace does nothing when it is opened again, and takes no more rows", async () => {
  const table = await filled()
  await load(db, { table, processId: table, replace: true }, rows(1, 2))
  await db.query(`INSERT INTO ${table} VALUES (9)`)
  const again = await open(table, { replace: true })
  await again.insert([], { cursor: "end" })
  expect(await again.shutdown()).toMatchObject({ status: "COMPLETED", deleted: 3 })
  expect((await failureOf(load(db, { table, processId: table, replace: true }, rows(7, 7)))).message).toContain(
    "Use a new id",
  )
  expect((await failureOf(open(table))).message).toMatch(/was started with replace/)
  expect(await idsIn(table)).toEqual([1, 2, 9])
})

test("an atomic load publishes again each time that it is shut down", async () => {
  const table = await newTable()
  await load(db, { table, processId: table, atomic: true }, rows(1, 2))
  expect(await load(db, { table, processId: table, atomic: true }, rows(3, 3))).toMatchObject({
    loaded: 3,
    inserted: 3,
  })
  expect(await idsIn(table)).toEqual([1, 2, 3])
})

test("the children, views and grants of what stays are untouched, and an unchanged row isn't written", async () => {
  const table = await newTable("id serial PRIMARY KEY, code text UNIQUE, amount numeric(5, 2), tag char(3)")
  const { role, url } = await newRole()
  await db.query(installSql(dialects.postgres, { grantTo: [role] }))
  await db.query(`INSERT INTO ${table} (code, amount, tag) VALUES ('a', 1, 'x'), ('b', 2, 'x'), ('c', 3, 'x');
    CREATE TABLE ${table}_child (id int REFERENCES ${table} ON DELETE CASCADE); INSERT INTO ${table}_child VALUES (1), (2), (3);
    CREATE VIEW ${table}_view AS SELECT id, code FROM ${table};
    GRANT SELECT, INSERT, UPDATE, DELETE ON ${table} TO ${role}; GRANT ALL ON ${table}_id_seq TO ${role}`)
  const first = `SELECT xmin::text, xmax::text FROM ${table} WHERE id = 1`
  const before = await db.query(first)
  const snapshot = [
    { id: 1, code: "a", amount: 1, tag: "x" },
    { id: 2, code: "b", amount: 9, tag: "x" },
    { id: 7, code: "c", amount: 3, tag: "x" },
  ]
  expect(await load(db, { table, database: url, replace: true }, snapshot)).toMatchObject({
    inserted: 1,
    changed: 1,
    unchanged: 1,
    deleted: 1,
  })
  expect(await db.query(first)).toEqual(before)
  expect(await idsIn(`${table}_child`)).toEqual([1, 2])
  expect(await contentOf(db, `${table}_view`)).toEqual(["(1,a)", "(2,b)", "(7,c)"])
  expect(await db.query(`INSERT INTO ${table} DEFAULT VALUES RETURNING id`)).toEqual([{ id: 8 }])
})

test("a delete that a foreign key refuses fails the load, and names the key", async () => {
  const table = await filled()
  await db.query(`CREATE TABLE ${table}_child (id int REFERENCES ${table}); INSERT INTO ${table}_child VALUES (4)`)
  const { message } = await failureOf(load(db, { table, replace: true, maxErrorRecords: 9 }, rows(1, 2)))
  expect(message).toMatch(/nothing was changed.*Key \(id\)=\(4\)/)
  expect(await idsIn(table)).toEqual(range(1, 5))
})

test("a cascade within the table never removes a key that stays", async () => {
  const table = await filled(2, "id int PRIMARY KEY, parent int")
  await db.query(
    `ALTER TABLE ${table} ADD FOREIGN KEY (parent) REFERENCES ${table} ON DELETE CASCADE; UPDATE ${table} SET parent = 1 WHERE id = 2`,
  )
  expect((await failureOf(load(db, { table, replace: true }, [{ id: 2, parent: null }]))).message).toContain(
    "would cascade",
  )
  expect(await idsIn(table)).toEqual([1, 2])
})

test.each([
  [{}, [], /no rows.*100%/],
  [{ maxDeletes: 99 }, [], /no rows/],
  [{ maxErrorRecords: 1 }, [{ id: "x" }], /Every row of the input was rejected/],
  [{ maxDeletes: 2 }, rows(1, 2), /would delete 3 rows/],
  [{ maxDeletes: "59%" }, rows(1, 2), /would delete 3 of 5 rows/],
])("a replace with %j that would delete too much changes nothing", async (options, input, message) => {
  const table = await filled()
  expect((await failureOf(load(db, { table, replace: true, ...options }, input))).message).toMatch(message)
  expect(await idsIn(table)).toEqual(range(1, 5))
})

test("maxDeletes lets exactly that many go, and counts an atomic load's own deletes", async () => {
  const table = await filled()
  expect(await load(db, { table, replace: true, maxDeletes: "60%" }, rows(1, 2))).toMatchObject({ deleted: 3 })
  expect(
    (await failureOf(load(db, { table, atomic: true, deleteWhen: true, maxDeletes: 1 }, rows(1, 2)))).message,
  ).toContain("would delete 2")
  expect(await load(db, { table, replace: true, maxDeletes: "100%" }, [])).toMatchObject({ deleted: 2 })
})

test("two replaces never mix, and the older is refused once the newer has published", async () => {
  const table = await filled()
  const older = await open(table, { replace: true, processId: `${table}_older` })
  const newer = await open(table, { replace: true, processId: `${table}_newer` })
  await older.insert(rows(10, 19))
  await newer.insert(rows(20, 29))
  const unlock = await lock(table)
  const first = newer.shutdown()
  await eventually(async () => expect(await waitingFor(table)).toBe(1))
  const second = failureOf(older.shutdown())
  await eventually(async () =>
    expect(
      await db.query(
        "SELECT 1 FROM pg_locks l JOIN pg_database d ON d.oid = l.database WHERE locktype = 'advisory' AND NOT granted AND datname = current_database()",
      ),
    ).toHaveLength(1),
  )
  await unlock()
  await first
  expect((await second).message).toContain("out of date")
  await db.query(`DELETE FROM relyt_sys.pgbarge_load WHERE process_id = '${table}_newer'`)
  expect((await failureOf(open(table, { replace: true, processId: `${table}_older` }))).reason).toBe("WrongLoad")
  expect(await idsIn(table)).toEqual(range(20, 29))
})

test("replaces of other rows may end in any order, unless a row is in both scopes", async () => {
  const table = await filled(30)
  const begin = (where) => open(table, { replace: { where }, processId: `${table} ${where}` })
  const [low, wide, high] = [await begin("id <= 10"), await begin("id > 15"), await begin("id > 20")]
  await Promise.all([low.insert(rows(1, 1)), wide.insert(rows(16, 16)), high.insert(rows(21, 21))])
  await high.shutdown()
  await low.shutdown()
  expect((await failureOf(wide.shutdown())).message).toContain("out of date")
  expect(await idsIn(table)).toEqual([1, ...range(11, 21)])
})

test("a scope reaches an auxiliary table that has its own name for the routing column", async () => {
  const table = await newTable("id int PRIMARY KEY, group_id int")
  await db.query(`CREATE SCHEMA IF NOT EXISTS relyt_sys; CREATE TABLE ${auxiliaryOf(table)} (routing_id int, id int PRIMARY KEY);
    CREATE TABLE ${listOf(table)} (routing_id text PRIMARY KEY, store_table_name text); INSERT INTO ${listOf(table)} VALUES (1, 'a'), (2, 'a');
    INSERT INTO ${auxiliaryOf(table)} VALUES (1, 1), (1, 2), (2, 3); INSERT INTO ${table} VALUES (4, 0), (5, 3)`)
  const summary = await load(db, { table, replace: { where: "group_id < 2 -- the first two" } }, [
    { id: 1, group_id: 1 },
  ])
  expect(summary).toMatchObject({ unchanged: 1, deleted: 2 })
  expect([await idsIn(table), await idsIn(auxiliaryOf(table))]).toEqual([[5], [1, 3]])
})

test("waiting rows are hidden from other roles, which can't publish them either", async () => {
  const table = await filled()
  const [own, other] = [await newRole(), await newRole()]
  await db.query(installSql(dialects.postgres, { grantTo: [own.role, other.role] }))
  await db.query(`GRANT ALL ON ${table} TO ${own.role}, ${other.role}; GRANT pg_read_all_data TO ${other.role}`)
  const loader = await open(table, { database: own.url, replace: true })
  await loader.insert(rows(1, 2))
  await loader.fail("Stopped")
  const waiting = `SELECT 1 FROM relyt_sys.pgbarge_waiting WHERE process_id = '${table}'`
  expect((await db.query(waiting)).length).toBeGreaterThan(0)
  expect((await (await connect(other.url)).query(waiting)).rows).toEqual([])
  expect((await failureOf((await open(table, { database: other.url, replace: true })).shutdown())).message).toContain(
    "as the role that began it",
  )
  expect(await idsIn(table)).toEqual(range(1, 5))
})

test("a dry run counts what the real one then does, and reports its rejects in order", async () => {
  const table = await filled(5, "id int PRIMARY KEY, n int CHECK (n > 0)")
  const input = [
    { id: 1, n: null },
    { id: 2, n: -1 },
    { id: 3, n: "\0" },
    { id: 4, n: 4 },
    { id: 8, n: 8 },
  ]
  for (const dryRun of [true, false]) {
    expect(await idsIn(table)).toEqual(range(1, 5))
    const stages = new Set()
    const onProgress = ({ publishing }) => stages.add(publishing !== undefined)
    const summary = await load(
      db,
      { table, replace: true, dryRun, maxErrorRecords: 2, batchSize: 2, onProgress },
      input,
    )
    expect(summary).toMatchObject({
      inserted: 1,
      changed: 1,
      unchanged: 1,
      deleted: 1,
      rejects: [{ position: 2 }, { position: 3 }],
    })
    expect(stages.size).toBe(2)
  }
  expect(await idsIn(table)).toEqual([1, 2, 3, 4, 8])
})

test.each([
  [{ replace: { where: "id = 1) OR (true" } }, /one SQL condition/],
  [{ replace: { where: "true; DROP TABLE t" } }, /one SQL condition/],
  [{ replace: { where: "idd = 1" } }, /one SQL condition.*idd/],
  [{ replace: true, onConflict: "error" }, /Leave the mode out/],
  [{ replace: true, deleteWhen: { property: "op" } }, /takes no deletes/],
  [{ maxDeletes: 1 }, /Only an atomic load/],
  [{ atomic: true, maxDeletes: "101%" }, /maxDeletes must be/],
])("%j is refused at the start", async (options, message) => {
  expect((await failureOf(open(await filled(), options))).message).toMatch(message)
})

test("Relyt refuses an atomic load at the start, and says why", async () => {
  const route = (await routesTo(db, await createBucket()))["relyt on pg"]
  expect((await failureOf(createLoader({ ...route, table: await filled(), atomic: true }))).message).toContain(
    "needs savepoints",
  )
})

test("publishing holds no more locks for many files than for a few", async () => {
  const table = await filled(1, "id int PRIMARY KEY, note text, locks bigint")
  await db.query(`CREATE FUNCTION held() RETURNS bigint STABLE LANGUAGE sql AS 'SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid()';
    CREATE FUNCTION ${table}_note() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN UPDATE ${table}_locks SET most = GREATEST(most, held()); RETURN NULL; END';
    CREATE TABLE ${table}_locks AS SELECT 0::bigint AS most;
    CREATE TRIGGER note AFTER INSERT ON ${table} FOR EACH STATEMENT EXECUTE FUNCTION ${table}_note()`)
  await load(
    db,
    { table, replace: { where: "id > 0" }, batchSize: 250 },
    range(1, 10_000).map((id) => ({ id, note: "n" })),
  )
  const [{ most }] = await db.query(`SELECT most::int FROM ${table}_locks`)
  expect(most).toBeGreaterThan(0)
  expect(most).toBeLessThan(60)
})
