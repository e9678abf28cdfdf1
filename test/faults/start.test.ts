import { inspect } from "node:util"
import * as S3 from "@pgbarge/s3"
import { expect, test } from "vitest"
import { freePort } from "../../tools/servers/daemon.ts"
import { startHttpProxy } from "../storage/http-proxy.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { failureOf, loadingInto } from "./loading.ts"

const db = await databaseForFile()
const { open, newRole } = loadingInto(db)
const bucket = await createBucket()
await db.query("CREATE TABLE events (id int PRIMARY KEY, created_at timestamptz)")

const secret = "hush-hush"
const urlWith = (changes) => Object.assign(new URL(db.url), changes).href
const storageWith = (changes) => S3.layer({ ...bucket.settings, ...changes })

const expectToldAtStart = async (options, words) => {
  const error = await failureOf(open("events", { storage: storageWith({}), ...options }))
  expect(error).toMatchObject({ _tag: "LoadError", message: expect.stringMatching(words) })
  expect(error.message).not.toContain("\n")
  for (const hidden of [
    secret,
    bucket.settings.credentials.secretAccessKey,
    new URL(db.url).password,
    "X-Amz-Signature",
  ])
    expect(inspect(error, { depth: 10 })).not.toContain(hidden)
  expect(await db.query("SELECT 1 FROM pg_namespace WHERE nspname = 'relyt_sys'")).toEqual([])
  expect(await bucket.keys()).toEqual([])
}

test.each([
  ["table", { table: "public.evnts" }, /evnts.*events/],
  ["column", { columns: { createdAt: "created" } }, /"created".*created_at/],
  ["key", { key: "created_at" }, /created_at/],
  ["password", { database: urlWith({ password: secret }) }, /password authentication failed/],
  ["password, by postgres.js", { database: urlWith({ password: secret }), driver: "postgres" }, /password auth/],
  ["database", { database: urlWith({ pathname: "/nowhere" }) }, /"nowhere" does not exist/],
  ["port", { database: urlWith({ port: await freePort() }) }, /ECONNREFUSED.*Check the host and the port/],
  ["bucket", { storage: storageWith({ bucket: "no-such" }) }, /no bucket "no-such"/],
  ["bucket URL", { storage: `s3://key:${secret}@bucket` }, /s3:\/\/BUCKET\/PREFIX/],
  [
    "access key",
    { storage: storageWith({ credentials: { accessKeyId: "X", secretAccessKey: secret } }) },
    /access key/,
  ],
  ["option's name", { batchsize: 5 }, /"batchsize".*batchSize/],
  ["option's value", { concurrency: 0 }, /concurrency must be .* not 0/],
  ["checkpoint schema", { checkpointSchema: "" }, /checkpointSchema must be/],
  ["time zone", { timeZone: "Mars/Olympus" }, /Mars\/Olympus/],
  ["strategy for no bucket", { strategy: "file_fdw", storage: "none" }, /file_fdw/],
  ["fetch command", { strategy: "file_fdw", fetchCommand: "false" }, /couldn't read.*fetchCommand/],
])("a wrong %s is told at the start, with no secret, and nothing is written", (_, options, words) =>
  expectToldAtStart(options, words),
)

test("so is a role that may not insert", async () => {
  await expectToldAtStart({ database: (await newRole()).url }, /INSERT/)
})

test("so is a bucket in another region", async () => {
  const { endpoint } = await startHttpProxy(bucket.settings.endpoint, ({ refuse }) =>
    refuse(400, "AuthorizationHeaderMalformed", "<Region>eu-west-3</Region>"),
  )
  await expectToldAtStart({ storage: storageWith({ endpoint }) }, /region eu-west-3/)
})
