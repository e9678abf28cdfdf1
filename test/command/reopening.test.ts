import { execFileSync } from "node:child_process"
import { closeSync, openSync, renameSync, rmSync, utimesSync, writeSync } from "node:fs"
import { expect, test } from "vitest"
import { commandForFile, csv, lines, loadedRows } from "./command.ts"

// The tables have no key, so that a row that is loaded twice shows.
const { db, bucket, pgbarge, file, newTable, rowsOf } = await commandForFile()
const keyless = () => newTable("id int, name text")
const otherInput = { code: 1, stderr: expect.stringContaining("was started with other input") }
const input = csv(10, [7])

test.each(["none", "BUCKET"])("with --storage %s, a moved and touched file goes on, and no other", async (storage) => {
  const [table, other] = [await keyless(), await keyless()]
  const flags = `-t ${table} --id ${table} --batch-size 3 --json --storage ${storage.replace("BUCKET", bucket.url)}`
  expect(await pgbarge(`load ${file("a.csv", input)} ${flags}`)).toMatchObject({ code: 1, json: { read: 6 } })

  const again = `${flags} --max-errors 1`
  expect(await pgbarge(`load ${file("b.csv", input.replace("n9", "N9"))} ${again}`)).toMatchObject(otherInput)
  expect(await pgbarge(`load a.csv a.csv ${again}`)).toMatchObject(otherInput)
  expect((await pgbarge(`load a.csv ${again} -t ${other}`)).stderr).toContain(`is of table public.${table}`)
  expect((await pgbarge(`load a.csv ${again} --null n9`)).stderr).toContain("another --null")

  renameSync("a.csv", "moved.csv")
  utimesSync("moved.csv", 1, 1)
  const whole = { status: "COMPLETED", read: 10, loaded: 9, rejected: 1, files: 4 }
  expect(await pgbarge(`load moved.csv ${again}`)).toMatchObject({ code: 0, json: whole })
  const finished = await pgbarge(`load moved.csv ${again}`)
  expect(finished).toMatchObject({ code: 0, json: whole, stderr: expect.stringContaining("complete already") })
  expect(await pgbarge(`load b.csv ${again}`)).toMatchObject(otherInput)
  expect([await rowsOf(table), await rowsOf(other)]).toEqual([loadedRows(10, [7]), []])
})

test("a change past the part of a large file that a load waits for is refused too", async () => {
  const table = await newTable("id int")
  const wide = csv(700, [690]).replaceAll("\n", `,${"-".repeat(100_000)}\n`)
  const setLastByte = (byte: string) => {
    const descriptor = openSync("large.csv", "r+")
    writeSync(descriptor, byte, wide.length - 2)
    closeSync(descriptor)
  }
  const load = `load ${file("large.csv", wide)} -t ${table} --id large --ignore-unknown --batch-size 20 --json`
  expect(await pgbarge(load)).toMatchObject({ code: 1, json: { read: 680 } })
  setLastByte("+")
  expect(await pgbarge(`${load} --max-errors 1`)).toMatchObject(otherInput)
  setLastByte("-")
  expect(await pgbarge(`${load} --max-errors 1`)).toMatchObject({ code: 0, json: { read: 700 } })
  setLastByte("+")
  expect(await pgbarge(load)).toMatchObject(otherInput)
  expect(await rowsOf(table)).toHaveLength(699)
})

test("standard input goes on if it starts with the same bytes, however they are cut", async () => {
  const table = await keyless()
  const load = `load - -t ${table} --id piped --batch-size 3 --json`
  const again = `${load} --max-errors 1`
  expect(await pgbarge(load, { stdin: input })).toMatchObject({ code: 1, json: { read: 6 } })
  expect(await pgbarge(again, { stdin: input.replace("n2", "N2") })).toMatchObject(otherInput)
  expect(await pgbarge(again, { stdin: csv(4) })).toMatchObject(otherInput)

  async function* trickle() {
    for (const byte of Buffer.from(input)) yield Buffer.of(byte)
  }
  expect(await pgbarge(again, { stdin: trickle() })).toMatchObject({ code: 0, json: { read: 10 } })
  expect(await pgbarge(again, { stdin: input })).toMatchObject({ code: 0, json: { read: 10 } })
  expect(await pgbarge(again, { stdin: input + lines(11, 11) })).toMatchObject(otherInput)
  expect(await rowsOf(table)).toEqual(loadedRows(10, [7]))
})

test("a load that stopped late to ask for a flag goes on with it", async () => {
  const table = await newTable("id int, day date")
  const rows = `${'{"id":1,"pad":"-"}\n'.replace("-", "-".repeat(10_000)).repeat(200)}{"id":2,"day":"03/04/2026"}\n`
  const load = `load ${file("late.jsonl", rows)} -t ${table} --id late --ignore-unknown --json`
  const asked = await pgbarge(load)
  expect(asked).toMatchObject({ code: 1, stderr: expect.stringMatching(/--date-order.*\nTo go on/) })
  expect(asked.json.read).toBeGreaterThan(0)
  expect(await pgbarge(`${load} --date-order dmy`)).toMatchObject({ code: 0, json: { read: 201 } })
  expect((await pgbarge(`${load} --date-order mdy`)).stderr).toContain("another --date-order")
  expect(await rowsOf(table)).toEqual([...Array(200).fill("(1,)"), "(2,2026-04-03)"])
})

test("a load with no id prints the command that continues it, fit for a shell and with no password", async () => {
  const table = await keyless()
  const name = file("it's $HOME `x`.csv", input)
  const { stdout, stderr } = await pgbarge(["load", name, "-t", table, "--batch-size", "3", "--url", db.url])
  const { password } = new URL(db.url)
  expect(stdout + stderr).not.toContain(password)
  expect(stderr).toContain("PGPASSWORD")

  const printed = /^ {2}pgbarge (.*)$/m.exec(stderr)![1]
  const words = execFileSync("sh", ["-c", `printf '%s\\n' ${printed}`], { encoding: "utf8" })
    .trim()
    .split("\n")
  expect(await pgbarge([...words, "--max-errors", "1"], { env: { PGPASSWORD: password } })).toMatchObject({ code: 0 })
  expect(await rowsOf(table)).toEqual(loadedRows(10, [7]))
})

/** Fails a staged load at its last row, so that all of its files are stored. */
const failAtEnd = async (table: string) => {
  await db.query(`CREATE OR REPLACE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    FOR i IN 1..400 LOOP
      EXIT WHEN EXISTS (SELECT FROM relyt_sys.pgbarge_load WHERE process_id = TG_TABLE_NAME AND final_files IS NOT NULL);
      PERFORM pg_sleep(0.05);
    END LOOP; RETURN NEW; END $$;
    ALTER TABLE ${table} ADD CHECK (id <> 10); CREATE TRIGGER slow BEFORE INSERT ON ${table} FOR EACH ROW EXECUTE FUNCTION slow()`)
  await pgbarge(`load ${file("gone.csv", csv(10))} -t ${table} --id ${table} --batch-size 6 --storage ${bucket.url}/r`)
  rmSync("gone.csv")
}

test("resume imports the staged files with no source, from the load's own bucket", async () => {
  const table = await keyless()
  await failAtEnd(table)
  expect(await pgbarge(`resume ${table} --json`)).toMatchObject({ code: 1, json: { status: "FAILED", read: 6 } })
  const resumed = await pgbarge(`resume ${table} --max-errors 1 --rejects resumed.csv --json`)
  expect(resumed).toMatchObject({ code: 0, json: { status: "COMPLETED", read: 10, rejected: 1 } })
  expect(resumed.stderr).toContain("Wrote 1 reject to resumed.csv")
  expect(await pgbarge(`resume ${table}`)).toMatchObject({ code: 0 })
  expect([await rowsOf(table), await bucket.keys()]).toEqual([loadedRows(9), []])
})

test("resume says that an unstaged load needs its source", async () => {
  const table = await keyless()
  await pgbarge(`load ${file("c.csv", input)} -t ${table} --id unstaged --batch-size 3`)
  expect(await pgbarge("resume unstaged")).toMatchObject({ code: 1, stderr: expect.stringContaining("after 6 rows") })
  expect((await pgbarge("resume unstagd")).stderr).toContain('Did you mean "unstaged"?')
})

test("a flag that a reject suggests can't join a load that has stored rows", async () => {
  const table = await keyless()
  const path = file("marked.csv", "id,name\n1,n/a\n2,b\nn/a,c\n4,n/a\n")
  const command = `load ${path} -t ${table} --id ${table} --batch-size 2 --storage none --json`
  expect(await pgbarge(command)).toMatchObject({ code: 1, json: { loaded: 2 } })
  const refused = { code: 1, stderr: expect.stringContaining("a new --null would read the rest unlike them") }
  expect(await pgbarge(`${command} --null n/a`)).toMatchObject(refused)
  expect(await pgbarge(`${command} --max-errors 1`)).toMatchObject({ code: 0, json: { loaded: 3, rejected: 1 } })
})
