import * as Pg from "@pgbarge/pg"
import * as S3 from "@pgbarge/s3"
import pg from "pg"
import { describe, expect, onTestFinished, test } from "vitest"
import { queryOnce, startPostgres } from "../../tools/servers/postgres.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { startProxy } from "../support/proxy.ts"
import { eventually, loadingInto, range, rows } from "./loading.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, checkpointOf, lock, waitingFor, onInsert, newRole } = loadingInto(db)
const storage = S3.layer((await createBucket()).settings)

test("loads outlive a restart and a crash of PostgreSQL, and show their retries", async () => {
  const server = await startPostgres()
  onTestFinished(server.stop)
  const own = loadingInto({ url: server.url, query: (sql) => queryOnce(server.url, sql) })
  const loads = []
  for (const options of [{ driver: "pg" }, { driver: "postgres", storage, strategy: "file_fdw" }]) {
    const table = await own.newTable()
    loads.push({ table, loader: await own.open(table, options) })
  }
  for (const [round, outage] of [server.restart, () => server.crash().then(server.restart)].entries()) {
    for (const { table, loader } of loads) {
      await own.lock(table)
      await loader.insert(rows(round * 25 + 1, round * 25 + 25))
    }
    await eventually(async () =>
      expect((await queryOnce(server.url, "SELECT 1 FROM pg_locks WHERE NOT granted")).length).toBe(4),
    )
    await outage()
    for (const { loader } of loads) await loader.flush()
  }
  for (const { table, loader } of loads) {
    expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", read: 50, loaded: 50 })
    expect(loader.progress.retries).toBeGreaterThan(1)
    expect(await own.idsIn(table)).toEqual(range(1, 50))
  }
})

const withRole = async (table) => {
  const { role, url } = await newRole()
  await db.query(`GRANT ALL ON ${table} TO ${role}; GRANT CREATE ON DATABASE ${db.name} TO ${role}`)
  return { role, options: { database: url, checkpointSchema: role } }
}

describe.each(["pg", "postgres"])("with %s", (driver) => {
  test("too many connections are waited out", async () => {
    const table = await newTable()
    const { role, options } = await withRole(table)
    const loader = await open(table, { ...options, driver })
    await db.query(`ALTER ROLE ${role} CONNECTION LIMIT 0`)
    await db.query("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = $1", [role])
    await loader.insert(rows(1, 25))
    await eventually(() => expect(loader.progress.retrying).toMatch(/too many connections/))
    await db.query(`ALTER ROLE ${role} CONNECTION LIMIT 2`)
    await loader.shutdown()
    expect(await idsIn(table)).toEqual(range(1, 25))
    expect(loader.progress.retrying).toBeUndefined()
  })

  test.each([
    ["the answer to COMMIT is lost", (proxy) => proxy.dropRepliesAfter("COMMIT\0", { cut: true, skip: 1 })],
    ["COMMIT itself is lost", (proxy) => proxy.cutBefore("COMMIT\0", { skip: 1 })],
  ])("when %s, the file and its reject count once", async (_, strike) => {
    const table = await newTable("id int CHECK (id <> 15)")
    await using proxy = await startProxy(db.url)
    const rejects = []
    const onReject = ({ position }) => rejects.push(position)
    const loader = await open(table, { database: proxy.url, driver, concurrency: 1, maxErrorRecords: 1, onReject })
    const struck = strike(proxy)
    await loader.insert(rows(1, 30))
    await struck
    expect(await loader.shutdown()).toMatchObject({ read: 30, loaded: 29, rejected: 1, files: 3 })
    expect(await idsIn(table)).toEqual(range(1, 30).filter((id) => id !== 15))
    expect(rejects).toEqual([15])
    expect((await checkpointOf(table)).file_details.map(({ status }) => status)).toEqual(Array(3).fill("IMPORTED"))
  })

  test("backends that are terminated, busy or idle, lose nothing", async () => {
    const table = await newTable()
    const loader = await open(table, { driver })
    const unlock = await lock(table)
    await loader.insert(rows(1, 25))
    await eventually(async () => expect(await waitingFor(table)).toBe(2))
    await db.query(`SELECT pg_terminate_backend(pid) FROM pg_stat_activity
      WHERE datname = current_database() AND application_name LIKE 'pgbarge%'`)
    await eventually(() => expect(loader.progress.retries).toBeGreaterThan(0))
    await unlock()
    await loader.shutdown()
    expect(await idsIn(table)).toEqual(range(1, 25))
  })

  test("a role's own settings change no row, and no time in the checkpoint", async () => {
    const table = await newTable("id int, at timestamptz, day date, span interval, path text")
    await onInsert(table, "PERFORM pg_sleep(1.1)")
    const { role, options } = await withRole(table)
    const settings = [
      ...["statement_timeout = '1s'", "TimeZone = 'Asia/Kolkata'", "DateStyle = 'German, DMY'", "search_path = ''"],
      ...["IntervalStyle = 'sql_standard'", "default_transaction_isolation = 'serializable'"],
    ]
    await db.query(settings.map((setting) => `ALTER ROLE ${role} SET ${setting}`).join(";"))
    const loader = await open(`public.${table}`, { ...options, driver, processId: "it's \\ odd" })
    await loader.insert([{ id: 1, at: "Jan 2 2026 03:04", day: "03/04/2026", span: "-1 2:00:00", path: "a\\b" }])
    await loader.shutdown()
    const same = "at = '2026-01-02 03:04Z' AND day = '2026-03-04' AND span = '-1 day +2 hours' AND path = 'a\\b'"
    expect(await db.query(`SELECT ${same} AS same FROM ${table}`)).toEqual([{ same: true }])
    const recent = "now() - last_insert_time BETWEEN '0' AND '10 minutes'"
    expect(await db.query(`SELECT process_id, ${recent} AS recent FROM ${role}.relyt_loader_checkpoint`)).toEqual([
      { process_id: "it's \\ odd", recent: true },
    ])
  })
})

test("a connection that goes silent inside a transaction is replaced, and its locks are freed", async () => {
  const table = await newTable("id int PRIMARY KEY")
  await using proxy = await startProxy(db.url)
  const loader = await open(table, { database: proxy.url, importTimeoutMs: 12_000 })
  const struck = proxy.dropRepliesAfter("files_imported + 1")
  await loader.insert(rows(1, 10))
  await struck
  expect(await loader.shutdown()).toMatchObject({ loaded: 10 })
  expect(await idsIn(table)).toEqual(range(1, 10))
})

test("a user's pool of one connection finishes a staged load with a bad row, and stays open", async () => {
  const table = await newTable("id int CHECK (id <> 15)")
  const pool = new pg.Pool({ connectionString: db.url, max: 1 })
  onTestFinished(() => pool.end())
  const options = { database: Pg.layer({ pool }), storage, strategy: "file_fdw", concurrency: 4, maxErrorRecords: 1 }
  const loader = await open(table, options)
  await loader.insert(rows(1, 45))
  expect(await loader.shutdown()).toMatchObject({ loaded: 44, rejected: 1 })
  expect((await pool.query(`SELECT 1 FROM ${table}`)).rowCount).toBe(44)
})

test("two loaders that upsert the same keys in opposite order deadlock, and both finish", async () => {
  const table = await newTable("id int PRIMARY KEY, writer text")
  await db.query(`INSERT INTO ${table} VALUES (1), (2); CREATE SEQUENCE ${table}_met`)
  // Each holds its first row until the other has its own.
  await onInsert(
    table,
    `IF NEW.id = (CASE NEW.writer WHEN 'a' THEN 2 ELSE 1 END) AND current_query() ~ 'ON CONFLICT' THEN
      PERFORM set_config('deadlock_timeout', '50ms', true), nextval('${table}_met');
      WHILE (SELECT last_value FROM ${table}_met) < 2 LOOP PERFORM pg_sleep(0.01); END LOOP;
    END IF`,
  )
  const loaders = await Promise.all(
    Object.entries({ a: [1, 2], b: [2, 1] }).map(async ([writer, ids]) => {
      const loader = await open(table, { processId: `${table}-${writer}` })
      await loader.insert(ids.map((id) => ({ id, writer })))
      expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", loaded: 2 })
      return loader
    }),
  )
  expect(loaders.some(({ progress }) => progress.retries > 0)).toBe(true)
  expect(await db.query(`SELECT count(DISTINCT writer)::int FROM ${table}`)).toEqual([{ count: 1 }])
})

test("a load notices that its last commit is gone, as after a failover, and goes on from there when reopened", async () => {
  const table = await newTable()
  const loader = await open(table)
  await loader.insert(rows(1, 20))
  await loader.flush()
  await db.query(`DELETE FROM ${table} WHERE id > 10;
    DELETE FROM relyt_sys.pgbarge_file WHERE process_id = '${table}' AND file_number = 2;
    UPDATE relyt_sys.pgbarge_load SET files_imported = 1, rows_read = 10, rows_loaded = 10 WHERE process_id = '${table}'`)
  await loader.insert(rows(21, 30))
  await expect(loader.shutdown()).rejects.toThrow(/failover/)
  const again = await open(table)
  await again.insert(rows(again.offset + 1, 30))
  await again.shutdown()
  expect(await idsIn(table)).toEqual(range(1, 30))
})
