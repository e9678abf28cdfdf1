import { expect, test } from "vitest"
import { failureOf, loadingInto, unique } from "../faults/loading.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"
import { contentOf } from "../support/oracle.ts"
import { routesTo } from "../support/routes.ts"
import { auxiliaryOf, listOf, migrateOn, placesOf, routedTable } from "./tables.ts"

const db = await databaseForFile()
const routes = await routesTo(db, await createBucket())
const { open, newTable, newRole } = loadingInto(db)

const routed = async (sizes, threshold?) => {
  const table = unique("t")
  await routedTable(db, table, sizes)
  if (threshold) await migrateOn(db, { tables: [table], threshold })
  return table
}

test.each(["unstaged copy on pg", "file_fdw on postgres.js", "aws_s3 on pg", "relyt on pg"])(
  "a load by %s follows a set-up, a migration and a restore that come while it runs",
  async (route) => {
    const table = await newTable("id int PRIMARY KEY, group_id int, note text")
    const loader = await open(table, routes[route])
    const send = async (...rows) => {
      await loader.insert(rows.map(([id, group_id]) => ({ id, group_id })))
      await loader.flush()
    }
    await send([1, 7], [2, 7], [3, 8])
    // Taken before the change, and imported after it.
    await loader.insert([{ id: 4, group_id: 7 }])
    await migrateOn(db, { tables: [table], setup: true, threshold: 2 })
    await send([1, 7], [5, 8])
    expect(await placesOf(db, table)).toEqual({ main: { 8: 2 }, auxiliary: { 7: 3 }, listed: ["7"] })
    await migrateOn(db, { tables: [table], restore: [7] })
    await send([2, 7], [6, 7])
    expect(await placesOf(db, table)).toEqual({ main: { 7: 4, 8: 2 }, auxiliary: {}, listed: [] })
    expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", loaded: 8 })
  },
)

test("an upsert that changes a row's group moves the row, with the columns that it doesn't give", async () => {
  const table = await routed({ 7: 2, 8: 1 }, 2)
  await load(db, { table }, [
    { id: 1, group_id: 8 },
    { id: 3, group_id: 7 },
    { id: 2, note: "in place" },
  ])
  expect(await contentOf(db, table)).toEqual(["(1,8,n1)"])
  expect(await contentOf(db, auxiliaryOf(table))).toEqual(['(2,7,"in place")', "(3,7,n1)"])
})

test("a column that is added under a running load moves with its row", async () => {
  const table = await routed({ 7: 2, 8: 1 }, 2)
  const loader = await open(table)
  await db.query(`ALTER TABLE ${table} ADD extra text; ALTER TABLE ${auxiliaryOf(table)} ADD extra text;
    UPDATE ${table} SET extra = 'kept'`)
  await loader.insert([{ id: 3, group_id: 7 }])
  await loader.shutdown()
  expect(await contentOf(db, auxiliaryOf(table))).toContain("(3,7,n1,kept)")
})

test("a load aimed at the auxiliary table lists its groups and brings their rows over", async () => {
  const table = await routed({ 7: 2, 8: 1 })
  await load(db, { table: auxiliaryOf(table) }, [{ group_id: 7 }])
  expect(await placesOf(db, table)).toEqual({ main: { 8: 1 }, auxiliary: { 7: 3 }, listed: ["7"] })
})

test("two loaders that give one new key different groups leave it in one table", async () => {
  const table = await routed({ 7: 1 }, 1)
  const rowsIn = (group_id) => Array.from({ length: 400 }, (_, n) => ({ id: 10 + n, group_id }))
  await Promise.all([7, 8].map((group) => load(db, { table, batchSize: 20 }, rowsIn(group))))
  expect(await db.query(`SELECT count(*)::int, count(DISTINCT id)::int AS keys FROM ${table}_all`)).toEqual([
    { count: 401, keys: 401 },
  ])
})

test.each([
  ["DROP TABLE <list>", /half set up.*_relyt_routing doesn't.*migrate --setup/],
  ["DROP TABLE <auxiliary> CASCADE", /half set up.*_relyt_massive_group doesn't/],
  ["ALTER TABLE <main> ADD extra int", /has column "extra" and .*_relyt_massive_group doesn't/],
  [
    "DROP VIEW <main>_all; ALTER TABLE <auxiliary> ALTER note TYPE varchar(9)",
    /"note" is text in .* but character var/,
  ],
  ["ALTER TABLE <auxiliary> DROP CONSTRAINT <auxiliary>_pkey", /different primary keys/],
  ["ALTER TABLE <list> RENAME routing_id TO id", /must have the columns routing_id and store_table_name/],
  ["CREATE TABLE <main>_child (id int CONSTRAINT to_main REFERENCES <main>)", /foreign key "to_main"/],
  [
    "ALTER TABLE <main> RENAME group_id TO tenant; ALTER TABLE <auxiliary> RENAME group_id TO tenant",
    /--routing-column/,
  ],
])("a load is refused at the start after %s", async (sql, message) => {
  const table = await routed({})
  const names = { main: table, auxiliary: auxiliaryOf(table), list: listOf(table) }
  await db.query(sql.replace(/<(\w+)>/g, (_, name) => names[name]))
  expect(await failureOf(open(table))).toMatchObject({
    reason: "InvalidTarget",
    message: expect.stringMatching(message),
  })
})

test("a role that can't move rows is told which privileges it lacks", async () => {
  const table = await routed({})
  const { role, url } = await newRole()
  await db.query(`GRANT SELECT, INSERT, UPDATE ON ${table}, ${auxiliaryOf(table)} TO ${role}`)
  const { message } = await failureOf(open(table, { database: url }))
  expect(message).toMatch(/lacks what routing needs: SELECT on relyt_sys\.\w+, DELETE on public/)
})
