import { randomBytes } from "node:crypto"
import pg from "pg"
import { createLoader } from "pgbarge"
import { expect, onTestFinished, vi } from "vitest"

export const unique = (prefix: string) => `${prefix}_${randomBytes(4).toString("hex")}`

export const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, n) => first + n)

export const rows = (first: number, last: number) => range(first, last).map((id) => ({ id }))

export const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 20 })

export const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable("It didn't fail"),
    (error) => error,
  )

/** What the tests of faults do with a database. */
export const loadingInto = (db) => ({
  /** With no key by default, so that a row that was loaded twice shows. */
  newTable: async (columns = "id int") => {
    const table = unique("t")
    await db.query(`CREATE TABLE ${table} (${columns})`)
    return table
  },

  /** The load's id is its table's name. Files are cut only when full or flushed. It is closed when the test ends. */
  open: async (table: string, options = {}) => {
    const loader = await createLoader({
      ...{ database: db.url, storage: "none", table, processId: table },
      ...{ batchSize: 10, flushIntervalMs: 600_000, retryDelayMs: 50, log: () => {} },
      ...options,
    })
    onTestFinished(() => loader.fail("The test is over").then(() => {}))
    return loader
  },

  idsIn: async (table: string) => (await db.query(`SELECT id FROM ${table} ORDER BY id`)).map(({ id }) => id),

  checkpointOf: async (id: string) =>
    (await db.query("SELECT * FROM relyt_sys.relyt_loader_checkpoint WHERE process_id = $1", [id]))[0],

  /** Keeps imports waiting on the server, until the function that it gives is called. */
  lock: async (table: string) => {
    const client = new pg.Client(db.url)
    client.on("error", () => {})
    await client.connect()
    await client.query(`BEGIN; LOCK ${table} IN SHARE MODE`)
    onTestFinished(() => client.end())
    return () => client.end()
  },

  /** How many statements are waiting for that table. */
  waitingFor: async (table: string) =>
    (await db.query("SELECT 1 FROM pg_locks WHERE relation = $1::regclass AND NOT granted", [table])).length,

  /** Runs PL/pgSQL before each row is inserted. */
  onInsert: (table: string, body: string) =>
    db.query(`CREATE FUNCTION ${table}_hook() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${body}; RETURN NEW; END $$;
      CREATE TRIGGER hook BEFORE INSERT ON ${table} FOR EACH ROW EXECUTE FUNCTION ${table}_hook()`),

  /** A role that can log in, and has no other right. */
  newRole: async () => {
    const role = unique("role")
    await db.query(`CREATE ROLE ${role} LOGIN PASSWORD 'role-secret'`)
    return { role, url: db.url.replace(/\/\/[^@]+@/, `//${role}:role-secret@`) }
  },
})
