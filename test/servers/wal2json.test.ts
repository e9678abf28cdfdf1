import { execFile } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { promisify } from "node:util"
import { expect, onTestFinished, test, vi } from "vitest"
import { queryOnce, startPostgres } from "../../tools/servers/postgres.ts"
import { startCommand } from "../command/command.ts"
import { contentOf } from "../support/oracle.ts"

const installation = "/usr/lib/postgresql/15"

// Accounts close and reopen, on few enough keys that they meet the updates.
const churn = `\\set aid random(1, 300)
DELETE FROM pgbench_accounts WHERE aid = :aid;
\\set aid random(1, 300)
INSERT INTO pgbench_accounts VALUES (:aid, 1, 0, 'reopened') ON CONFLICT (aid) DO UPDATE SET abalance = pgbench_accounts.abalance + 1;
`

/** wal2json's second format, as one flat row. A delete has only its key. */
const flattened = ({ lsn, data }) => {
  const { action, table, columns, identity } = JSON.parse(data)
  return {
    table,
    row: {
      op: action,
      lsn,
      ...Object.fromEntries((columns ?? identity ?? []).map(({ name, value }) => [name, value])),
    },
  }
}

test("pgbench's changes, captured by wal2json and loaded with kills on the way, give the same tables", {
  timeout: 300_000,
}, async () => {
  const server = await startPostgres({ installation, settings: { wal_level: "logical", fsync: "off" } })
  onTestFinished(() => server.stop())
  const folder = mkdtempSync(join(tmpdir(), "pgbarge-wal2json-"))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const db = { query: (sql) => queryOnce(server.url, sql) }
  const pgbench = (...args) => promisify(execFile)(`${installation}/bin/pgbench`, [...args, server.url])

  // Newer minor releases run only the plugins that are listed.
  if ((await db.query("SELECT 1 FROM pg_settings WHERE name = 'output_plugin_libraries'")).length > 0) {
    await db.query("ALTER SYSTEM SET output_plugin_libraries = 'wal2json'")
    await db.query("SELECT pg_reload_conf()")
  }
  await pgbench("--initialize", "--quiet")
  const keys = { accounts: "aid", tellers: "tid", branches: "bid" }
  for (const [name, key] of Object.entries(keys)) {
    await db.query(`CREATE TABLE ${name} AS SELECT *, NULL::pg_lsn AS lsn FROM pgbench_${name}`)
    await db.query(`ALTER TABLE ${name} ADD PRIMARY KEY (${key})`)
  }
  await db.query("SELECT pg_create_logical_replication_slot('feed', 'wal2json')")
  writeFileSync(join(folder, "churn.sql"), churn)
  await pgbench("-n", "-c", "1", "-t", "3000", "--random-seed=1", "-b", "tpcb-like", "-f", join(folder, "churn.sql"))
  const changes = (
    await db.query("SELECT lsn::text, data FROM pg_logical_slot_get_changes('feed', NULL, NULL, 'format-version', '2')")
  ).map(flattened)

  let [kills, deleted] = [0, 0]
  for (const name of Object.keys(keys)) {
    const file = join(folder, `${name}.jsonl`)
    writeFileSync(
      file,
      changes.flatMap(({ table, row }) => (table === `pgbench_${name}` ? [`${JSON.stringify(row)}\n`] : [])).join(""),
    )
    const command = `load ${file} --table ${name} --url ${server.url} --id ${name} --delete-when op=D --version-column lsn --batch-size 50 --json`
    for (const batches of [3, 9]) {
      const { child, ended } = startCommand(command)
      const reached = `SELECT 1 FROM relyt_sys.pgbarge_load WHERE process_id = '${name}' AND files_imported >= ${batches}`
      await vi.waitFor(async () => expect(await db.query(reached)).toHaveLength(1), { timeout: 60_000, interval: 10 })
      child.kill("SIGKILL")
      if ((await ended).code === null) kills++
    }
    const { json } = await startCommand(command).ended
    expect(json).toMatchObject({ status: "COMPLETED", skipped: 0, rejected: 0 })
    deleted += json.deleted
    await db.query(`ALTER TABLE ${name} DROP lsn`)
    expect(await contentOf(db, name)).toEqual(await contentOf(db, `pgbench_${name}`))
  }
  expect(kills).toBeGreaterThan(0)
  expect(deleted).toBe(changes.filter(({ row }) => row.op === "D").length)
  expect(deleted).toBeGreaterThan(100)
})
