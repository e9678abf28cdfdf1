import { expect, test } from "vitest"
import { queryOnce } from "../../tools/servers/postgres.ts"
import { databaseForTest } from "../support/database.ts"
import { commandForFile, csv } from "./command.ts"

const { bucket, pgbarge, file } = await commandForFile()
file("a.csv", csv(3))

/** A fresh database, and a role that may write to its one table and create nothing. */
const setUp = async () => {
  const db = await databaseForTest()
  const role = `Loader ${db.name}`
  await db.query(`CREATE ROLE "${role}" LOGIN PASSWORD 'pw'; REVOKE TEMPORARY ON DATABASE ${db.name} FROM PUBLIC;
    CREATE TABLE t (id int primary key, name text); GRANT SELECT, INSERT, UPDATE ON t TO "${role}"`)
  return { db, role, url: db.url.replace(/postgres:\w+@/, `${encodeURIComponent(role)}:pw@`) }
}

test("a role that can create nothing loads once an administrator has run the printed SQL", async () => {
  const { db, role, url } = await setUp()
  for (const args of ["load a.csv -t t", "init"]) {
    const refused = await pgbarge(`${args} --url ${url}`)
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining("pgbarge init --print") })
  }
  const { stdout } = await pgbarge(["init", "--print", "--grant-to", role], { env: { DATABASE_URL: "unusable" } })
  await db.query(stdout)
  await db.query(stdout)
  for (const args of ["load a.csv -t t", "load a.csv -t t", "status", "clean --older-than 0"]) {
    expect(await pgbarge(`${args} --url ${url}`)).toMatchObject({ code: 0 })
  }
  expect(await db.query("TABLE t")).toHaveLength(3)
})

test("--storage sets the default bucket, whose keys only the granted role can get", async () => {
  const { db, role, url } = await setUp()
  const secret = bucket.settings.credentials.secretAccessKey
  const env = { AWS_SECRET_ACCESS_KEY: secret }
  const init = await pgbarge(["init", "--url", db.url, "--storage", `${bucket.url}/default`], { env })
  expect(init.code).toBe(0)
  expect(init.stdout + init.stderr).not.toContain(secret)

  await db.query(`GRANT pg_read_all_data TO "${role}"`)
  await expect(queryOnce(url, "SELECT * FROM relyt_sys.loader_config()")).rejects.toThrow("permission denied")
  expect(await queryOnce(url, "TABLE relyt_sys.pgbarge_s3_settings")).toEqual([])
  expect(await queryOnce(url, `SELECT FROM pg_proc WHERE prosrc LIKE '%${secret}%'`)).toEqual([])

  await pgbarge(["init", "--url", db.url, "--grant-to", role])
  expect(await queryOnce(url, "SELECT secret_key FROM relyt_sys.loader_config()")).toEqual([{ secret_key: secret }])
  // Keys for something else in the environment don't get in the way.
  const elsewhere = { env: { AWS_ACCESS_KEY_ID: "OTHER" } }
  expect(await pgbarge(`load a.csv -t t --keep-files --url ${url}`, elsewhere)).toMatchObject({ code: 0 })
  expect(await bucket.keys()).toEqual([expect.stringMatching(/^default\//)])
  expect((await pgbarge(`clean --json --url ${url}`, elsewhere)).json).toMatchObject({ objects: 1 })
})

test("--storage changes nothing for a wrong bucket, or beside an administrator's own function", async () => {
  const db = await databaseForTest()
  await db.query("CREATE SCHEMA relyt_sys; CREATE FUNCTION relyt_sys.loader_config() RETURNS int RETURN 1")
  expect((await pgbarge(`init --url ${db.url} --storage s3://no-such-bucket`)).stderr).toContain("no-such-bucket")
  expect((await pgbarge(`init --url ${db.url} --storage ${bucket.url}`)).stderr).toContain("wasn't made by pgbarge")
  expect(await db.query("SELECT FROM pg_tables WHERE schemaname = 'relyt_sys'")).toEqual([])
})

test("--dialect relyt prints Relyt's SQL", async () => {
  expect((await pgbarge("init --print --dialect relyt")).stdout).toContain(") USING heap;")
})
