import * as Pg from "@pgbarge/pg"
import { expect, onTestFinished, test, vi } from "vitest"
import { startHttpProxy } from "../storage/http-proxy.ts"
import { signAgain } from "../storage/sign-again.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { relytStandIn } from "../support/stand-ins/relyt.ts"
import { eventually, failureOf, loadingInto, range, rows } from "./loading.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, lock, newRole } = loadingInto(db)

/** Defines the function as the Go SDK's administrators do, with the six fields and any more. */
const configure = ({ settings }, changes = {}) => {
  const { endpoint, region, bucket, credentials } = settings
  const keys = { access_key: credentials.accessKeyId, secret_key: credentials.secretAccessKey }
  const fields = Object.entries({ endpoint, region, bucket_name: bucket, prefix: "/from/config/", ...keys, ...changes })
  return db.query(`CREATE SCHEMA IF NOT EXISTS relyt_sys; DROP TYPE IF EXISTS loader_s3_config CASCADE;
    CREATE TYPE loader_s3_config AS (${fields.map(([name, value]) => `${name} ${typeof value === "number" ? "int" : "text"}`)});
    CREATE FUNCTION relyt_sys.LOADER_CONFIG() RETURNS loader_s3_config LANGUAGE sql IMMUTABLE
    AS $$ SELECT ROW(${fields.map(([, value]) => `'${value}'`)})::loader_s3_config $$;
    REVOKE ALL ON FUNCTION relyt_sys.LOADER_CONFIG FROM PUBLIC`)
}
const tenFields = { concurrency: 2, part_size: 5 * 2 ** 20, import_timeout: 1, import_error_sleep_time: 1 }
const fromConfig = { storage: undefined, retryDelayMs: undefined }

test("the six-field form, with an endpoint that has no scheme, names the bucket", async () => {
  const [table, bucket] = [await newTable(), await createBucket()]
  await configure(bucket, { endpoint: new URL(bucket.settings.endpoint).host })
  const loader = await open(table, { ...fromConfig, keepFiles: true })
  await loader.insert(rows(1, 5))
  await loader.shutdown()
  expect(await bucket.keys()).toEqual([expect.stringMatching(`^from/config/\\d{4}-\\d\\d-\\d\\d/${table}/00000001-`)])
})

test("the ten-field form sets the part size and the timeout", async () => {
  const [table, bucket] = [await newTable("body text"), await createBucket()]
  const store = await startHttpProxy(bucket.settings.endpoint, ({ forward }) => forward())
  await configure(bucket, { ...tenFields, endpoint: store.endpoint })
  const patient = await open(table, { ...fromConfig, importTimeoutMs: 60_000 })
  await patient.insert([{ body: "x".repeat(6 * 2 ** 20) }])
  await patient.shutdown()
  expect(store.operations.filter((operation) => operation === "PUT uploadId")).toHaveLength(2)

  const loader = await open(table, fromConfig)
  await lock(table)
  await loader.insert([{ body: "" }])
  expect((await failureOf(loader.shutdown())).message).toContain("timeout of 1 s")
})

test("options beat it", async () => {
  for (const name of ["AWS_ACCESS_KEY_ID", "AWS_PROFILE", "AWS_ENDPOINT_URL", "AWS_ENDPOINT_URL_S3"])
    vi.stubEnv(name, "")
  onTestFinished(() => void vi.unstubAllEnvs())
  const [table, configured, named] = [await newTable(), await createBucket(), await createBucket()]
  await configure(configured, tenFields)
  expect((await open(await newTable(), { storage: "none" })).staged).toBe(false)
  const loader = await open(table, { storage: `${named.url}/mine`, importTimeoutMs: 1200 })
  await lock(table)
  await loader.insert(rows(1, 5))
  expect((await failureOf(loader.shutdown())).message).toContain("timeout of 1.2 s")
  expect([await configured.keys(), await named.keys()]).toEqual([[], [expect.stringMatching(/^mine\//)]])
})

test("a role that may not call it is told whom to ask", async () => {
  await configure(await createBucket())
  const error = await failureOf(open(await newTable(), { ...fromConfig, database: (await newRole()).url }))
  expect(error.message).toMatch(/may not call relyt_sys.LOADER_CONFIG.*GRANT EXECUTE/)
})

/** The bucket, behind a front that takes only the key `front.accepted` for what `isGuarded`. */
const guardedBucket = async (isGuarded = (_) => true) => {
  const bucket = await createBucket()
  const front = { accepted: "KEY1" }
  const { endpoint } = await startHttpProxy(
    bucket.settings.endpoint,
    async ({ operation, request, forward, refuse }) => {
      const [key] = /KEY\d/.exec(`${request.headers.authorization} ${request.url}`) ?? []
      if (key && key !== front.accepted && isGuarded(operation)) return refuse(403, "InvalidAccessKeyId")
      if (key) await signAgain(request, bucket.settings)
      forward()
    },
  )
  const guarded = { ...bucket, settings: { ...bucket.settings, endpoint } }
  const publish = (key) => configure(guarded, { access_key: key, secret_key: `secret-of-${key}` })
  await publish("KEY1")
  return Object.assign(front, { bucket: guarded, publish })
}

test.each([
  ["an upload", "copy", "PUT"],
  ["the server's download", "file_fdw", "GET"],
  ["Relyt's external table", "relyt", "GET"],
  ["a delete", "copy", "DELETE"],
])("keys rotate under a running load, when %s is the first to be refused", async (_, strategy, refused) => {
  const table = await newTable()
  const front = await guardedBucket((operation) => operation === refused)
  const relyt = relytStandIn(Pg.layer(db.url), front.bucket)
  const keysOf = (key) => [{ accessKeyId: key, secretAccessKey: `secret-of-${key}` }]
  relyt.keys = keysOf("KEY1")
  const loader = await open(table, { ...fromConfig, strategy, database: strategy === "relyt" ? relyt.layer : db.url })
  await loader.insert(rows(1, 10))
  await loader.flush()
  await front.publish("KEY2")
  front.accepted = "KEY2"
  relyt.keys = keysOf("KEY2")
  await loader.insert(rows(11, 30))
  await loader.shutdown()
  expect(await idsIn(table)).toEqual(range(1, 30))
  expect(await front.bucket.keys()).toEqual([])
})

test("new keys may come a moment after the old ones stop; if none come, the load fails without showing one", async () => {
  const table = await newTable()
  const front = await guardedBucket()
  const loader = await open(table, { ...fromConfig, retryDelayMs: 400 })
  front.accepted = "KEY2"
  await loader.insert(rows(1, 10))
  await eventually(() => expect(loader.progress.retries).toBeGreaterThan(0))
  await front.publish("KEY2")
  await loader.flush()
  front.accepted = "KEY3"
  await loader.insert(rows(11, 20))
  const error = await failureOf(loader.shutdown())
  expect(error).toMatchObject({ reason: "Storage", message: expect.stringContaining("access key") })
  const stored = await db.query(
    "SELECT c::text, l::text FROM relyt_sys.relyt_loader_checkpoint c, relyt_sys.pgbarge_load l",
  )
  expect(JSON.stringify([error.message, stored])).not.toMatch(/KEY\d/)
})
