import { readFileSync } from "node:fs"
import { expect, test } from "vitest"
import { databaseForTest } from "../support/database.ts"
import { commandForFile, csv, loadedRows } from "./command.ts"

const { db, bucket, pgbarge, file, newTable, rowsOf } = await commandForFile()
file("ten.csv", csv(10))

test("the summary goes to standard output and adds up; the notes go to standard error", async () => {
  const table = await newTable()
  await db.query(`INSERT INTO ${table} VALUES (1, 'old')`)
  file("mixed.csv", `${csv(4, [3])}\n,\n`)
  const { code, stdout, stderr } = await pgbarge(`load mixed.csv -t ${table} --on-conflict nothing --max-errors 1`)
  expect(code).toBe(0)
  expect(stdout).toMatch(/^Load \S+ COMPLETED: 4 rows read = 2 loaded \+ 1 skipped \+ 1 rejected \(1 batch, .*\)\n$/)
  expect(stderr).toContain("Running unstaged")
  expect(stderr).toContain("mixed.csv: CSV (--format), separated by commas (--delimiter)")
  expect(stderr).toContain("dropped 2 blank rows (see --exact)")
  expect(stderr).toContain('Rejected mixed.csv line 4, column "id"')
  expect(await rowsOf(table)).toEqual(["(1,old)", "(2,n2)", "(4,n4)"])
})

test.each(["", "--driver postgres", "--storage BUCKET/in", "--storage BUCKET/in --strategy file_fdw"])(
  "load --json %s prints one object",
  async (flags) => {
    const table = await newTable()
    const { json, stderr } = await pgbarge(
      `load ten.csv -t ${table} --batch-size 4 --json ${flags.replace("BUCKET", bucket.url)}`,
    )
    const totals = { read: 10, loaded: 10, skipped: 0, rejected: 0, deleted: 0, files: 3 }
    expect(json).toEqual({ processId: expect.any(String), status: "COMPLETED", ...totals, seconds: expect.any(Number) })
    expect(stderr.includes("unstaged")).toBe(!flags.includes("--storage"))
    expect(await rowsOf(table)).toEqual(loadedRows(10))
    expect(await bucket.keys()).toEqual([])
  },
)

test("--key, --time-zone and --checkpoint-schema reach the loader", async () => {
  const table = await newTable(`"a,b" int, c int, at timestamptz, unique ("a,b", c)`)
  file("keys.csv", '"a,b",c,at\n1,1,2020-01-01\n1,1,2026-07-01 12:00\n')
  await pgbarge(`load keys.csv -t ${table} --key "a,b",c --time-zone Europe/Paris --checkpoint-schema mine --id keys`)
  expect(await rowsOf(table)).toEqual(['(1,1,"2026-07-01 10:00:00+00")'])
  expect((await pgbarge("status --checkpoint-schema mine --json")).json).toMatchObject([{ processId: "keys" }])
})

test("--create keeps leading zeros and every digit, and makes --key the primary key", async () => {
  file("new.csv", "zip,big,price,day,ok\n00501,9007199254740993,0.10000000000000000001,31/12/2026,yes\n")
  const { stderr } = await pgbarge("load new.csv -t made --create --key zip")
  expect(stderr).toContain(
    "Created made:\n  zip    text\n  big    bigint\n  price  numeric\n  day    date\n  ok     boolean\n",
  )
  expect((await pgbarge("load new.csv -t made --create")).code).toBe(0)
  expect(await rowsOf("made")).toEqual(["(00501,9007199254740993,0.10000000000000000001,2026-12-31,t)"])
})

test("--create reads standard input once, and takes the columns of all inputs", async () => {
  await pgbarge("load - ten.csv -t piped --create", { stdin: '{"id":0,"more":true}\n' })
  expect(await rowsOf("piped")).toEqual(["(0,t,)", ...loadedRows(10).map((row) => row.replace(",", ",,"))])
})

test("--dry-run finds what constraints would reject, and leaves nothing behind", async () => {
  const fresh = await databaseForTest()
  await fresh.query("CREATE TABLE t (id int primary key CHECK (id NOT IN (2, 7)), name text)")
  const dryRun = (flags: string) =>
    pgbarge(`load ten.csv --url ${fresh.url} --storage ${bucket.url} --keep-files --dry-run --json ${flags}`)

  const over = await dryRun("-t t --rejects would.jsonl")
  expect(over).toMatchObject({ code: 1, json: { status: "FAILED", dryRun: true, read: 10, loaded: 8, rejected: 2 } })
  expect(over.stderr).toContain("2 rows would be rejected, and --max-errors is 0")
  expect(readFileSync("would.jsonl", "utf8").match(/"id":"\d+"/g)).toEqual(['"id":"2"', '"id":"7"'])
  expect((await dryRun("-t t --max-errors 2")).code).toBe(0)
  const creating = await dryRun("-t made --create")
  expect(creating).toMatchObject({
    code: 0,
    json: { loaded: 10 },
    stderr: expect.stringContaining("Would create made"),
  })

  expect(await fresh.query("SELECT tablename FROM pg_tables WHERE schemaname IN ('public', 'relyt_sys')")).toEqual([
    { tablename: "t" },
  ])
  expect([await fresh.query("TABLE t"), await bucket.keys()]).toEqual([[], []])
})

test.each(["bad.csv", "bad.jsonl"])(
  "%s holds each reject of a resumed load once, and loads when mended",
  async (name) => {
    const table = await newTable()
    const load = `load ${file("in.csv", csv(9, [2, 5, 8]))} -t ${table} --batch-size 3 --id ${table} --rejects ${name}`
    const held = () => readFileSync(name, "utf8").match(/x\d(?=",("name":)?"n)/g)

    expect((await pgbarge(`${load} --max-errors 1`)).code).toBe(1)
    expect(held()).toEqual(["x2", "x5"])
    expect((await pgbarge(`${load} --max-errors unlimited --json`)).json).toMatchObject({
      read: 9,
      loaded: 6,
      rejected: 3,
    })
    expect(held()).toEqual(["x2", "x5", "x8"])

    file(name, readFileSync(name, "utf8").replace(/"x(\d)"/g, '"$1"'))
    expect((await pgbarge(`load ${name} -t ${table}`)).code).toBe(0)
    expect(await rowsOf(table)).toEqual(loadedRows(9))
  },
)

test("the PG* variables and an odd password connect", async () => {
  const table = await newTable()
  const [role, password] = [`${db.name}_odd`, "p@ss/w:rd#? %'"]
  await db.query(`CREATE ROLE ${role} LOGIN SUPERUSER PASSWORD $$${password}$$`)
  const { hostname, port } = new URL(db.url)
  const env = { DATABASE_URL: undefined, PGHOST: hostname, PGPORT: port, PGDATABASE: db.name, PGUSER: role }
  expect((await pgbarge(`load ten.csv -t ${table}`, { env: { ...env, PGPASSWORD: password } })).code).toBe(0)
  const url = `postgres://${role}:${encodeURIComponent(password)}@${hostname}:${port}/${db.name}`
  expect((await pgbarge(["status", "--url", `${url}?sslmode=prefer`])).code).toBe(0)
  expect((await pgbarge(["status", "--url", `${url}?sslmode=require`])).stderr).toMatch(/^error: .*(TLS|SSL)/)
})
