import { gzipSync } from "node:zlib"
import { expect, test } from "vitest"
import { commandForFile, csv, loadedRows } from "../command/command.ts"

const { db, pgbarge, file, newTable, rowsOf } = await commandForFile()

const old = ["(1,n1)", "(2,old)", "(99,old)"]

const filled = async () => {
  const table = await newTable()
  await db.query(`INSERT INTO ${table} VALUES (1, 'n1'), (2, 'old'), (99, 'old')`)
  return table
}

test("--replace says what it would do, and then what it did", async () => {
  const table = await filled()
  const command = `load ${file("day.csv", csv(3))} --table ${table} --replace`
  expect((await pgbarge(`${command} --dry-run`)).stdout).toContain(
    "would have 1 row inserted, 1 changed, 1 left alone, 1 deleted",
  )
  expect(await rowsOf(table)).toEqual(old)
  expect((await pgbarge(command)).stdout).toContain("had 1 row inserted, 1 changed, 1 left alone, 1 deleted")
  expect(await rowsOf(table)).toEqual(loadedRows(3))
})

test("--replace-where rejects a row outside its scope, and leaves the stored ones there", async () => {
  const table = await filled()
  const { stderr } = await pgbarge([
    "load",
    file("part.csv", "id,name\n2,new\n99,new\n"),
    "-t",
    table,
    "--replace-where",
    "id < 50",
    "--max-errors",
    "1",
  ])
  expect(stderr).toMatch(/part.csv line 3: the row is outside the scope/)
  expect(await rowsOf(table)).toEqual(["(2,new)", "(99,old)"])
})

test.each([
  ["dates.csv", "id,at\n1,2026-01-01\n2,2026-02-31\n3,someday\n"],
  ["dates.jsonl", '{"id":1,"at":"2026-01-01"}\n{"id":2,"at":"2026-02-31"}\n{"id":3,"at":"someday"}\n'],
])("a rejected row of %s keeps its old row", async (name, content) => {
  const table = await newTable("id int primary key, at date")
  await db.query(`INSERT INTO ${table} SELECT generate_series(1, 4)`)
  expect(
    (await pgbarge(`load ${file(name, content)} --table ${table} --replace --max-errors 2 --json`)).json,
  ).toMatchObject({ rejected: 2, deleted: 1 })
  expect(await rowsOf(table)).toEqual(["(1,2026-01-01)", "(2,)", "(3,)"])
})

test("a truncated gzip publishes nothing, nor does resume; clean gives the load up", async () => {
  const table = await filled()
  const whole = gzipSync(csv(200_000))
  const { code, stdout, stderr } = await pgbarge(
    `load ${file("cut.csv.gz", whole.subarray(0, whole.length - 50))} --table ${table} --replace --id cut`,
  )
  expect([code, stdout]).toEqual([1, expect.stringMatching(/= 0 loaded .* waiting/)])
  expect(stderr).toContain("pgbarge clean cut")
  expect((await pgbarge("resume cut")).stderr).toContain("never reached its end")
  expect((await pgbarge("status cut")).stdout).toContain("waiting")
  expect((await pgbarge("clean cut")).stdout).toMatch(/Gave up load cut and its [\d,]+ waiting rows/)
  expect(await db.query("SELECT 1 FROM relyt_sys.pgbarge_waiting WHERE process_id = 'cut'")).toEqual([])
  expect(await rowsOf(table)).toEqual(old)
})

test.each([
  ["the same command", (command) => `${command} --max-deletes 1`],
  ["resume", (_, id) => `resume ${id} --max-deletes 1`],
])("past --max-deletes nothing changes, and %s finishes with a larger one", async (_, next) => {
  const table = await filled()
  const command = `load ${file("few.csv", csv(2))} --table ${table} --replace --id ${table}`
  expect((await pgbarge(`${command} --max-deletes 10%`)).stderr).toMatch(
    /would delete 1 of 3 rows.*larger --max-deletes/s,
  )
  expect(await rowsOf(table)).toEqual(old)
  expect((await pgbarge(`${next(command, table)} --json`)).json).toMatchObject({
    status: "COMPLETED",
    read: 2,
    deleted: 1,
  })
  expect((await pgbarge(`clean ${table}`)).code).toBe(1)
})

test.each(["", "--atomic"])("a --create %s that fails leaves no table, and can go on", async (flag) => {
  const table = `made${flag.length}`
  const command = `load ${file("twice.csv", "id,name\n1,a\n1,b\n")} --table ${table} --create --key id --on-conflict error --id ${table} ${flag}`
  expect((await pgbarge(command)).code).toBe(1)
  expect(await db.query(`SELECT to_regclass('${table}') AS found`)).toEqual([{ found: null }])
  expect((await pgbarge(`${command} --max-errors 1`)).code).toBe(0)
  expect(await rowsOf(table)).toEqual(["(1,a)"])
})
