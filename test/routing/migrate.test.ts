import { once } from "node:events"
import { migrate } from "@pgbarge/migrate"
import * as pgDriver from "@pgbarge/pg"
import * as postgresDriver from "@pgbarge/postgres"
import pg from "pg"
import { expect, onTestFinished, test } from "vitest"
import { eventually, failureOf, loadingInto, range, unique } from "../faults/loading.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { contentOf } from "../support/oracle.ts"
import { startProxy } from "../support/proxy.ts"
import { relytStandIn } from "../support/stand-ins/relyt.ts"
import { auxiliaryOf, helperIndexes, listOf, migrateOn, placesOf, routedTable } from "./tables.ts"

const db = await databaseForFile()
const relyt = relytStandIn(pgDriver.layer(db.url), await createBucket())
const { newTable, newRole, waitingFor } = loadingInto(db)

const routed = async (sizes) => {
  const table = unique("t")
  await routedTable(db, table, sizes)
  return table
}

const connect = async () => {
  const client = new pg.Client(db.url)
  await client.connect()
  onTestFinished(() => client.end())
  return client
}

const groupsOf = (report) =>
  report.tables[0].groups.map(({ group, action, status, rows }) => `${group} ${action} ${status} ${rows}`)

const drivers = { pg: pgDriver.layer(db.url), "postgres.js": postgresDriver.layer(db.url), Relyt: relyt.layer }

test.each(Object.keys(drivers))("on %s it sets up, moves groups at the threshold, and restores them", async (name) => {
  const table = await newTable("id serial PRIMARY KEY, group_id int, note text")
  await db.query(`INSERT INTO ${table} (group_id) SELECT unnest('{1,1,1,1,2,2,2,3,3,NULL,NULL,NULL}'::int[])`)
  const before = await contentOf(db, table)
  const run = (options) => migrate({ database: drivers[name], tables: [table], ...options })

  expect(groupsOf(await run({ threshold: 3, dryRun: true }))).toEqual(["1 move planned 4", "2 move planned 3"])
  expect((await run({ setup: true })).tables[0].created).toHaveLength(4)
  expect((await run({ setup: true })).tables[0].created).toEqual([])
  expect(groupsOf(await run({ threshold: 3 }))).toEqual(["1 move done 4", "2 move done 3"])
  expect(await placesOf(db, table)).toEqual({ main: { 3: 2, null: 3 }, auxiliary: { 1: 4, 2: 3 }, listed: ["1", "2"] })
  expect(await contentOf(db, `${table}_all`)).toEqual(before)
  expect(groupsOf(await run({ threshold: 3 }))).toEqual([])

  const restored = await run({ restore: [1, "2", 9] })
  expect(groupsOf(restored)).toEqual(["1 restore done 4", "2 restore done 3"])
  expect(restored.tables[0].warnings).toEqual([expect.stringContaining('Group "9" is not in')])
  expect(await contentOf(db, table)).toEqual(before)
  expect((await placesOf(db, table)).listed).toEqual([])
  expect(relyt.refused).toEqual([])
  if (name === "Relyt")
    expect(relyt.ddl).toContainEqual(expect.stringMatching(/_routing" .*USING heap DISTRIBUTED NONE/))
})

test.each([
  ["update", "stray"],
  ["nothing", "n1"],
])("a sweep in the conflict mode %s keeps the row %s", async (conflictMode, kept) => {
  const table = await routed({ 7: 2 })
  await migrateOn(db, { tables: [table], threshold: 2 })
  await db.query(`INSERT INTO ${table} VALUES (1, 7, 'stray'), (3, 7, 'new')`)
  const report = await migrateOn(db, { tables: [table], threshold: 100, conflictMode })
  expect(report.tables[0].groups).toEqual([{ group: "7", action: "sweep", status: "done", rows: 2, conflicts: 1 }])
  expect(await contentOf(db, auxiliaryOf(table))).toEqual([`(1,7,${kept})`, "(2,7,n2)", "(3,7,new)"])
  expect(await contentOf(db, table)).toEqual([])
})

test("odd names and groups stay text, and identity and generated columns keep their values", async () => {
  const table = `"Sales Q1"."Order's"`
  const groups = ["o'; DROP TABLE x; --", "back\\slash", "", "007"]
  await db.query(`CREATE SCHEMA "Sales Q1"; CREATE TABLE ${table} (
    id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, "a""b" text, twice int GENERATED ALWAYS AS (id * 2) STORED)`)
  await db.query(`INSERT INTO ${table} ("a""b") SELECT unnest($1::text[])`, [groups])
  const before = await contentOf(db, table)
  const report = await migrateOn(db, { tables: [table], setup: true, threshold: 1, routingColumn: 'a"b' })
  expect(report.tables[0].groups.map(({ group }) => group).sort()).toEqual(groups.toSorted())
  expect(await contentOf(db, `"Sales Q1"."Order's_relyt_massive_group"`)).toEqual(before)
})

test.each(["", "ON DELETE CASCADE"])("it refuses a table that a foreign key points at %s", async (action) => {
  const table = await routed({ 7: 2 })
  await db.query(`CREATE TABLE ${table}_child (id int CONSTRAINT to_main REFERENCES ${table} ${action})`)
  const { message } = await failureOf(migrateOn(db, { tables: [table], threshold: 1 }))
  expect(message).toContain(`the foreign key "to_main" of ${table}_child`)
  expect((await placesOf(db, table)).main).toEqual({ 7: 2 })
})

test("what another writer commits while the migration waits for it is moved too", async () => {
  const table = await routed({ 7: 2 })
  const writer = await connect()
  await writer.query(
    `BEGIN; UPDATE ${table} SET note = 'newer' WHERE id = 1; INSERT INTO ${table} VALUES (3, 7, 'late')`,
  )
  const running = migrateOn(db, { tables: [table], threshold: 2 })
  await eventually(async () => expect(await waitingFor(table)).toBe(1))
  await writer.query("COMMIT")
  expect(groupsOf(await running)).toEqual(["7 move done 3"])
  expect(await contentOf(db, auxiliaryOf(table))).toEqual(["(1,7,newer)", "(2,7,n2)", "(3,7,late)"])
})

test("a lock that is never given up fails the groups by name, and moves nothing", async () => {
  const table = await routed({ 7: 3, 8: 2 })
  await (await connect()).query(`BEGIN; DELETE FROM ${table} WHERE id = 1`)
  const causes = []
  const onProgress = ({ retrying }) => retrying && causes.push(retrying)
  const report = await migrateOn(db, { tables: [table], threshold: 2, lockTimeoutMs: 200, onProgress })
  expect(report.status).toBe("FAILED")
  expect(groupsOf(report)).toEqual(["7 move failed 3", "8 move failed 2"])
  expect(report.tables[0].groups[0].error).toContain("--lock-timeout")
  expect(causes).not.toEqual([])
  expect(await placesOf(db, table)).toEqual({ main: { 7: 3, 8: 2 }, auxiliary: {}, listed: [] })
})

test("a trigger that swallows moved rows fails the group, and loses none", async () => {
  const table = await routed({ 7: 2 })
  await loadingInto(db).onInsert(auxiliaryOf(table), "IF NEW.id = 2 THEN RETURN NULL; END IF")
  expect(groupsOf(await migrateOn(db, { tables: [table], threshold: 1 }))).toEqual(["7 move failed 2"])
  expect(await placesOf(db, table)).toEqual({ main: { 7: 2 }, auxiliary: {}, listed: [] })
})

test("a move whose COMMIT goes unanswered is reported once, with its rows", async () => {
  const table = await routed({ 7: 3 })
  await using proxy = await startProxy(db.url)
  const dropped = proxy.dropRepliesAfter("COMMIT\0", { skip: 1, cut: true })
  expect(groupsOf(await migrateOn(proxy, { tables: [table], threshold: 1 }))).toEqual(["7 move done 3"])
  await dropped
  expect((await placesOf(db, table)).auxiliary).toEqual({ 7: 3 })
})

const manyGroups = Object.fromEntries(range(1, 40).map((group) => [group, 5]))

test("many groups share one index, which is dropped afterwards, and a signal stops between them", async () => {
  const table = await routed(manyGroups)
  const stop = new AbortController()
  const phases = new Set()
  const onProgress = ({ phase, groupsDone }) => {
    phases.add(phase)
    if (groupsDone === 3) stop.abort()
  }
  const { reason } = await failureOf(migrateOn(db, { tables: [table], threshold: 5, onProgress, signal: stop.signal }))
  expect([reason, ...phases]).toEqual(["Aborted", "counting", "indexing", "moving"])
  expect((await placesOf(db, table)).listed).toHaveLength(3)
  expect(groupsOf(await migrateOn(db, { tables: [table], threshold: 5 }))).toHaveLength(37)
  expect(await helperIndexes(db)).toEqual([])
})

test("a role that wrote to the main table can migrate after the set-up, though it can't build an index", async () => {
  const { role, url } = await newRole()
  const table = await newTable("id int PRIMARY KEY, group_id int")
  await db.query(`INSERT INTO ${table} SELECT n, n % 40 FROM generate_series(1, 200) n;
    GRANT SELECT, INSERT, UPDATE, DELETE ON ${table} TO ${role}`)
  await migrateOn(db, { tables: [table], setup: true })
  const report = await migrateOn({ url }, { tables: [table], threshold: 5 })
  expect(report).toMatchObject({ status: "COMPLETED", tables: [{ warnings: [expect.stringContaining("owner")] }] })
  expect((await placesOf(db, table)).listed).toHaveLength(40)
})

test("a running Go loader hears of a move", async () => {
  const table = await routed({ 7: 1 })
  const listener = await connect()
  await listener.query(`LISTEN ${table}_relyt_routing_channel`)
  const heard = once(listener, "notification")
  await migrateOn(db, { tables: [table], threshold: 1 })
  expect((await heard)[0].channel).toBe(`${table}_relyt_routing_channel`)
  expect(await contentOf(db, listOf(table))).toEqual([`(7,${auxiliaryOf(table)})`])
})

test.each([
  [{ tables: ["nowhere"], threshold: 1 }, /nowhere/],
  [{ threshold: 1 }, /Routing isn't set up.*--setup/],
  [{ threshold: 0 }, /threshold must be a whole number/],
  [{ treshold: 1 }, /Did you mean "threshold"/],
  [{ threshold: 1, restore: [1] }, /not both/],
  [{ setup: true, routingColumn: "group" }, /no routing column "group"/],
  [{}, /nothing to do/],
])("%j is refused at the start", async (options, message) => {
  const table = await newTable("id int, group_id int")
  expect((await failureOf(migrateOn(db, { tables: [table], ...options }))).message).toMatch(message)
})
