import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { gzipSync } from "node:zlib"
import pg from "pg"
import { afterAll, expect, onTestFinished, test } from "vitest"
import { root } from "../../tools/workspace.ts"
import { startChild } from "../faults/child.ts"
import { eventually, range } from "../faults/loading.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForTest } from "../support/database.ts"
import { inRelease1 } from "./release-1.ts"

const [first, today] = [inRelease1("packages/pgbarge/dist"), join(root, "packages/pgbarge/dist")]

// The same rows as the producer's.
const rows = range(1, 100).map((id) => ({
  id: id % 30 === 0 ? `x${id}` : id,
  name: `é ${id}`,
  at: new Date(id * 86_400_000),
}))
const folder = mkdtempSync(join(tmpdir(), "pgbarge-compatibility-"))
afterAll(() => rmSync(folder, { recursive: true }))
const file = (name, content) => {
  writeFileSync(join(folder, name), content)
  return join(folder, name)
}
const csvOf = (part) => `id;name;at\n${part.map(({ id, name, at }) => `${id};${name};${at.toISOString()}\n`).join("")}`
const inputs = {
  "two CSV files": [file("a.csv", csvOf(rows.slice(0, 25))), file("b.csv", csvOf(rows.slice(25)))],
  "gzipped JSON Lines": [file("a.jsonl.gz", gzipSync(rows.map((row) => `${JSON.stringify(row)}\n`).join("")))],
}

/** Has the first release load until row 45 and kills it there. The table has no key, so a row loaded twice shows. */
const abandon = async (strategy, argumentsFor) => {
  const [db, bucket] = [await databaseForTest(), await createBucket()]
  await db.query(`CREATE TABLE t (id int, name text, at timestamptz);
    CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql AS
      $$ BEGIN IF NEW.id = 45 THEN PERFORM pg_advisory_xact_lock(45); END IF; RETURN NEW; END $$;
    CREATE TRIGGER gate BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION gate()`)
  const gate = new pg.Client(db.url)
  await gate.connect()
  onTestFinished(() => gate.end())
  await gate.query("SELECT pg_advisory_lock(45)")

  const env = { ...bucket.env, DATABASE_URL: db.url }
  const staging = strategy === "unstaged" ? { storage: "none", strategy: "copy" } : { storage: bucket.url, strategy }
  const child = startChild(argumentsFor(first, staging), env)
  onTestFinished(() => child.kill().then(() => {}))
  await eventually(async () => {
    const waiting = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'"
    expect(await db.query(waiting)).toHaveLength(1)
    if (strategy === "unstaged") return
    expect(await db.query("SELECT FROM relyt_sys.pgbarge_file WHERE file_number = 6")).toHaveLength(1)
  })
  expect(await child.kill()).toBe(true)
  await gate.query("SELECT pg_advisory_unlock(45)")
  expect(await db.query("SELECT max(id) FROM t")).toEqual([{ max: 40 }])

  const run = async (args) => {
    const { code, stdout, stderr } = await startChild(args, env).ended
    expect(code, stderr).toBe(0)
    return JSON.parse(stdout)
  }
  return {
    db,
    env,
    finish: async () => {
      const summary = await run(argumentsFor(today, staging))
      expect(summary).toMatchObject({ status: "COMPLETED", read: 100, loaded: 97, rejected: 3 })
      expect(await db.query("SELECT * FROM t ORDER BY id")).toEqual(rows.filter(({ id }) => typeof id === "number"))
      expect(JSON.stringify(await run([`${today}/bin.js`, "status", "old", "--json"]))).toMatch(/x30.*x60.*x90/)
      expect(await bucket.keys()).toEqual([])
    },
  }
}

const command =
  (paths) =>
  (dist, { storage, strategy }) => [
    ...[`${dist}/bin.js`, "load", ...paths, "--storage", storage, "--strategy", strategy],
    ..."--table t --id old --batch-size 10 --max-errors 3 --json".split(" "),
  ]

const library = (goesOnBy) => (dist, staging) => {
  const options = { ...staging, table: "t", processId: "old", batchSize: 10, maxErrorRecords: 3 }
  return [join(import.meta.dirname, "producer.ts"), `${dist}/index.js`, JSON.stringify(options), goesOnBy]
}

const producers = [
  ...Object.entries(inputs).map(([name, paths]) => [`the command, with ${name}`, command(paths)]),
  ...["offset", "cursor"].map((way) => [`the library, by ${way}`, library(way)]),
]

test.each(producers.flatMap(([name, start]) => ["unstaged", "copy", "file_fdw"].map((way) => [name, way, start])))(
  "%s, %s: today's code finishes what the first release began",
  async (_, strategy, argumentsFor) => (await abandon(strategy, argumentsFor)).finish(),
)

test.each(["copy", "file_fdw"])("resume imports the files that it staged for %s, with no source", async (strategy) => {
  const { db, env, finish } = await abandon(strategy, command(inputs["two CSV files"]))
  await startChild([`${today}/bin.js`, "resume", "old"], env).ended
  expect((await db.query("SELECT max(id) FROM t"))[0].max).toBeGreaterThanOrEqual(59)
  await finish()
})
