import { buffer } from "node:stream/consumers"
import postgres from "postgres"
import { describe, expect, test } from "vitest"
import { commandForFile, csv, loadedRows } from "./command.ts"

const { db, pgbarge, file, newTable, rowsOf } = await commandForFile()

const columns = "id int, note text, other text, doc jsonb, blob bytea, tags text[]"
const source = await newTable(columns)
await db.query(String.raw`
  SELECT setseed(0.5);
  INSERT INTO ${source}
  SELECT id, note, CASE WHEN id % 3 > 0 THEN reverse(note) END, to_jsonb(note), convert_to(note, 'UTF8'), ARRAY[note, NULL]
  FROM generate_series(1, 300) id, LATERAL (
    SELECT coalesce(string_agg((ARRAY['"', '''', ',', '\', 'x\N', '\.', 'n', ' ', 'é', E'\t', E'\n', E'\r', E'\b', E'\x01'])
      [1 + floor(random() * 14)], ''), '') AS note FROM generate_series(1, id % 6)
  ) made`)

const copied = async (options: string) => {
  const sql = postgres(db.url, { max: 1 })
  try {
    return await buffer(await sql.unsafe(`COPY ${source} TO STDOUT (${options})`).readable())
  } finally {
    await sql.end({ timeout: 0 })
  }
}

test.each([
  ["FORMAT text", "--format text"],
  ["FORMAT text, DELIMITER ','", "--format text --delimiter ,"],
  ["FORMAT text, NULL 'NULL'", "--format text --null NULL"],
  ["FORMAT csv, HEADER", ""],
  ["FORMAT csv", "--fields id,note,other,doc,blob,tags"],
  ["FORMAT csv, HEADER, QUOTE ''''", "--quote '"],
  ["FORMAT csv, HEADER, ESCAPE '\\', FORCE_QUOTE *", "--escape \\"],
  ["FORMAT csv, HEADER, ESCAPE '\\'", "--escape \\ --exact"],
])("what COPY writes with %s loads back identical", async (options, flags) => {
  const table = await newTable(columns)
  const ran = await pgbarge(`load ${file("copied", await copied(options))} -t ${table} --storage none ${flags}`)
  expect(ran.code, ran.stderr).toBe(0)
  expect(await rowsOf(table)).toEqual(await rowsOf(source))
})

test("a first line that may be a row makes no table, until its fields are named", async () => {
  const load = `load ${file("towns.csv", "Ines,Porto\nOmar,Cairo\n")} -t towns --create --storage none`
  expect(await pgbarge(load)).toMatchObject({ code: 1, stderr: expect.stringContaining("--fields") })
  expect(await db.query("SELECT to_regclass('towns') AS made")).toEqual([{ made: null }])
  expect(await pgbarge(`${load} --fields name,town`)).toMatchObject({ code: 0 })
  expect(await rowsOf("towns")).toEqual(["(Ines,Porto)", "(Omar,Cairo)"])
})

test("a flag that would count rows otherwise can't join a load, though a reject names it", async () => {
  const table = await newTable("id int, name text")
  const load = `load ${file("open.csv", `${csv(4)}5,"open\n`)} -t ${table} --id open --batch-size 2 --storage none`
  expect((await pgbarge(load)).stderr).toContain("--quote none")
  expect((await pgbarge(`${load} --quote none`)).stderr).toContain("was started with another --quote")
})

describe("a load that release 1 began", () => {
  /** Stops at the bad id, with six rows committed. */
  const begin = async (more: string) => {
    const table = await newTable("id int, name text")
    const load = `load ${file(`${table}.csv`, csv(200, [7]) + more)} -t ${table} --id ${table} --batch-size 3 --storage none`
    expect(await pgbarge(`${load} --json`)).toMatchObject({ code: 1, json: { read: 6 } })
    const unmarked = await db.query(
      `UPDATE relyt_sys.pgbarge_load SET settings = replace(settings, ' pgbarge-release=2', '')
        WHERE process_id = $1 AND settings LIKE '% pgbarge-release=2%' RETURNING 1`,
      [table],
    )
    expect(unmarked).toHaveLength(1)
    return { table, again: `${load} --max-errors 9 --batch-size 500` }
  }

  test("finishes where the rules agree", async () => {
    const { table, again } = await begin("Total,200\n")
    expect(await pgbarge(again)).toMatchObject({ code: 0 })
    expect(await pgbarge(again)).toMatchObject({ code: 0, stderr: expect.stringContaining("complete already") })
    expect(await rowsOf(table)).toEqual(loadedRows(200, [7]))
  })

  test("is refused, with the reason, where they don't", async () => {
    const { table, again } = await begin('201,"Tall\n202,Pipe 9"\n')
    expect(await pgbarge(again)).toMatchObject({ code: 1, stderr: expect.stringMatching(/earlier release.*line 202/) })
    expect(await rowsOf(table)).toEqual(loadedRows(6))
  })
})
