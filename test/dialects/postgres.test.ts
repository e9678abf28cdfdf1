import { describe, expect, onTestFinished, test } from "vitest"
import { queryOnce } from "../../tools/servers/postgres.ts"
import { failureOf, loadingInto, range, rows, unique } from "../faults/loading.ts"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"
import { contentOf } from "../support/oracle.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, newRole, onInsert } = loadingInto(db)
const positions = ({ rejects }) => rejects.map(({ position }) => position)

describe("a time zone", () => {
  const noon = [{ at: "2026-01-02 12:00:00" }]

  test.each([
    ["+05:30", "06:30"],
    ["+0530", "06:30"],
    ["-03:00", "15:00"],
    ["+2", "10:00"],
    ["UTC+2", "10:00"],
    ["gmt-3", "15:00"],
    ["UTC+05:45", "06:15"],
    ["Z", "12:00"],
    ["EST", "17:00"],
    ["EST5EDT", "17:00"],
    ["JST-9", "03:00"],
    ["Etc/GMT+2", "14:00"],
    ["CET-1CEST,M3.5.0,M10.5.0/3", "11:00"],
  ])("%s makes noon %s UTC", async (timeZone, expected) => {
    const table = await newTable("at timestamptz")
    await load(db, { table, timeZone }, noon)
    expect(await db.query(`SELECT to_char(at AT TIME ZONE 'UTC', 'HH24:MI') AS at FROM ${table}`)).toEqual([
      { at: expected },
    ])
  })

  test.each(["JST+9", "IST+5:30", "UTC2", "5:30", "IST", "+05:99"])("%s is refused", async (timeZone) => {
    const table = await newTable("at timestamptz")
    await expect(load(db, { table, timeZone }, noon)).rejects.toThrow(/can't be used.*like \+05:30/)
  })

  test("goes on under any spelling, but not where an older release reversed its sign", async () => {
    const table = await newTable("at timestamptz")
    await (await open(table, { timeZone: "+05:30" })).fail("stopped")
    await (await open(table, { timeZone: "UTC+0530" })).fail("stopped")
    await expect(open(table, { timeZone: "-05:30" })).rejects.toThrow("has the time zone +05:30, not -05:30")
    await db.query(`UPDATE relyt_sys.pgbarge_load SET settings = replace(settings, '<+05:30>-05:30', '+05:30')`)
    await expect(open(table, { timeZone: "+05:30" })).rejects.toThrow(/sign reversed/)
  })
})

test.each([false, true])("a role's transaction_timeout is lifted (dry run: %s)", async (dryRun) => {
  const [{ role, url }, table] = [await newRole(), await newTable()]
  await db.query(`ALTER ROLE ${role} SUPERUSER; ALTER ROLE ${role} SET transaction_timeout = '1h'`)
  await onInsert(table, "ASSERT current_setting('transaction_timeout') = '0'")
  expect((await load({ url }, { table, dryRun }, rows(1, 2))).loaded).toBe(2)
})

test("a LATIN1 database records any id, file name, reason, cursor and error", async () => {
  const name = unique("latin")
  await db.query(`CREATE DATABASE ${name} ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0`)
  onTestFinished(() => db.query(`DROP DATABASE ${name} WITH (FORCE)`).then(() => {}))
  const url = Object.assign(new URL(db.url), { pathname: name }).href
  await queryOnce(url, "CREATE TABLE t (id int, note text)")
  const options = { database: url, processId: "café 売上 {U+41} 😀", maxErrorRecords: 2 }

  const first = await open("t", options)
  const unreadable = new Map([[0, { reason: "no 列", raw: "売" }]])
  await first.insertBatch({ kind: "objects", source: "売上.csv", lines: [2], rows: [{}], unreadable })
  await first.insert(
    [
      { id: 1, note: "é" },
      { id: 2, note: "上" },
    ],
    { cursor: "頁" },
  )
  await first.flush()
  await first.fail(new Error("失敗"))
  expect(await queryOnce(url, "SELECT process_id, error_message FROM relyt_sys.relyt_loader_checkpoint")).toEqual([
    {
      process_id: "café {U+58F2}{U+4E0A} {U+7B}U+41} {U+1F600}",
      error_message: expect.stringContaining("{U+5931}{U+6557}"),
    },
  ])
  expect(await queryOnce(url, "SELECT source, sqlstate FROM relyt_sys.pgbarge_reject ORDER BY row_position")).toEqual([
    { source: "{U+58F2}{U+4E0A}.csv", sqlstate: null },
    { source: null, sqlstate: "22P05" },
  ])

  const second = await open("t", options)
  expect([second.processId, second.offset, second.cursor]).toEqual([options.processId, 3, "頁"])
  expect(await second.shutdown()).toMatchObject({ status: "COMPLETED", loaded: 1, rejected: 2 })
})

describe("a primary key WITHOUT OVERLAPS", () => {
  const stays = [
    { room: "[1,2)", during: "[1,5)", guest: "a" },
    { room: "[1,2)", during: "[4,8)", guest: "b" },
    { room: "[1,2)", during: "[5,9)", guest: "c" },
    { room: "[2,3)", during: "[1,5)", guest: "a" },
  ]
  const rooms = () =>
    newTable("room int4range, during int4range, guest text UNIQUE, PRIMARY KEY (room, during WITHOUT OVERLAPS)")

  test.each([
    [{}, 0, [2, 4]],
    [{ onConflict: "error", key: ["room", "during"] }, 0, [2, 4]],
    [{ onConflict: "nothing" }, 1, [4]],
  ])("loads with %j", async (options, skipped, rejected) => {
    const table = await rooms()
    const result = await load(db, { ...options, table, maxErrorRecords: 9 }, stays)
    expect([result.skipped, positions(result)]).toEqual([skipped, rejected])
    expect(await contentOf(db, `(SELECT guest FROM ${table})`)).toEqual(["(a)", "(c)"])
  })

  test("can't be updated by, and says what works", async () => {
    await expect(load(db, { table: await rooms(), onConflict: "update" }, stays)).rejects.toThrow(/overlap.*"nothing"/)
  })
})

test.each([
  ["(email) WHERE id > 0", /is partial/],
  ["(lower(email))", /is on an expression/],
])("a key whose index is on %s is told so, and the advice works", async (index, message) => {
  const table = await newTable("id int, email text")
  await db.query(`CREATE UNIQUE INDEX ON ${table} ${index}`)
  const twice = [1, 2].map((id) => ({ id, email: "a" }))
  expect((await failureOf(load(db, { table, key: "email" }, twice))).message).toMatch(message)
  expect((await load(db, { table, onConflict: "nothing" }, twice)).skipped).toBe(1)
})

describe("a row may refer to a later row of its file", () => {
  const staff = async () => {
    const table = unique("staff")
    await db.query(`CREATE TABLE ${table} (id int PRIMARY KEY, boss int REFERENCES ${table}, n int CHECK (n > 0))`)
    return table
  }
  const people = (list) => list.map(([id, boss, n = 1]) => ({ id, boss, n }))

  test.each([
    [
      "a bad row between",
      [
        [1, 3],
        [2, 3],
        [9, null, -1],
        [3, 4],
        [4, null],
      ],
      [3],
    ],
    [
      "an orphan between",
      [
        [1, 4],
        [2, 77],
        [3, 2],
        [4, 5],
        [5, null],
      ],
      [2, 3],
    ],
    [
      "a bad boss",
      [
        [1, 2],
        [2, null, -1],
        [3, 4],
        [4, null],
      ],
      [1, 2],
    ],
    [
      "two who refer to each other",
      [
        [1, 3],
        [2, null, -1],
        [3, 1],
      ],
      [2],
    ],
    [
      "its key again",
      [
        [1, 3],
        [1, null],
        [2, null, -1],
        [3, null],
      ],
      [3],
    ],
    ["a long chain", range(1, 60).map((id) => [id, id >= 59 ? null : id + 2, id === 1 ? -1 : 1]), [1]],
  ])("with %s", async (_, list, rejected) => {
    const table = await staff()
    const result = await load(db, { table, maxErrorRecords: rejected.length }, people(list))
    expect(positions(result)).toEqual(rejected)
    const good = new Map(
      people(list)
        .filter((_, n) => !rejected.includes(n + 1))
        .map((row) => [row.id, row]),
    )
    expect(await db.query(`SELECT * FROM ${table} ORDER BY id`)).toEqual([...good.values()])
  })

  test("and past the budget the bad row is named, not a good one before it", async () => {
    const error = await failureOf(
      load(
        db,
        { table: await staff() },
        people([
          [1, 3],
          [2, null, -1],
          [3, null],
        ]),
      ),
    )
    expect(error.reject.position).toBe(2)
  })
})

test("a role that may only insert skips taken keys, or is told to get SELECT", async () => {
  const [{ role, url }, table] = [await newRole(), await newTable("id int PRIMARY KEY, n int")]
  await db.query(
    `INSERT INTO ${table} VALUES (1); GRANT INSERT ON ${table} TO ${role}; GRANT CREATE ON DATABASE ${db.name} TO ${role}`,
  )
  const options = { table, onConflict: "nothing", checkpointSchema: unique("own") }
  expect(await load({ url }, options, rows(1, 2))).toMatchObject({ loaded: 1, skipped: 1 })
  await db.query(`CREATE UNIQUE INDEX ON ${table} (n)`)
  await expect(load({ url }, options, rows(3, 3))).rejects.toThrow(/lacks SELECT/)
  await db.query(`GRANT SELECT (id) ON ${table} TO ${role}`)
  expect(await load({ url }, options, rows(2, 3))).toMatchObject({ loaded: 1, skipped: 1 })
  expect(await idsIn(table)).toEqual([1, 2, 3])
})

test("rows that a trigger puts elsewhere get one warning that they count as skipped", async () => {
  const [table, other] = [await newTable("id int PRIMARY KEY"), await newTable()]
  await onInsert(table, `INSERT INTO ${other} VALUES (NEW.id); RETURN NULL`)
  const { lines } = await load(db, { table, onConflict: "nothing", batchSize: 1 }, rows(1, 2))
  expect([lines, await idsIn(other)]).toEqual([[expect.stringMatching(/trigger.*as skipped/)], [1, 2]])
})
