import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import pg from "pg"
import { startLocalS3 } from "../../../tools/servers/local-s3.ts"
import { startPostgres } from "../../../tools/servers/postgres.ts"
import { contentOf, deletion, loadByOracle } from "../../support/oracle.ts"
import { createSql, tables } from "./input.ts"

// A short timeout, since the loader's patience with a silent connection is a share of it.
const loaderConfig = `CREATE SCHEMA relyt_sys;
  CREATE FUNCTION relyt_sys.loader_config(OUT import_timeout int, OUT import_error_sleep_time int)
  LANGUAGE sql AS 'SELECT 24, 1'`

/** Servers that one load at a time may break, each table's input as a file, and what the oracle makes of it. */
export const openSite = async (rows) => {
  const [postgres, s3] = await Promise.all([
    startPostgres({ settings: { fsync: "on" } }),
    startLocalS3({ buckets: ["chaos"] }),
  ])
  const pool = new pg.Pool({ connectionString: postgres.url, max: 1 })
  pool.on("error", () => {})
  const db = { query: async (sql: string) => [await pool.query(sql)].flat().at(-1)!.rows }
  const folder = mkdtempSync(join(tmpdir(), "pgbarge-chaos-"))

  await db.query(loaderConfig)
  const [files, expected] = [{}, {}]
  for (const [name, table] of Object.entries(tables)) {
    const input = table.input ? rows.map(table.input) : rows
    files[name] = join(folder, `${name}.jsonl`)
    writeFileSync(files[name], input.map((row) => `${JSON.stringify(row)}\n`).join(""))
    await db.query(createSql(name, table))
    const before = await contentOf(db, name)
    const changes = input.map(({ op, ...row }) => (op === "D" ? deletion(row) : row))
    const counts = await loadByOracle(postgres.url, name, changes, table.oracle)
    expected[name] = { ...counts, before, content: await contentOf(db, name) }
  }
  const close = async () => {
    await pool.end()
    await Promise.all([postgres.stop(), s3.stop()])
    rmSync(folder, { recursive: true })
  }
  return { postgres, s3, db, files, expected, close }
}
