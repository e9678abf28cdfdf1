import { expect, test } from "vitest"
import { commandForFile } from "./command.ts"

const { db, pgbarge, file, newTable, rowsOf } = await commandForFile()

const setUp = async () => {
  const table = await newTable("id int primary key, tenant int")
  await db.query(`INSERT INTO ${table} VALUES (1, 7), (2, 7), (3, 7), (4, 8), (5, 8), (6, 9)`)
  const migrate = (flags: string) => pgbarge(`migrate --tables ${table} --routing-column tenant ${flags}`)
  const auxiliary = `${table}_relyt_massive_group`
  expect((await migrate("--setup")).stdout).toContain(`Created table public.${auxiliary}`)
  return { table, auxiliary, migrate }
}

test("migrate lists, moves and restores groups, and load follows the routing", async () => {
  const { table, auxiliary, migrate } = await setUp()
  expect((await migrate("--threshold 2 --dry-run")).stdout).toMatch(
    /7 +move +3\n8 +move +2\n.*would move 5 rows of 2 groups/,
  )
  expect(await rowsOf(auxiliary)).toEqual([])

  expect(await migrate("--threshold 2")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("moved 5 rows of 2 groups"),
  })
  await pgbarge(`load ${file("more.csv", "id,tenant\n10,8\n11,9\n")} -t ${table} --routing-column tenant`)
  expect(await rowsOf(table)).toEqual(["(6,9)", "(11,9)"])

  const { json } = await migrate("--restore 8 --json")
  expect(json).toMatchObject({
    status: "COMPLETED",
    tables: [{ groups: [{ group: "8", action: "restore", rows: 3 }] }],
  })
  expect(await rowsOf(auxiliary)).toEqual(["(1,7)", "(2,7)", "(3,7)"])
})

test("a group that fails is named, the others move, and the exit code is 1", async () => {
  const { auxiliary, migrate } = await setUp()
  await db.query(`ALTER TABLE ${auxiliary} ADD CONSTRAINT not_two CHECK (id <> 2)`)
  const { code, stdout, stderr } = await migrate("--threshold 2")
  expect(code).toBe(1)
  expect(stderr).toMatch(/error: Group 7 of .*not_two/)
  expect(stdout).toContain("1 group failed")
  expect(await rowsOf(auxiliary)).toEqual(["(4,8)", "(5,8)"])
})
