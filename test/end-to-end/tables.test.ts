import { randomBytes } from "node:crypto"
import { createLoader, JsonText } from "pgbarge"
import { describe, expect, onTestFinished, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"
import { routesTo } from "../support/routes.ts"

process.env.TZ = "Asia/Kolkata"
const db = await databaseForFile()
const routes = await routesTo(db, await createBucket())
const texts = async (sql) => (await db.query(`SELECT found::text AS row FROM (${sql}) found`)).map(({ row }) => row)
const range = (length, make) => Array.from({ length }, (_, index) => make(index + 1))

describe.each(["unstaged copy on pg", "file_fdw on postgres.js", "aws_s3 on pg", "relyt on pg"])("by %s", (route) => {
  const into = async (definition, rows, options = {}) => {
    await db.query(`DROP TABLE IF EXISTS t CASCADE; CREATE TABLE t ${definition}`)
    return load(db, { ...routes[route], table: "t", ...options }, rows)
  }

  test("odd names load", async () => {
    await db.query(`DROP SCHEMA IF EXISTS "Sales Q1" CASCADE; CREATE SCHEMA "Sales Q1";
      CREATE TABLE "Sales Q1"."Order" ("userId" int PRIMARY KEY, "select" text, "a""b" text, "__proto__" text, s text, "c0" text)`)
    const rows = [
      { userId: 1, select: "x" },
      JSON.parse(`{"userId":1,"a\\"b":"'); --","__proto__":"p","s":"s","c0":"c"}`),
    ]
    await load(db, { ...routes[route], table: '"Sales Q1"."Order"' }, rows)
    expect(await texts('TABLE "Sales Q1"."Order"')).toEqual([`(1,x,"'); --",p,s,c)`])
  })

  test("generated and identity columns are filled by the server, even for a row with no keys", async () => {
    await into(
      "(id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, n int DEFAULT 5, twice int GENERATED ALWAYS AS (n * 2) STORED)",
      [{}, {}],
    )
    await load(db, { ...routes[route], table: "t" }, [{ n: 1 }])
    expect(await texts("SELECT * FROM t ORDER BY id")).toEqual(["(1,5,10)", "(2,5,10)", "(3,1,2)"])
  })

  test.each(["serial", "bigint GENERATED ALWAYS AS IDENTITY"])(
    "explicit ids move the sequence of a %s past them",
    async (type) => {
      const rows = [
        { id: 7, n: 1 },
        { id: "40", n: 1 },
        { id: 900, n: -1 },
        { id: 7, n: 2 },
      ]
      await into(`(id ${type} PRIMARY KEY, n int CHECK (n > 0))`, rows, { maxErrorRecords: 1 })
      await load(db, { ...routes[route], table: "t" }, [{ id: 3, n: 1 }])
      expect(await db.query("INSERT INTO t (n) VALUES (1) RETURNING id::int")).toEqual([{ id: 41 }])
    },
  )

  test("a generated id doesn't overwrite one that the same file gives", async () => {
    await into("(id serial PRIMARY KEY, n int)", [{ id: 1, n: 1 }, { n: 2 }, { id: 2, n: 3 }])
    expect(await texts("SELECT n FROM t ORDER BY n")).toEqual(["(1)", "(2)", "(3)"])
  })

  test("an empty string, null and a missing key differ, on insert and on update", async () => {
    const rows = [{ id: 1, v: "" }, { id: 2, v: null }, { id: 3 }, { id: 4, v: "kept" }, { id: 4, v: undefined }]
    await into("(id int PRIMARY KEY, v text DEFAULT 'default')", rows)
    expect(await db.query("SELECT v FROM t ORDER BY id")).toEqual([
      { v: "" },
      { v: null },
      { v: "default" },
      { v: "kept" },
    ])
  })

  test("numbers, instants and arrays arrive whole", async () => {
    const exact = new JsonText("0.10000000000000000001")
    const at = new Date("2026-03-04T05:06:07.089Z")
    await into(
      "(big bigint, n numeric, j jsonb, tz timestamptz, ts timestamp, us timestamp, a int[], ja jsonb, f float8[])",
      [
        {
          big: 9007199254740993n,
          n: exact,
          j: { big: 9007199254740993n, exact },
          tz: at,
          ts: at,
          us: "2026-01-02 03:04:05.678901",
          a: [1, 2],
          ja: [1, 2],
          f: [Number.NaN, -1 / 0, -0],
        },
      ],
    )
    expect(
      await db.query(
        "SELECT big::text, n::text, j::text, tz::text, ts::text, us::text, a::text, ja::text, f::text FROM t",
      ),
    ).toEqual([
      {
        big: "9007199254740993",
        n: "0.10000000000000000001",
        j: '{"big": 9007199254740993, "exact": 0.10000000000000000001}',
        tz: "2026-03-04 05:06:07.089+00",
        ts: "2026-03-04 05:06:07.089",
        us: "2026-01-02 03:04:05.678901",
        a: "{1,2}",
        ja: "[1, 2]",
        f: "{NaN,-Infinity,-0}",
      },
    ])
  })

  test("a table that is all key counts its duplicates as loaded", async () => {
    const summary = await into("(a int, b int, PRIMARY KEY (a, b))", [
      { a: 1, b: 1 },
      { a: 1, b: 2 },
      { a: 1, b: 1 },
    ])
    expect(summary).toMatchObject({ read: 3, loaded: 3, skipped: 0 })
    expect(await texts("SELECT * FROM t ORDER BY b")).toEqual(["(1,1)", "(1,2)"])
  })

  test("a row whose parent was rejected is rejected too", async () => {
    const rows = [
      { id: 1 },
      { id: 2, parent: 1, n: -1 },
      { id: 3, parent: 2 },
      { id: 4, parent: 1 },
      { id: 5, parent: 4 },
    ]
    const { rejects } = await into("(id int PRIMARY KEY, parent int REFERENCES t, n int CHECK (n > 0))", rows, {
      maxErrorRecords: 2,
      batchSize: 3,
      concurrency: 3,
    })
    expect(rejects).toMatchObject([
      { position: 2, column: "n" },
      { position: 3, column: "parent", code: "23503", row: { id: "3", parent: "2" } },
    ])
    expect(await texts("SELECT id FROM t ORDER BY id")).toEqual(["(1)", "(4)", "(5)"])
  })

  test("a hot key's last good row stands, and its superseded rows are still checked", async () => {
    const rows = range(3000, (n) => ({ id: n % 2, n: n === 10 || n >= 2999 ? -n : n }))
    const { rejects } = await into("(id int PRIMARY KEY, n int CHECK (n > 0))", rows, { maxErrorRecords: 3 })
    expect(rejects.map(({ position }) => position)).toEqual([10, 2999, 3000])
    expect(await texts("SELECT * FROM t ORDER BY id")).toEqual(["(0,2998)", "(1,2997)"])
  })

  test("over the budget, the error shows the first row too many in input order", async () => {
    const rows = [{ id: 1, n: "x" }, { id: 2, n: -2 }, { id: 3, n: 1 }, { id: "\0" }]
    await expect(into("(id int PRIMARY KEY, n int CHECK (n > 0))", rows, { maxErrorRecords: 1 })).rejects.toMatchObject(
      {
        reason: "TooManyRejects",
        reject: { position: 2, row: { id: "2", n: "-2" } },
      },
    )
    expect(await texts("TABLE t")).toEqual([])
  })
})

test("values that can't be sent whole are rejected, naming the column", async () => {
  await db.query("CREATE TABLE whole (t text, j jsonb, at timestamptz)")
  const cyclic = {}
  cyclic.self = cyclic
  const rows = [
    { t: "a\0" },
    { t: `${"x".repeat(40)}\0` },
    { t: "\ud800" },
    { j: { n: Number.NaN } },
    { j: new Map() },
    { j: cyclic },
    { at: new Date("?") },
    { t: () => 1 },
    { t: "x".repeat(65 * 2 ** 20) },
    null,
    [1],
    { t: "fine" },
  ]
  const { rejects } = await load(db, { table: "whole", maxErrorRecords: 20 }, rows)
  expect(rejects.map(({ column, reason }) => `${column}: ${reason}`)).toEqual(
    [
      /^t: .*NUL/,
      /^t: .*NUL/,
      /^t: .*surrogate/,
      /^j: JSON has no NaN/,
      /^j: a Map/,
      /^j: .*1000 levels/,
      /^at: .*invalid Date/,
      /^t: a function/,
      /64 MiB/,
      /must be an object/,
      /must be an object/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
  expect(await texts("SELECT t FROM whole")).toEqual(["(fine)"])
})

test("a property that is no column is named with the nearest column, unless it is to be ignored", async () => {
  await db.query("CREATE TABLE people (id int, created_at text)")
  const rows = [{ id: 1, createdAt: "then" }]
  await expect(load(db, { table: "people" }, rows)).rejects.toThrow(
    /no column "createdAt". Did you mean "created_at"\?/,
  )
  await load(db, { table: "people", ignoreUnknown: true }, rows)
  await load(db, { table: "people", columns: { createdAt: "created_at" } }, rows)
  expect(await texts("TABLE people")).toEqual(["(1,)", "(1,then)"])
})

test("the timeZone option reads timestamps that have no zone", async () => {
  await db.query("CREATE TABLE zoned (at timestamptz)")
  await load(db, { table: "zoned", timeZone: "Europe/Paris" }, [
    { at: "2026-07-01 12:00:00" },
    { at: "2026-07-01 12:00:00Z" },
  ])
  expect(await texts("SELECT at::text FROM zoned ORDER BY at")).toEqual([
    '("2026-07-01 10:00:00+00")',
    '("2026-07-01 12:00:00+00")',
  ])
  await expect(load(db, { table: "zoned", timeZone: "Mars" }, [])).rejects.toThrow(/time zone "Mars"/)
})

test.each([
  [{ table: "keyd" }, /Table keyd doesn't exist. Did you mean public.keyed\?/],
  [{ table: "keyed", key: "v" }, /no unique index on exactly \(v\)/],
  [{ table: "keyed", key: "idd" }, /no column "idd". Did you mean "id"/],
  [{ table: "keyless", onConflict: "update" }, /has no primary key/],
  [{ table: "keyed", columns: { a: "vv" } }, /maps "a" to "vv"/],
  [{ table: "keyed", batchsize: 1 }, /no option "batchsize". Did you mean "batchSize"/],
  [{ table: "keyed", strategy: "file_fdw" }, /needs a bucket/],
])("%j is refused at the start", async (options, message) => {
  await db.query(
    "CREATE TABLE IF NOT EXISTS keyed (id int PRIMARY KEY, v text); CREATE TABLE IF NOT EXISTS keyless (id int)",
  )
  await expect(createLoader({ database: db.url, ...options })).rejects.toThrow(message)
})

test("the strategy relyt on PostgreSQL says which one would work", async () => {
  await db.query("CREATE TABLE not_relyt (id int)")
  await expect(createLoader({ ...routes["copy on pg"], table: "not_relyt", strategy: "relyt" })).rejects.toThrow(
    /refused CREATE EXTERNAL TABLE.*isn't Relyt. Use the strategy copy/,
  )
})

describe("targets that COPY can't load", () => {
  test("a view, with its check option", async () => {
    await db.query(
      "CREATE TABLE base (id int PRIMARY KEY, n int DEFAULT 3); CREATE VIEW seen AS SELECT * FROM base WHERE n > 0 WITH CHECK OPTION",
    )
    const rows = [...range(300, (id) => ({ id, n: 1 })), { id: 1, n: 2 }, { id: 2, n: -1 }, { id: 301 }]
    const { rejects } = await load(db, { table: "seen", key: "id", maxErrorRecords: 1 }, rows)
    expect(rejects).toMatchObject([{ position: 302, code: "44000" }])
    expect(await texts("SELECT count(*), sum(n) FROM base")).toEqual(["(301,304)"])
  })

  test("a table whose rule sends rows elsewhere", async () => {
    await db.query(
      "CREATE TABLE front (n int); CREATE TABLE back (n int); CREATE RULE pass AS ON INSERT TO front DO INSTEAD INSERT INTO back VALUES (NEW.n)",
    )
    await load(
      db,
      { table: "front" },
      range(300, (n) => ({ n })),
    )
    expect(await texts("SELECT (SELECT count(*) FROM front), count(*) FROM back")).toEqual(["(0,300)"])
  })

  test("a table under row security, for a role that can't make temporary tables", async () => {
    const role = `tenant_${randomBytes(4).toString("hex")}`
    await db.query(`CREATE ROLE ${role} LOGIN PASSWORD 'secret'; REVOKE TEMPORARY ON DATABASE ${db.name} FROM PUBLIC;
      CREATE SCHEMA own AUTHORIZATION ${role}; CREATE TABLE guarded (id serial PRIMARY KEY, tenant text);
      ALTER TABLE guarded ENABLE ROW LEVEL SECURITY; CREATE POLICY mine ON guarded USING (tenant = 'me');
      GRANT SELECT, INSERT ON guarded TO ${role}`)
    onTestFinished(() => db.query(`DROP OWNED BY ${role} CASCADE; DROP ROLE ${role}`))
    const options = {
      database: db.url.replace(/\/\/[^@]+@/, `//${role}:secret@`),
      table: "guarded",
      checkpointSchema: "own",
    }
    const rows = range(2500, (id) => ({ id, tenant: id === 2200 ? "other" : "me" }))
    await expect(load(db, options, rows)).rejects.toThrow(/lacks UPDATE on public.guarded/)
    const { rejects, lines } = await load(db, { ...options, onConflict: "nothing", maxErrorRecords: 1 }, rows)
    expect(rejects).toMatchObject([{ position: 2200, code: "42501" }])
    expect(lines).toContainEqual(expect.stringMatching(/can't move the sequence guarded_id_seq/))
    expect(await texts("SELECT count(*) FROM guarded")).toEqual(["(2499)"])
  })
})

test.each([
  ["RAISE 'no' USING errcode = 'AB123'", "rejects the row"],
  ["PERFORM 1 FROM no_such_table", "fails the load"],
])("a trigger that runs %s %s", async (action, outcome) => {
  await db.query(`DROP TABLE IF EXISTS fired; CREATE TABLE fired (n int, r int4range);
    CREATE OR REPLACE FUNCTION fire() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN IF NEW.n = 2 THEN ${action}; END IF; RETURN NULL; END $$;
    CREATE TRIGGER fire AFTER INSERT ON fired FOR EACH ROW EXECUTE FUNCTION fire()`)
  const loading = load(
    db,
    { table: "fired", maxErrorRecords: 9 },
    range(9, (n) => ({ n, r: "empty" })),
  )
  if (outcome === "fails the load")
    await expect(loading).rejects.toMatchObject({ reason: "Database", cause: { code: "42P01" } })
  else expect((await loading).rejects).toMatchObject([{ position: 2, code: "AB123" }])
})

test("a dry run finds what spans files, and leaves nothing behind", async () => {
  const options = {
    table: "tried",
    create: [{ name: "id", type: "int" }],
    key: "id",
    onConflict: "error",
    batchSize: 2,
    maxErrorRecords: 9,
    dryRun: true,
    checkpointSchema: "untouched",
  }
  const summary = await load(db, options, [{ id: 1 }, { id: 2 }, { id: "x" }, { id: 1 }, { id: 3 }])
  expect(summary).toMatchObject({ read: 5, loaded: 3, rejects: [{ position: 3 }, { position: 4, code: "23505" }] })
  expect(await texts("SELECT to_regclass('tried'), to_regnamespace('untouched')")).toEqual(["(,)"])
})
