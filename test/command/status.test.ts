import { expect, test } from "vitest"
import { commandForFile, csv } from "./command.ts"

const { db, bucket, pgbarge, start, file, newTable } = await commandForFile()
const table = await newTable()
await pgbarge(
  `load ${file(
    "many.csv",
    csv(
      600,
      Array.from({ length: 550 }, (_, index) => index + 51),
    ),
  )} -t ${table} --id done --batch-size 50 --max-errors unlimited`,
)
file("odd.csv", 'id,name\n1,a\n"\x1b[2J\x9b\nforged",b\n')
await pgbarge(`load odd.csv -t ${table} --id odd\x1b[31m --batch-size 1 --storage ${bucket.url}/in`)
await db.query(`INSERT INTO relyt_sys.relyt_loader_checkpoint (process_id, pg_table, status, start_time, error_records)
  VALUES ('go-1', 'public.old', 'CANCELLED', '2020-01-02 03:04:05+00', 3)`)

test("status lists the loads, newest first, with the Go SDK's beside them", async () => {
  const { code, stdout } = await pgbarge("status")
  expect(code).toBe(0)
  expect(stdout.split("\n")).toEqual([
    expect.stringMatching(/^ID +TABLE +STATUS .* CAUSE$/),
    expect.stringMatching(/^odd\\x1b\[31m +public.t1 +FAILED .* A row was rejected/),
    expect.stringMatching(/^done +public.t1 +COMPLETED .* 50 +0 +550 +12$/),
    expect.stringMatching(/^go-1 +public.old +CANCELLED +2020-01-02 03:04:05 +3 +0$/),
    "",
  ])
  expect((await pgbarge("status --json")).json).toMatchObject([
    { processId: "odd\x1b[31m", status: "FAILED", storage: `${bucket.url}/in`, read: 1 },
    { processId: "done", loader: "pgbarge", read: 600, error: null },
    { processId: "go-1", loader: "other", read: null, rejected: 3 },
  ])
})

test("status ID shows some files and rejects, and --json all", async () => {
  const { stdout } = await pgbarge("status done")
  expect(stdout).toContain("600 rows read = 50 loaded + 0 skipped + 550 rejected")
  expect(stdout).toMatch(/12 +IMPORTED +50 .*\n… and 2 earlier batches/)
  expect(stdout).toMatch(/many.csv line 71, column "id".*\n… and 530 more/)
  const { fileDetails, rejects } = (await pgbarge("status done --json")).json
  expect([fileDetails.length, rejects.length]).toEqual([12, 550])
  expect(rejects.at(-1)).toMatchObject({ position: 600, line: 601, column: "id", row: { id: "x600", name: "n600" } })
  expect((await pgbarge("status go-1")).stdout).toContain("another loader ran it")
})

test.each(["", "--json"])("no control character of a row or an id reaches the terminal %s", async (flag) => {
  const { stdout } = await pgbarge(`status odd\x1b[31m ${flag}`)
  expect(stdout).toMatch(/ERROR.*forged/)
  expect(stdout).not.toMatch(/[^\P{Cc}\n]|^forged/mu)
})

test("an unknown id gets the nearest", async () => {
  expect(await pgbarge("status dome")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Did you mean "done"?'),
  })
})

test("a running load is told from one whose process has died, and an earlier release's is not called dead", async () => {
  const alive = async () => (await pgbarge("status live --json")).json.alive
  const age = (more = "") =>
    db.query(
      `UPDATE relyt_sys.pgbarge_load SET updated_at = now() - interval '1 hour'${more} WHERE process_id = 'live'`,
    )
  const { child, ended } = start(`load - -t ${await newTable()} --id live`)
  child.stdin.write(csv(200))
  await expect.poll(alive, { timeout: 30_000 }).toBe(true)
  await age()
  await expect.poll(alive, { timeout: 30_000 }).toBe(true)
  child.kill("SIGKILL")
  await ended
  await age()
  expect([await alive(), (await pgbarge("status live")).stdout]).toEqual([false, expect.stringContaining("DIED")])
  await age(", settings = rtrim(settings)")
  expect((await pgbarge("status live --json")).json).toMatchObject({ status: "RUNNING", alive: null })
})
