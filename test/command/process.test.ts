import { readFileSync } from "node:fs"
import { expect, test } from "vitest"
import { commandForFile, csv, lines, loadedRows } from "./command.ts"

// What only a real process shows: signals, pipes, exit codes and imports.
const { db, bucket, pgbarge, start, file, newTable, rowsOf } = await commandForFile()

const jsonLines = (text: string) => text.replace(/(\w+),(\w+)/g, '{"id":"$1","name":"$2"}')
const patience = { timeout: 30_000 }

test.each(["SIGINT", "SIGTERM", "SIGKILL"] as const)("after %s, a piped load goes on exactly once", async (signal) => {
  const table = await newTable("id int, name text")
  const load = `load - -t ${table} --id ${table} --flush-interval 0.05 --max-errors 2 --rejects ${table}.jsonl --json`
  const { child, ended } = start(load)
  child.stdin.write(jsonLines(lines(1, 5, [2])))
  await expect.poll(() => rowsOf(table), patience).toHaveLength(4)
  child.kill(signal)
  const stopped = await ended
  if (signal !== "SIGKILL") {
    expect(stopped).toMatchObject({ code: 1, json: { status: "FAILED", read: 5, error: `Stopped by ${signal}.` } })
    expect(stopped.stderr).toContain(`send the same standard input from its start and run:\n  pgbarge ${load}\n`)
  }
  const { json } = await pgbarge(load, { stdin: jsonLines(lines(1, 9, [2, 8])) })
  expect(json).toMatchObject({ status: "COMPLETED", read: 9, loaded: 7, rejected: 2 })
  expect(await rowsOf(table)).toEqual(loadedRows(9, [2, 8]))
  expect(readFileSync(`${table}.jsonl`, "utf8").match(/"id":"\w+"/g)).toEqual(['"id":"x2"', '"id":"x8"'])
})

test("a signal stops a load whose import is stuck, and resume finishes it", async () => {
  const table = await newTable("id int, name text")
  await db.query(`CREATE FUNCTION stuck() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(600); RETURN NEW; END';
    CREATE TRIGGER stuck BEFORE INSERT ON ${table} FOR EACH ROW EXECUTE FUNCTION stuck()`)
  const { child, ended } = start(`load ${file("a.csv", csv(5))} -t ${table} --id stuck --storage ${bucket.url}`)
  const isStuck = `SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = current_database()`
  await expect.poll(() => db.query(isStuck), patience).toHaveLength(1)
  const isStored = `SELECT FROM relyt_sys.pgbarge_load JOIN relyt_sys.pgbarge_file USING (process_id)
    WHERE process_id = 'stuck' AND final_files = 1 AND manifest IS NOT NULL`
  await expect.poll(() => db.query(isStored), patience).toHaveLength(1)
  child.kill("SIGINT")
  expect((await ended).code).toBe(1)
  await db.query("DROP FUNCTION stuck CASCADE")
  expect((await pgbarge("resume stuck")).code).toBe(0)
  expect(await rowsOf(table)).toEqual(loadedRows(5))
})

test("a load that fails ends although its pipe stays open", async () => {
  const { child, ended } = start(`load - -t ${await newTable()} --flush-interval 0.05`)
  child.stdin.write(jsonLines(lines(1, 2, [2])))
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining("stdin line 2") })
})

test("--help imports no loader, and a plain load no S3, Parquet or postgres.js", async () => {
  const hook = `import { registerHooks } from "node:module"
    registerHooks({ load: (url, context, next) => (console.error(url), next(url, context)) })`
  const importsOf = async (args: string) => {
    const { code, stderr } = await start(args, ["--import", `data:text/javascript,${encodeURIComponent(hook)}`]).ended
    expect({ code, stderr }).toMatchObject({ code: 0, stderr: expect.stringContaining("dist/bin.js") })
    return stderr
  }
  expect(await importsOf("--help")).not.toMatch(/\/effect\/|\/core\/dist|node:net/)
  const imported = await importsOf(`load ${file("b.csv", csv(1))} -t ${await newTable()}`)
  expect(imported).not.toMatch(/@aws-sdk|parquet|(node_modules|packages)\/(postgres|migrate)\//)
})
