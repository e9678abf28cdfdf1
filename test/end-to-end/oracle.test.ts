import * as fc from "fast-check"
import { describe, expect, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"
import { contentOf, loadByOracle } from "../support/oracle.ts"
import { routesTo } from "../support/routes.ts"

const db = await databaseForFile()
const bucket = await createBucket()
const routes = await routesTo(db, bucket)
await db.query(`
  ALTER DATABASE ${db.name} SET deadlock_timeout = '100ms';
  CREATE TABLE parents (id int PRIMARY KEY); INSERT INTO parents VALUES (0), (1), (2), (3);
  CREATE FUNCTION guard() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF NEW.a = 4 THEN RAISE 'four is refused'; END IF;
    IF TG_OP = 'UPDATE' AND NEW.b < OLD.b THEN RAISE 'b may not go down'; END IF;
    NEW.note := COALESCE(NEW.note, 'set');
    RETURN NEW;
  END $$;
  CREATE FUNCTION tally() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF (SELECT count(*) FROM tallied WHERE a = NEW.a) % 3 = 0 AND NEW.b > 2 THEN RAISE 'not now'; END IF;
    RETURN NULL;
  END $$;
  `)

const rest = "a int, b int NOT NULL DEFAULT 2, note varchar(3)"
const small = fc.integer({ min: 0, max: 4 })
const ids = (most) =>
  fc.oneof({ weight: 30, arbitrary: fc.integer({ min: 1, max: most }) }, fc.constantFrom(" 2", "03"))

/** `$` stands for the table's name. */
const tables = {
  plain: { sql: `CREATE TABLE $ (id int PRIMARY KEY, ${rest}, CHECK (a <> 4))` },
  keyless: { sql: `CREATE TABLE $ (id int, ${rest}, CHECK (a <> 4))`, key: [] },
  checked: { sql: `CREATE TABLE $ (id int PRIMARY KEY, ${rest}, CHECK (a <= b + 1))` },
  referring: {
    sql: `CREATE TABLE $ (id int PRIMARY KEY, ${rest}, FOREIGN KEY (a) REFERENCES parents DEFERRABLE INITIALLY DEFERRED)`,
  },
  twice_unique: { sql: `CREATE TABLE $ (id int PRIMARY KEY, ${rest}, UNIQUE (a, b))` },
  deferred_unique: { sql: `CREATE TABLE $ (id int PRIMARY KEY, ${rest}, UNIQUE (a, b) DEFERRABLE)` },
  guarded: {
    sql: `CREATE TABLE $ (id int PRIMARY KEY, ${rest}); CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON $ FOR EACH ROW EXECUTE FUNCTION guard()`,
  },
  tallied: {
    sql: `CREATE TABLE $ (id int PRIMARY KEY, ${rest}); CREATE TRIGGER tally AFTER INSERT ON $ FOR EACH ROW EXECUTE FUNCTION tally()`,
  },
  composite: { sql: `CREATE TABLE $ (id int, ${rest}, PRIMARY KEY (b, id))`, key: ["b", "id"] },
  other_key: { sql: `CREATE TABLE $ (id int UNIQUE, ${rest})`, namesKey: true },
  rounded_key: {
    sql: `CREATE TABLE $ (id numeric(4, 0) PRIMARY KEY, ${rest})`,
    id: fc.constantFrom(1, 1.2, "0.9", 2, "2.0", 3, 4),
  },
  padded_key: {
    sql: `CREATE TABLE $ (id char(3) PRIMARY KEY, ${rest})`,
    id: fc.constantFrom("a", "a ", "b", "b    ", "c", "A"),
  },
  partitioned: {
    sql: `CREATE TABLE $ (id int PRIMARY KEY, ${rest}) PARTITION BY RANGE (id);
      CREATE TABLE $_low PARTITION OF $ FOR VALUES FROM (1) TO (3); CREATE TABLE $_high PARTITION OF $ FOR VALUES FROM (4) TO (1000)`,
  },
}

const sometimes = (usual, rare, odds) => (odds === 0 ? usual : fc.oneof({ weight: odds, arbitrary: usual }, rare))

const scenario = (table, mostRows) =>
  fc
    .record({ keys: fc.constantFrom(3, 12, 500), odds: fc.constantFrom(0, 12, 40), isSparse: fc.boolean() })
    .chain(({ keys, odds, isSparse }) => {
      const row = fc.record(
        {
          id: sometimes(table.id ?? ids(keys), fc.constantFrom(null, "x", undefined), odds * 2),
          a: sometimes(fc.integer({ min: 0, max: 3 }), fc.constantFrom(4, null, "1.5", " 1"), odds),
          b: sometimes(small, fc.constant(null), odds),
          note: sometimes(fc.constantFrom("", "x", 'a"b', "\\.", "\n"), fc.constantFrom(null, "long", "\0"), odds),
        },
        isSparse ? { requiredKeys: ["id"] } : {},
      )
      return fc.record({
        before: fc.array(row, { maxLength: 5 }),
        rows: fc.array(row, { minLength: 1, maxLength: mostRows, size: "max" }),
        onConflict: fc.constantFrom(
          ...(table.key?.length === 0 ? ["error", "nothing"] : ["update", "update", "nothing", "error"]),
        ),
        batchSize: fc.constantFrom(Math.ceil(mostRows / 12), Math.ceil(mostRows / 4), 100_000),
        concurrency: fc.integer({ min: 1, max: 4 }),
      })
    })

const compare = async (name, table, route, { before, rows, ...options }) => {
  const key = table.key ?? ["id"]
  const reset = async () => {
    await db.query(`DROP TABLE IF EXISTS ${name}; ${table.sql.replaceAll("$", name)}`)
    await loadByOracle(db.url, name, before)
  }
  await reset()
  const expected = await loadByOracle(db.url, name, rows, { key, onConflict: options.onConflict })
  const expectedRows = await contentOf(db, name)
  await reset()
  const given = { ...route, ...options, table: name, maxErrorRecords: rows.length, ...(table.namesKey ? { key } : {}) }
  const { read, loaded, skipped, rejected, rejects } = await load(db, given, rows)
  expect(await contentOf(db, name)).toEqual(expectedRows)
  expect({ read, loaded, skipped, rejected: rejects.map(({ position }) => position) }).toEqual(expected)
  expect(rejected).toBe(expected.rejected.length)
}

/** ORACLE_SEED and ORACLE_RUNS widen the search by hand. */
const check = (name, route, { runs, mostRows, seed }) =>
  fc.assert(
    fc.property(scenario(tables[name], mostRows), (each) => compare(name, tables[name], routes[route], each)),
    {
      seed: seed + Number(process.env.ORACLE_SEED ?? 0),
      numRuns: runs * Number(process.env.ORACLE_RUNS ?? 1),
      endOnFailure: true,
    },
  )

describe.each(Object.keys(tables).map((name, index) => [name, index]))(
  "a %s table ends as the oracle's does",
  (name, seed) => {
    test("by copy", () => check(name, "unstaged copy on pg", { runs: 6, mostRows: 60, seed }), 600_000)
    test("by file_fdw", () => check(name, "file_fdw on pg", { runs: 2, mostRows: 40, seed: seed + 100 }), 600_000)
    test("on Relyt", () => check(name, "relyt on pg", { runs: 1, mostRows: 12, seed: seed + 200 }), 600_000)
  },
)

test.each(Object.keys(routes).map((route, index) => [route, index]))(
  "%s gives the oracle's table, and leaves no object or table behind",
  async (route, seed) => {
    const mostRows = route.startsWith("relyt") ? 24 : 900
    await check("plain", route, { runs: 3, mostRows, seed: seed + 300 })
    await check("keyless", route, { runs: 1, mostRows, seed: seed + 400 })
    expect(await bucket.keys()).toEqual([])
    expect(await db.query("SELECT relname FROM pg_class WHERE relname ~ '^pgbarge_([0-9a-f]{12}|rows)'")).toEqual([])
  },
  600_000,
)
