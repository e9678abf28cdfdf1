import { migrate } from "@pgbarge/migrate"
import * as Pg from "@pgbarge/pg"
import * as S3 from "@pgbarge/s3"
import { describe, expect, test } from "vitest"
import { check, compare, scenario, tables } from "../changes/scenario.ts"
import { loadingInto, range, rows, unique } from "../faults/loading.ts"
import { auxiliaryOf, listOf } from "../routing/tables.ts"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"
import { contentOf } from "../support/oracle.ts"
import { relytStandIn, vectorType } from "../support/stand-ins/relyt.ts"

const db = await databaseForFile()
const bucket = await createBucket()
await db.query(`${vectorType} CREATE SCHEMA relyt_sys; ALTER DATABASE ${db.name} SET deadlock_timeout = '100ms'`)
const { newTable, open, idsIn, newRole } = loadingInto(db)
const relyt = relytStandIn(Pg.layer(db.url), bucket)
const database = relyt.layer
const ways = [
  ["without a bucket", "none"],
  ["through a bucket", S3.layer(bucket.settings)],
]

/** Runs `body` on an install of today's Go SDK. */
const withSdkConfig = async (settings, body) => {
  await db.query("CREATE TABLE relyt_sys.SDK_LOADER_CONFIG (CONFIG_NAME text PRIMARY KEY, CONFIG_VALUE text)")
  await db.query("INSERT INTO relyt_sys.SDK_LOADER_CONFIG SELECT * FROM json_each_text($1)", [settings])
  await body().finally(() => db.query("DROP TABLE relyt_sys.SDK_LOADER_CONFIG"))
}

test.each([
  [{ import_strategy: 0 }, 0],
  [{ import_strategy: 1 }, 0],
  [{ import_strategy: 2 }, 1],
  [{ import_strategy: 3 }, 1],
  [{}, 1],
  [{ import_strategy: 3, bucket_name: "your-bucket" }, 0],
])("SDK_LOADER_CONFIG with %j stages %i files", async (more, files) => {
  const table = await newTable()
  const { endpoint, region, credentials } = bucket.settings
  const keys = { access_key: credentials.accessKeyId, secret_key: credentials.secretAccessKey }
  await withSdkConfig({ endpoint, region, bucket_name: bucket.name, prefix: table, ...keys, ...more }, () =>
    load(db, { database, table, storage: undefined, keepFiles: true }, rows(1, 3)),
  )
  expect(await idsIn(table)).toEqual([1, 2, 3])
  expect((await bucket.keys()).filter((key) => key.startsWith(table))).toHaveLength(files)
})

test("a table with both routing columns goes by routing_id on the SDK's install, and elsewhere says which", async () => {
  const table = await newTable("id int PRIMARY KEY, routing_id text, group_id text")
  const report = await migrate({ database, tables: [table], setup: true })
  await db.query(`INSERT INTO ${listOf(table)} VALUES ('big', '')`)
  const both = (first) => [
    { id: first, routing_id: "big", group_id: "x" },
    { id: first + 1, routing_id: "x", group_id: "big" },
  ]
  await withSdkConfig({ import_strategy: 0 }, async () => {
    expect((await load(db, { database, table }, both(1))).lines).toEqual([])
  })
  const { lines } = await load(db, { database, table }, both(3))
  expect(await idsIn(auxiliaryOf(table))).toEqual([1, 4])
  expect(lines).toEqual([expect.stringMatching(/routed by group_id.*--routing-column/)])
  expect(report.tables[0].warnings).toEqual(lines)
})

test("a table that is sharded over instances is refused", async () => {
  const table = await newTable("id int, routing_id text")
  await db.query(`CREATE TABLE relyt_sys.${table}_relyt_instance_routing (routing_id text, instance_id text)`)
  await expect(load(db, { database, table }, rows(1, 1))).rejects.toThrow(/sharded over several databases/)
  await expect(migrate({ database, tables: [table], threshold: 1, dryRun: true })).rejects.toThrow(/sharded/)
})

test("an ordinary role creates the checkpoint tables, and sets routing up", async () => {
  const [{ role, url }, table] = [await newRole(), await newTable("id serial PRIMARY KEY, group_id int")]
  await db.query(`GRANT CREATE ON DATABASE ${db.name} TO ${role}; GRANT ALL ON SCHEMA public, relyt_sys TO ${role};
    ALTER TABLE ${table} OWNER TO ${role}`)
  const ordinary = relytStandIn(Pg.layer(url), bucket)
  await migrate({ database: ordinary.layer, tables: [table], setup: true })
  await load(db, { database: ordinary.layer, table, checkpointSchema: unique("own") }, rows(1, 2))
  expect([await idsIn(table), ordinary.refused]).toEqual([[1, 2], []])
})

describe.each(ways)("%s", (_, storage) => {
  test("a bad vector is a reject", async () => {
    const table = await newTable("id int PRIMARY KEY, v vecf16_3")
    const vectors = ["[1,2,3]", "[1,2]", "[4,5,6]", "one"].map((v, id) => ({ id, v }))
    const { rejects } = await load(
      db,
      { database, storage, table, maxErrorRecords: 2, importTimeoutMs: 20_000 },
      vectors,
    )
    expect(rejects.map(({ position, reason }) => [position, reason])).toEqual([
      [2, expect.stringContaining("Dimensions")],
      [4, expect.stringContaining("Bad literal")],
    ])
    expect(await idsIn(table)).toEqual([0, 2])
  })

  test.each([
    ["upserts", {}, false],
    ["inserts with deletes", { onConflict: "nothing" }, false],
    ["routed upserts", {}, true],
    ["routed inserts with deletes", { onConflict: "nothing" }, true],
  ])("%s of two loads side by side never deadlock", async (_, options, isRouted) => {
    const table = await newTable("id int PRIMARY KEY, group_id int")
    if (isRouted) await migrate({ database, tables: [table], setup: true })
    const run = async (first) => {
      const loader = await open(table, {
        ...options,
        database,
        storage,
        processId: unique("p"),
        batchSize: 4,
        concurrency: 3,
      })
      for (const id of range(first, first + 7)) {
        await loader.insert([{ id, group_id: 1 }])
        if (id % 2 === 0 && options.onConflict) await loader.delete([{ id }])
      }
      await loader.shutdown()
      return loader.progress.retries
    }
    expect(await Promise.all([run(1), run(9)])).toEqual([0, 0])
    expect(await idsIn(table)).toEqual(range(1, 16).filter((id) => id % 2 === 1 || !options.onConflict))
  })

  test("a reject and a manifest of over 2 MB fail no load", async () => {
    const table = await newTable("id int, note text")
    const note = "売".repeat(400_000)
    const { rejects, processId } = await load(db, { database, storage, table, maxErrorRecords: 1 }, [
      { id: 1 },
      { id: {}, note },
    ])
    expect([await idsIn(table), rejects[0].row.note === note]).toEqual([[1], true])
    const [stored] = await db.query("SELECT row_data FROM relyt_sys.pgbarge_reject WHERE process_id = $1", [processId])
    expect(JSON.parse(stored.row_data).note).toMatch(/^売+… \(cut from 400000 characters\)$/)
  })
})

test("without a bucket, more values than one statement takes are loaded in order", async () => {
  const names = range(1, 40).map((n) => `c${n}`)
  const table = await newTable(`id int PRIMARY KEY, ${names.map((name) => `${name} int`)}`)
  const wide = range(1, 1800).map((n) => ({ id: n % 1700, ...Object.fromEntries(names.map((name) => [name, n])) }))
  await load(db, { database, table }, wide)
  expect(await contentOf(db, `(SELECT count(*), min(c1), max(c40) FROM ${table})`)).toEqual(["(1700,101,1800)"])
})

test.each(["plain", "composite", "routed"])(
  "without a bucket, deletes and versions leave a %s table as the oracle's",
  (name) => check(scenario(tables[name], 14), (each) => compare(db, name, { database }, each), 2, name.length),
)

test("nothing above was refused as unknown to Relyt", () => expect(relyt.refused).toEqual([]))
