import { describe, expect, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { routesTo } from "../support/routes.ts"
import { failureOf, loadingInto, range, rows } from "./loading.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, checkpointOf, onInsert, newRole } = loadingInto(db)
const bucket = await createBucket()
const routes = await routesTo(db, bucket)
await db.query("CREATE TABLE parents (id int PRIMARY KEY)")

const columns = `id int PRIMARY KEY, amount int CHECK (amount >= 0), address inet, name text NOT NULL DEFAULT '',
  code text UNIQUE, parent int REFERENCES parents`

/** Each kind of bad row, and what its reject says. */
const kinds = [
  [{}, { reason: "no closing quote", raw: '"oops' }],
  [{ amount: "many" }, { column: "amount" }],
  [{ address: "nowhere" }, { code: "22P02", column: "address" }],
  [{ name: null }, { code: "23502", column: "name" }],
  [{ amount: -1 }, { code: "23514", column: "amount" }],
  [{ code: "code 1" }, { code: "23505", column: "code" }],
  [{ parent: 7 }, { code: "23503", column: "parent" }],
  [{ name: "banned" }, { code: "P0001", reason: "not that name" }],
]

// Files of three rows, each with a bad one in the middle, and then a clean file.
const ids = range(1, kinds.length * 3 + 3)
const badIds = kinds.map((_, n) => n * 3 + 2)
const good = { amount: 1, address: "127.0.0.1", name: "fine", parent: null }
const batch = {
  kind: "objects",
  source: "input.csv",
  lines: ids.map((id) => id + 1),
  rows: ids.map((id) => ({ id, ...good, code: `code ${id}`, ...kinds[badIds.indexOf(id)]?.[0] })),
  unreadable: new Map([[1, kinds[0][1]]]),
}
const rejects = kinds.map(([, reject], n) => ({ ...reject, position: badIds[n], line: badIds[n] + 1 }))

describe.each(Object.keys(routes))("by %s", (route) => {
  test("a budget of N passes N bad rows of any kind and stops at the next; a larger one goes on", async () => {
    const table = await newTable(columns)
    await onInsert(table, "IF NEW.name = 'banned' THEN RAISE 'not that name'; END IF")
    const concurrency = route.endsWith("pg") ? 2 : 1
    const [heard, logged] = [[], []]
    const loadWith = async (maxErrorRecords) => {
      const listeners = { onReject: (reject) => heard.push(reject), log: (line) => logged.push(line) }
      const loader = await open(table, { ...routes[route], ...listeners, concurrency, batchSize: 3, maxErrorRecords })
      await loader.insertBatch(batch, { start: loader.offset })
      return loader.shutdown()
    }
    const goodUpTo = (last) => ids.filter((id) => id <= last && !badIds.includes(id))

    for (const [budget, reject] of rejects.entries()) {
      const error = await failureOf(loadWith(budget))
      expect(error).toMatchObject({ reason: "TooManyRejects", reject })
      expect(error.message).toContain(`input.csv line ${reject.line}`)
      expect(await idsIn(table)).toEqual(goodUpTo(budget * 3))
      expect(await checkpointOf(table)).toMatchObject({ status: "FAILED", error_records: budget })
    }
    expect(await loadWith(kinds.length)).toMatchObject({ status: "COMPLETED", read: 27, loaded: 19, rejected: 8 })
    expect(await idsIn(table)).toEqual(goodUpTo(27))
    expect(heard).toMatchObject(rejects)
    expect(logged).toEqual(rejects.map(({ line }) => expect.stringContaining(`Rejected input.csv line ${line}`)))
    const stored = "SELECT row_position::int AS id FROM relyt_sys.pgbarge_reject WHERE process_id = $1 ORDER BY 1"
    expect((await db.query(stored, [table])).map(({ id }) => id)).toEqual(badIds)
    expect((await bucket.keys()).filter((key) => key.includes(table))).toEqual([])
    expect(await db.query("TABLE pg_foreign_table")).toEqual([])
  })

  test("a full disk fails the load at once, and is no reject", async () => {
    const table = await newTable()
    await onInsert(table, "IF NEW.id = 15 THEN RAISE disk_full USING message = 'No space left on device'; END IF")
    const loader = await open(table, { ...routes[route], maxErrorRecords: Number.POSITIVE_INFINITY })
    await loader.insert(rows(1, 30))
    expect(await failureOf(loader.shutdown())).toMatchObject({ reason: "Database", cause: { code: "53100" } })
    expect(loader.progress).toMatchObject({ read: 10, rejected: 0, retries: 0 })
    expect(await idsIn(table)).toEqual(range(1, 10))
    expect(await db.query("TABLE pg_foreign_table")).toEqual([])
  })
})

test.each([
  ["on the table", (table, role) => db.query(`REVOKE INSERT ON ${table} FROM ${role}`)],
  ["that a trigger needs for one row", (table) => onInsert(table, "IF NEW.id = 5 THEN DELETE FROM parents; END IF")],
])("a missing privilege %s is no reject", async (_, deny) => {
  const table = await newTable()
  const { role, url } = await newRole()
  await db.query(`GRANT ALL ON ${table} TO ${role}; GRANT CREATE ON DATABASE ${db.name} TO ${role}`)
  const loader = await open(table, { database: url, checkpointSchema: role, maxErrorRecords: 100 })
  await deny(table, role)
  await loader.insert(rows(1, 10))
  expect((await failureOf(loader.shutdown())).message).toMatch(/permission denied for table/)
  expect(loader.progress).toMatchObject({ read: 0, rejected: 0, retries: 0 })
})

test("a large file that is over the budget before it is staged fails by its row, not as a broken download", async () => {
  const table = await newTable("id int, note text")
  const loader = await open(table, { ...routes["file_fdw on pg"], batchSize: 20_000, importTimeoutMs: 5000 })
  await loader.insert(range(1, 20_000).map((id) => ({ id, note: id === 5 ? "\0" : "n".repeat(100) })))
  expect(await failureOf(loader.shutdown())).toMatchObject({ reason: "TooManyRejects", reject: { position: 5 } })
})
