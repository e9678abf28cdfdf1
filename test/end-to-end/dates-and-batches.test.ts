import { createLoader } from "pgbarge"
import { expect, test, vi } from "vitest"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"

const db = await databaseForFile()
await db.query(`
  CREATE TABLE clocks (id int PRIMARY KEY, d date, ts timestamp, t time, days date[], grid timestamp[], at timestamptz);
  CREATE TABLE parts (id int PRIMARY KEY, region text DEFAULT 'none', year int DEFAULT 0, doc jsonb, key uuid)`)

const clocksOf = async (options, dates) => {
  await db.query("TRUNCATE clocks")
  const rows = dates.map((at, id) => ({ id, d: at, ts: at, t: at, days: [at, null], grid: [[at]], at }))
  const { lines } = await load(db, { table: "clocks", ...options }, rows)
  return lines.filter((line) => line.includes("dateZone"))
}

test.each(["Europe/Berlin", "America/St_Johns", "Pacific/Apia"])("dateZone %s agrees with the server", async (zone) => {
  // Every 37 minutes through the days on which these zones' clocks changed, and one before there were zones.
  const around = (day) => Array.from({ length: 80 }, (_, step) => new Date(Date.parse(day) + step * 37 * 60_000))
  const dates = [...["2026-03-08", "2026-03-29", "2026-10-24", "2011-12-29"].flatMap(around), new Date("1880-01-01")]
  expect(await clocksOf({ dateZone: zone }, dates)).toEqual([])
  const agreeing = await db.query(`
    SELECT at FROM clocks, LATERAL (SELECT at AT TIME ZONE '${zone}' AS wall) w
    WHERE (d, ts, t, days[1], grid[1][1]) = (wall::date, wall, wall::time, wall::date, wall) ORDER BY id`)
  expect(agreeing.map(({ at }) => at)).toEqual(dates)
})

test.each(["local", "+05:30"])("dateZone %s", async (dateZone) => {
  vi.stubEnv("TZ", "Asia/Kolkata")
  await clocksOf({ dateZone }, [new Date("2026-01-14T18:30:00Z")]).finally(() => vi.unstubAllEnvs())
  expect(await db.query("SELECT d::text, ts::text FROM clocks")).toEqual([
    { d: "2026-01-15", ts: "2026-01-15 00:00:00" },
  ])
})

test("without dateZone, a date column that cuts a time off says so once", async () => {
  expect(await clocksOf({}, [new Date("2026-01-15"), new Date("1950-01-15")])).toEqual([])
  const warnings = await clocksOf({}, [new Date("2026-01-14T23:00Z"), new Date("2026-01-15T23:00Z")])
  expect(warnings).toEqual([expect.stringMatching(/"d".*2026-01-14T23/), expect.stringMatching(/"days"/)])
  await expect(clocksOf({ dateZone: "Berlin" }, [])).rejects.toThrow("dateZone must be")
})

const records = { source: "part", lines: [1, 2], constants: { region: "eu", year: null } }
const fields = ["id", "region"]

test.each([
  { kind: "objects", rows: [{ id: 1, region: "us" }, { id: 2 }] },
  { kind: "text", fields, bytes: Buffer.from("1us2"), spans: Int32Array.of(0, 1, 1, 3, 3, 4, -2, 0) },
  { kind: "columns", fields, vectors: [{ value: (at) => at + 1 }, { value: (at) => ["us"][at] }] },
])("a batch of $kind gives its constants to the records that lack them", async (batch) => {
  await db.query("TRUNCATE parts")
  const loader = await createLoader({ database: db.url, storage: "none", table: "parts", log: () => {} })
  await loader.insertBatch({ ...records, ...batch })
  await loader.shutdown()
  expect(await db.query("SELECT id, region, year FROM parts ORDER BY id")).toEqual([
    { id: 1, region: "us", year: null },
    { id: 2, region: "eu", year: null },
  ])
})

test("16 bytes load into uuid, and a reject shows the NaN that JSON can't hold", async () => {
  await db.query("TRUNCATE parts")
  const rows = [
    { id: 1, key: Buffer.alloc(16, 0xab) },
    { id: 2, key: Buffer.alloc(2, 0xab) },
    { id: 3, doc: { list: [1, Number.NaN], big: 2n ** 64n } },
  ]
  const { rejects } = await load(db, { table: "parts", maxErrorRecords: 2 }, rows)
  expect(await db.query("SELECT key FROM parts")).toEqual([{ key: "abababab-abab-abab-abab-abababababab" }])
  expect(rejects.map(({ row }) => row.key ?? row.doc)).toEqual([
    "\\xabab",
    '{"list":[1,NaN],"big":18446744073709551616}',
  ])
})
