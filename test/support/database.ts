import { randomBytes } from "node:crypto"
import { setTimeout as sleep } from "node:timers/promises"
import pg from "pg"
import { afterAll, inject, onTestFinished } from "vitest"
import { queryOnce } from "../../tools/servers/postgres.ts"

export interface TestDatabase {
  /** Connects as the superuser. */
  readonly url: string
  readonly name: string
  /** Without `params`, `sql` may hold several statements; the rows are the last one's. */
  query<Row extends pg.QueryResultRow = pg.QueryResultRow>(sql: string, params?: ReadonlyArray<unknown>): Promise<Row[]>
  /** Fails, after dropping, if a connection was left open. */
  drop(): Promise<void>
}

const fileFdwIfAvailable = `DO $$ BEGIN CREATE EXTENSION IF NOT EXISTS file_fdw;
  EXCEPTION WHEN feature_not_supported OR undefined_file OR insufficient_privilege THEN END $$`

const leakedConnections = async (serverUrl: string, name: string) => {
  const sql = `SELECT application_name, state, left(query, 200) AS query FROM pg_stat_activity
    WHERE datname = '${name}' AND backend_type = 'client backend'`
  // A backend outlives its client's goodbye by a moment.
  for (let tries = 1; ; tries++) {
    const rows = await queryOnce(serverUrl, sql)
    if (rows.length === 0 || tries === 50) return rows
    await sleep(100)
  }
}

/** A fresh database with `file_fdw`, on the run's server unless another is named. The caller drops it. */
export const createDatabase = async (serverUrl: string = inject("postgresUrl")): Promise<TestDatabase> => {
  const name = `test_${randomBytes(6).toString("hex")}`
  await queryOnce(serverUrl, `CREATE DATABASE ${name}`)
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href
  // A server that isn't ours keeps its template1 as it is.
  if (serverUrl === process.env.PGBARGE_TEST_DATABASE_URL) await queryOnce(url, fileFdwIfAvailable)
  const pool = new pg.Pool({ connectionString: url, max: 4, application_name: "test" })
  pool.on("error", () => {}) // Tests terminate backends on purpose.
  return {
    url,
    name,
    query: async (sql, params) => [await pool.query(sql, params && [...params])].flat().at(-1)!.rows,
    drop: async () => {
      await pool.end()
      const leaked = await leakedConnections(serverUrl, name)
      // PostgreSQL 12 has no WITH (FORCE).
      await queryOnce(serverUrl, `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '${name}'`)
      await queryOnce(serverUrl, `DROP DATABASE ${name}`)
      if (leaked.length > 0) throw new Error(`Connections were left open: ${JSON.stringify(leaked)}`)
    },
  }
}

/** Call inside a test: the database is dropped when that test ends. */
export const databaseForTest = async (serverUrl?: string): Promise<TestDatabase> => {
  const created = createDatabase(serverUrl)
  onTestFinished(async () => (await created).drop(), 60_000)
  return created
}

/** Await at the top of a file: the database is dropped after the file's tests. */
export const databaseForFile = async (serverUrl?: string): Promise<TestDatabase> => {
  const created = createDatabase(serverUrl)
  afterAll(async () => (await created).drop())
  return created
}
