import pg from "pg"
import { afterAll, describe, expect, test } from "vitest"
import { check, compare, scenario, tables } from "../changes/scenario.ts"
import { loadingInto, range } from "../faults/loading.ts"
import { load } from "../support/load.ts"

const url = process.env.PGBARGE_TEST_CITUS_URL
if (!url) throw new Error("Set PGBARGE_TEST_CITUS_URL to a database on a Citus coordinator that has workers.")
const pool = new pg.Pool({ connectionString: url })
afterAll(() => pool.end())
const db = { url, query: async (sql, params?) => [await pool.query(sql, params)].flat().at(-1)!.rows }
const { newTable, open } = loadingInto(db)

const distributedBy = (column) => `SELECT create_distributed_table('$', '${column}', shard_count => 4)`
const spread = (table, how) => ({ ...table, sql: `${table.sql}; ${how}` })
const onWorkers = {
  citus_plain: spread(tables.plain, distributedBy("id")),
  citus_keyless: spread(tables.keyless, distributedBy("group_id")),
  citus_composite: spread(tables.composite, distributedBy("group_id")),
  citus_partitioned: spread(tables.partitioned, distributedBy("id")),
  citus_reference: spread(tables.twice_unique, "SELECT create_reference_table('$')"),
  citus_one_shard: spread(tables.plain, "SELECT create_distributed_table('$', NULL)"),
}
Object.assign(tables, onWorkers)

const isGroup = ({ group_id }) => group_id === 0 || group_id === 1

describe.each(Object.keys(onWorkers).map((name, seed) => [name, seed]))("%s ends as the oracle's", (name, seed) => {
  const changes = (options, mostRows, runs, change = {}) =>
    check(
      scenario(tables[name], mostRows),
      (each) => compare(db, name, options, { ...each, ...change }),
      runs,
      seed + mostRows,
    )
  const replaces = (replace, oracle) =>
    check(
      scenario(tables[name], 30, { deletes: false }),
      (each) => {
        const rows = [...each.before.filter((_, at) => at % 2), ...each.rows]
        return compare(db, name, { replace, maxDeletes: "100%" }, { ...each, rows }, oracle)
      },
      2,
      seed,
    )

  test("with deletes and versions", () => changes({}, 40, 4))
  test("in files too large to go as parameters", () => changes({}, 900, 1))
  test('in the mode "error"', () => changes({}, 50, 2, { conflicts: { onConflict: "error" } }))
  test("in an atomic load", () => changes({ atomic: true }, 30, 2))
  test("in a replace", () => replaces(true, {}))
  test("in a replace of a part", () => replaces({ where: "group_id < 2" }, { where: "group_id < 2", holds: isGroup }))
})

const distributed = async (columns) => {
  const table = await newTable(columns)
  await db.query(distributedBy("id").replace("$", table))
  return table
}

test("files side by side give way where they meet on a worker", async () => {
  // The client takes these keys for different ones, so only the worker's index brings two files together.
  const table = await distributed("id int, n numeric(9, 0), file int, PRIMARY KEY (id, n)")
  const rows = range(0, 5999).map((at) => ({
    id: at % 500,
    n: `1.${Math.floor(at / 500) % 4}`,
    file: Math.floor(at / 500),
  }))
  await load(db, { table, batchSize: 500, concurrency: 4, importTimeoutMs: 60_000 }, rows)
  expect(await db.query(`SELECT count(*)::int, min(file) FROM ${table}`)).toEqual([{ count: 500, min: 11 }])
})

test("a long wait on a worker isn't taken for a dead connection", async () => {
  await db.query(
    "CREATE OR REPLACE FUNCTION slowly(int) RETURNS boolean LANGUAGE sql AS 'SELECT pg_sleep(4) IS NOT NULL'",
  )
  const table = await distributed("id int PRIMARY KEY CHECK (slowly(id))")
  const loader = await open(table, { importTimeoutMs: 12_000 })
  await loader.insert([{ id: " 1" }])
  expect([(await loader.shutdown()).loaded, loader.progress.retries]).toEqual([1, 0])
})

test("workers check rows in the load's time zone", async () => {
  const table = await distributed("id int, at timestamptz CHECK (at::date = '2026-01-02')")
  expect((await load(db, { table, timeZone: "+09:00" }, [{ id: 1, at: "2026-01-02 01:00" }])).loaded).toBe(1)
})

test("a deferred constraint, which a worker checks only at the commit, fails its whole file", async () => {
  const table = await distributed("id int, n int, UNIQUE (id, n) DEFERRABLE INITIALLY DEFERRED")
  const rows = [1, 2, 1].map((id) => ({ id, n: 1 }))
  await expect(load(db, { table, maxErrorRecords: 1 }, rows)).rejects.toThrow(/23505/)
  expect(await db.query(`SELECT * FROM ${table}`)).toEqual([])
})

test("a dry run leaves nothing", async () => {
  const table = await distributed("id int PRIMARY KEY CHECK (id <> 2)")
  const { loaded } = await load(
    db,
    { table, dryRun: true, maxErrorRecords: 1 },
    range(1, 3).map((id) => ({ id })),
  )
  expect([loaded, await db.query(`SELECT * FROM ${table}`)]).toEqual([2, []])
})
