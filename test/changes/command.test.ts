import { readFileSync } from "node:fs"
import { expect, test } from "vitest"
import { commandForFile } from "../command/command.ts"

const { db, pgbarge, file, newTable, rowsOf } = await commandForFile()

const seeded = async (columns = "id int primary key, name text, at date") => {
  const table = await newTable(columns)
  await db.query(`INSERT INTO ${table} SELECT n, 'old' FROM generate_series(1, 3) n`)
  return table
}

test.each([
  ["AWS DMS", "dms.csv", "U,1,new\nD,2,\nI,4,four\n", "--fields Op,id,name --delete-when Op=D"],
  [
    "Fivetran",
    "fivetran.csv",
    "ID,NAME,_FIVETRAN_DELETED\n1,new,FALSE\n2,old,TRUE\n4,four,FALSE\n",
    "--delete-when _fivetran_deleted",
  ],
  [
    "Airbyte",
    "airbyte.jsonl",
    '{"id":1,"name":"new","_ab_cdc_deleted_at":null}\n{"id":2,"_ab_cdc_deleted_at":"2026-01-01T00:00:00Z"}\n{"id":4,"name":"four"}\n',
    "--delete-when _ab_cdc_deleted_at",
  ],
  [
    "Debezium",
    "debezium.jsonl",
    '{"id":1,"name":"new","__deleted":"false"}\n{"id":2,"name":null,"__deleted":"true"}\n{"id":4,"name":"four","__deleted":"false"}\n',
    "--delete-when __deleted=true",
  ],
])("the files of %s keep a table in step", async (_, name, content, flags) => {
  const table = await seeded("id int primary key, name text")
  const { code, stdout, stderr } = await pgbarge(`load ${file(name, content)} --table ${table} ${flags}`)
  expect(code, stderr).toBe(0)
  expect(stdout).toContain("3 rows read = 3 loaded")
  expect(stdout).toContain("1 row deleted")
  expect(await rowsOf(table)).toEqual(["(1,new)", "(3,old)", "(4,four)"])
})

const unavailable = "__debezium_unavailable_value"

test.each([
  ["toast.csv", `op,id,name,doc,tags,blob\nu,1,new,${unavailable},${unavailable},${btoa(unavailable)}\n`],
  [
    "toast.jsonl",
    `${JSON.stringify({ op: "u", id: 1, name: "new", doc: unavailable, tags: [unavailable], blob: btoa(unavailable) })}\n`,
  ],
])("Debezium's placeholder in %s leaves the stored value", async (name, content) => {
  const table = await newTable("id int primary key, name text, doc jsonb, tags text[], blob bytea")
  await db.query(`INSERT INTO ${table} VALUES (1, 'old', '1', '{a}', 'b')`)
  const { code, stderr } = await pgbarge(
    `load ${file(name, content)} --table ${table} --delete-when op=d --bytes base64`,
  )
  expect(code, stderr).toBe(0)
  expect(await rowsOf(table)).toEqual(['(1,new,1,{a},"\\\\x62")'])
})

test("a delete isn't held up by a value that it doesn't read", async () => {
  const table = await seeded()
  const input = file("odd.csv", "op,id,name,at\nU,1,new,2026-01-02\nD,2,x,someday\n")
  expect((await pgbarge(`load ${input} --table ${table} --delete-when op=D --json`)).json).toMatchObject({
    rejected: 0,
    deleted: 1,
  })
})

test.each(["bad.csv", "bad.jsonl"])("a delete in %s is still one when it is mended and loaded", async (rejects) => {
  const table = await seeded()
  await db.query(`CREATE TABLE ${table}_child (id int REFERENCES ${table}); INSERT INTO ${table}_child VALUES (2)`)
  const input = file("refused.csv", "op,id,name,at\nD,2,,\nD,3x,,\nU,5x,five,\nU,6,six,\n")
  const first = await pgbarge(`load ${input} --table ${table} --delete-when op=D --max-errors 3 --rejects ${rejects}`)
  expect(first.stderr).toMatch(/line 2 \(a delete\).*foreign key/)
  await db.query(`DELETE FROM ${table}_child`)
  file(rejects, readFileSync(rejects, "utf8").replace('"3x"', '"3"').replace('"5x"', '"5"'))
  expect((await pgbarge(`load ${rejects} --table ${table} --json`)).json).toMatchObject({ loaded: 3, deleted: 2 })
  expect(await rowsOf(table)).toEqual(["(1,old,)", "(5,five,)", "(6,six,)"])
})

test("versions compare in the column's type, and a stale row is skipped", async () => {
  const table = await newTable("id int primary key, name text, v numeric")
  const input = file("versions.csv", "op,id,name,v\nU,1,ten,10\nU,1,nine,9\nD,1,,9.5\nU,1,tie,10.0\n")
  const { json } = await pgbarge(`load ${input} --table ${table} --delete-when op=D --version-column v --json`)
  expect(json).toMatchObject({ loaded: 3, skipped: 1, deleted: 0 })
  expect(await rowsOf(table)).toEqual(["(1,tie,10.0)"])
})

test("--create makes no column of the field that marks deletes", async () => {
  const input = file("first.csv", "op,id,name\nI,1,a\nI,2,b\nD,1,a\n")
  await pgbarge(`load ${input} --table made --create --key id --delete-when op=D`)
  expect(await rowsOf("made")).toEqual(["(2,b)"])
})

test("pgbarge delete goes by the key or by other columns, for a role that may only delete", async () => {
  const table = await seeded()
  await db.query(
    `CREATE ROLE ${db.name}_deleter LOGIN PASSWORD 'p'; GRANT SELECT, DELETE ON ${table} TO ${db.name}_deleter`,
  )
  await pgbarge(`init --grant-to ${db.name}_deleter`)
  const url = db.url.replace(/\/\/[^@]+@/, `//${db.name}_deleter:p@`)
  const ids = file("ids.csv", "id,at,why\n1,never,left\n9,,\n")
  expect((await pgbarge(`delete ${ids} --table ${table} --url ${url} --dry-run`)).stdout).toContain(
    "would have 1 row deleted",
  )
  expect(await rowsOf(table)).toHaveLength(3)
  expect((await pgbarge(`delete ${ids} --table ${table} --url ${url} --json`)).json).toMatchObject({
    loaded: 2,
    deleted: 1,
  })

  const names = file("names.jsonl", '{"name":"old"}\n{"name":null}\n{"id":2}\n')
  const { json, stderr } = await pgbarge(`delete ${names} --table ${table} --by name --max-errors 2 --id gone --json`)
  expect(json).toMatchObject({ loaded: 1, rejected: 2, deleted: 2 })
  expect(stderr).toContain("No index of")
  expect((await pgbarge("status gone --json")).json.deleted).toBe(2)
})

test.each([
  ["id int, name text", "delete", "", /no primary key to delete by.*--by/],
  ["id int, name text", "load", "--delete-when name", /no primary key to delete by/],
  ["id int primary key, name text", "load", "--delete-when op=D", /no field "op", which --delete-when needs/],
  ["id int primary key, name text, g int", "delete", "--by g", /no field "g", which --by needs/],
  ["id int primary key, name text", "delete", "--by nam", /Did you mean "name"/],
  ["id int primary key, name json", "load", "--version-column name", /json, has no order/],
  ["id int primary key, name text", "load", "--version-column id", /part of the key/],
  ["id int primary key, name text", "load", "--version-column name --on-conflict nothing", /never updates/],
  ["id int primary key, name text", "load", "--by name", /--by goes with --delete-when/],
])("(%s) refuses %s %s before anything is written", async (columns, command, flags, message) => {
  const table = await newTable(columns)
  const { code, stderr } = await pgbarge(
    `${command} ${file("plain.csv", "id,name\n1,1\n")} --table ${table} --id ${table} ${flags}`,
  )
  expect(stderr).toMatch(message)
  expect(code).not.toBe(0)
  expect(await db.query(`TABLE ${table}`)).toEqual([])
  expect((await pgbarge(`status ${table}`)).code).not.toBe(0)
})
