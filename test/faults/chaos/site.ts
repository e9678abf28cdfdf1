import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import pg from "pg"
import { startLocalS3 } from "../../../tools/servers/local-s3.ts"
import { startPostgres } from "../../../tools/servers/postgres.ts"
import { contentOf, loadByOracle } from "../../support/oracle.ts"
import { tables } from "./input.ts"

// A short timeout, since the loader's patience with a silent connection is a share of it.
const loaderConfig = `CREATE SCHEMA relyt_sys;
  CREATE FUNCTION relyt_sys.loader_config(OUT import_timeout int, OUT import_error_sleep_time int)
  LANGUAGE sql AS 'SELECT 24, 1'`

/** Servers that one load at a time may break, the input as a file, and what the oracle makes of it. */
export const openSite = async (rows) => {
  const [postgres, s3] = await Promise.all([
    startPostgres({ settings: { fsync: "on" } }),
    startLocalS3({ buckets: ["chaos"] }),
  ])
  const pool = new pg.Pool({ connectionString: postgres.url, max: 1 })
  pool.on("error", () => {})
  const db = { query: async (sql: string) => [await pool.query(sql)].flat().at(-1)!.rows }
  const folder = mkdtempSync(join(tmpdir(), "pgbarge-chaos-"))
  const file = join(folder, "input.jsonl")
  writeFileSync(file, rows.map((row) => `${JSON.stringify(row)}\n`).join(""))

  await db.query(loaderConfig)
  const expected = {}
  for (const [name, { columns, oracle }] of Object.entries(tables)) {
    await db.query(`CREATE TABLE ${name} (${columns})`)
    expected[name] = { ...(await loadByOracle(postgres.url, name, rows, oracle)), content: await contentOf(db, name) }
  }
  const close = async () => {
    await pool.end()
    await Promise.all([postgres.stop(), s3.stop()])
    rmSync(folder, { recursive: true })
  }
  return { postgres, s3, db, file, expected, close }
}
