import { mkdirSync } from "node:fs"
import pg from "pg"
import { expect, onTestFinished, test } from "vitest"
import { commandForFile } from "./command.ts"

const { db, pgbarge, file, newTable, rowsOf } = await commandForFile()

const columnsOf = async (table) =>
  (
    await db.query(`SELECT attname || ' ' || format_type(atttypid, atttypmod) AS "column" FROM pg_attribute
      WHERE attrelid = '${table}'::regclass AND attnum > 0 ORDER BY attnum`)
  ).map(({ column }) => column)

test("a new field gets a column that holds every file's values, and one that is only NULL waits", async () => {
  const table = await newTable("id int primary key")
  const inputs = [
    file("a.csv", "ID,amount,Empty,op,old\n1,5,,I,x\n"),
    file("b.jsonl", '{"id":2,"later":null}\n{"id":3,"Amount":1.5,"day":"2026-01-02"}\n'),
  ].join(" ")
  const run = (flags = "") =>
    pgbarge(`load ${inputs} --table ${table} --add-columns --delete-when op=D --map old=new ${flags}`)
  expect(await run("--dry-run")).toMatchObject({ code: 0, stderr: expect.stringContaining("Would add") })
  expect(await columnsOf(table)).toEqual(["id integer"])
  expect((await run()).code).toBe(0)
  expect(await columnsOf(table)).toEqual(["id integer", "amount numeric", "new text", "day date"])
  expect(await rowsOf(table)).toEqual(["(1,5,x,)", "(2,,,)", "(3,1.5,,2026-01-02)"])
  await pgbarge(`load - --table ${table} --add-columns`, { stdin: '{"id":4,"later":true}\n' })
  expect((await columnsOf(table)).at(-1)).toBe("later boolean")
})

test("a load that stopped after the columns were added goes on under its id", async () => {
  const table = await newTable("id int CHECK (id < 3)")
  const args = `load ${file("c.csv", "id,n\n1,1\n2,2\n3,3\n")} --table ${table} --add-columns --id again --batch-size 1`
  expect((await pgbarge(args)).code).toBe(1)
  expect((await pgbarge(`${args} --max-errors 1`)).code).toBe(0)
  expect(await rowsOf(table)).toEqual(["(1,1)", "(2,2)"])
})

test("both routed tables get the column", async () => {
  const table = await newTable("id int, group_id int, primary key (group_id, id)")
  await pgbarge(`load ${file("d.csv", "id,group_id\n1,1\n2,1\n")} --table ${table}`)
  await pgbarge(`migrate --tables ${table} --setup --threshold 2`)
  await pgbarge(`load ${file("e.csv", "id,group_id,note\n3,1,a\n4,2,b\n")} --table ${table} --add-columns`)
  expect([await rowsOf(table), await rowsOf(`${table}_relyt_massive_group`)]).toEqual([
    ["(4,2,b)"],
    ["(1,1,)", "(2,1,)", "(3,1,a)"],
  ])
})

test("the ALTER gives way to readers", async () => {
  const table = await newTable("id int")
  const reader = new pg.Client(db.url)
  await reader.connect()
  onTestFinished(() => reader.end())
  await reader.query(`BEGIN; TABLE ${table}`)
  const loading = pgbarge(`load ${file("f.csv", "id,n\n1,1\n")} --table ${table} --add-columns`)
  const waiting = () => db.query(`SELECT 1 FROM pg_locks WHERE relation = '${table}'::regclass AND NOT granted`)
  await expect.poll(waiting, { interval: 5, timeout: 30_000 }).toHaveLength(1)
  expect(await rowsOf(table)).toEqual([])
  await reader.query("COMMIT")
  expect([(await loading).code, await rowsOf(table)]).toEqual([0, ["(1,1)"]])
})

test("it stops past its limit, over all of a feed's runs, and takes no headerless file's values for names", async () => {
  mkdirSync("drop")
  const run = () =>
    pgbarge("load drop --table made --create --id made --new-files --settle 0 --add-columns --max-new-columns 2")
  file("drop/0.json", "[]")
  expect((await run()).code).toBe(0)
  file("drop/1.jsonl", '{"id":1,"a":null}\n')
  await run()
  file("drop/2.jsonl", '{"id":2,"a":1,"b":2}\n')
  await run()
  file("drop/3.jsonl", '{"id":3,"c":3}\n')
  expect(await run()).toMatchObject({ code: 1, stderr: expect.stringMatching(/1 new field \("c"\).* stops past 2/) })
  expect((await pgbarge(`load ${file("g.csv", "x,y\nz,w\n")} --table made --add-columns`)).code).toBe(1)
  expect(await columnsOf("made")).toEqual(["id bigint", "a bigint", "b bigint"])
})
