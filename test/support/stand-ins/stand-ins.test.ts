import { literal } from "@pgbarge/core/internal"
import * as Pg from "@pgbarge/pg"
import * as S3 from "@pgbarge/s3"
import * as Effect from "effect/Effect"
import { describe, expect, test } from "vitest"
import { withDriver } from "../../drivers/variants.ts"
import { createBucket } from "../bucket.ts"
import { databaseForFile, databaseForTest } from "../database.ts"
import { awsS3StandIn } from "./aws-s3.ts"
import { relytStandIn } from "./relyt.ts"

const database = await databaseForFile()
const bucket = await createBucket()
const { endpoint, region, credentials } = bucket.settings
const objects = {
  "a/1.csv": '1,"x;\ny"\n',
  "a/1.csv.2": "2,\n",
  "b/1": "id|note\n1|\n",
  "b/2": "id|note\n2|z\n",
  "c/é '$(x)+": "3,q\n",
  empty: "",
}
const fill = Effect.fnUntraced(function* () {
  const storage = yield* S3.make(bucket.settings)
  for (const [key, text] of Object.entries(objects)) yield* storage.put(key, [Buffer.from(text)])
})
await Effect.runPromise(Effect.scoped(fill()))

describe("Relyt", () => {
  const external = ({
    columns = "id int, note varchar(9)",
    prefix = "a/1.csv",
    secret = credentials.secretAccessKey,
    rest = "",
  }) =>
    `CREATE EXTERNAL TABLE public."e;x" (${columns}) LOCATION ('s3://${new URL(endpoint).host}/${bucket.name}/${prefix}
      accessid=${credentials.accessKeyId} secret=${secret} region=${region} version=2') FORMAT 'CSV' ${rest}`
  const withRelyt = (body) => {
    const relyt = relytStandIn(Pg.layer(database.url), bucket)
    return withDriver(relyt.layer, (driver) => body(driver, relyt))
  }

  test("serves every object under the prefix, with the CSV options", () =>
    withRelyt(function* (driver, relyt) {
      const read = (ddl) =>
        driver.transaction((tx) =>
          Effect.tap(
            tx.query(`${ddl}; SELECT * FROM "e;x" ORDER BY id`),
            tx.query('DROP FOREIGN TABLE IF EXISTS "e;x"'),
          ),
        )
      expect((yield* read(external({}))).rows).toEqual([
        { id: "1", note: "x;\ny" },
        { id: "2", note: null },
      ])
      const rest = "(HEADER DELIMITER AS '|' FORCE NOT NULL note)"
      expect((yield* read(external({ prefix: "b/", rest }))).rows).toEqual([
        { id: "1", note: "" },
        { id: "2", note: "z" },
      ])
      expect((yield* read(external({ prefix: "none" }))).rows).toEqual([])
      expect((yield* Effect.flip(read(external({ secret: "wrong" })))).message).toMatch(/keys/)
      expect([relyt.ddl[0], relyt.refused]).toEqual([external({}).trim(), []])
    }))

  test("names itself, takes its table clauses, counts no UPDATE and leaves literals alone", () =>
    withRelyt(function* (driver, relyt) {
      expect((yield* driver.query("SELECT version()")).rows[0].version).toMatch(/^PostgreSQL.*Relyt/)
      yield* driver.query(`CREATE TABLE a (note text) USING heap DISTRIBUTED NONE; CREATE TABLE b (id int) DISTRIBUTED BY (id);
        CREATE TABLE c ("for update" int) DISTRIBUTED RANDOMLY -- jsonb_agg(`)
      const note = "\\'; SAVEPOINT s; version() FOR UPDATE"
      expect((yield* driver.query(`INSERT INTO a VALUES (${literal(note)}), ($x$; DO '$x$)`)).count).toBe(2)
      expect(yield* driver.query("UPDATE a SET note = note WHERE note = $1 RETURNING note", [note])).toEqual({
        rows: [{ note }],
        count: 0,
      })
      expect(relyt.refused).toEqual([])
    }))

  test.each([
    ["INSERT INTO locked VALUES (1) ON CONFLICT (id) DO UPDATE SET id = 1", 1],
    ["UPDATE locked SET id = 1", 1],
    ['DELETE FROM "public"."locked" AS f', 1],
    ["INSERT INTO locked VALUES (1) ON CONFLICT (id) DO NOTHING", 0],
  ])("%s takes %i exclusive lock", (sql, locks) =>
    withRelyt(function* (driver) {
      yield* driver.query("CREATE TABLE IF NOT EXISTS locked (id int PRIMARY KEY)")
      const held = "SELECT 1 FROM pg_locks WHERE relation = 'locked'::regclass AND mode = 'ExclusiveLock'"
      expect((yield* driver.transaction((tx) => tx.query(held), sql)).count).toBe(locks)
    }),
  )

  test.each([
    ["0A000", "CREATE TEMP TABLE t (id int)"],
    ["0A000", 'CREATE TABLE "pg_temp"."t" (id int)'],
    ["0A000", "SELECT 1; savepoint s"],
    ["0A000", "SELECT pg_try_advisory_xact_lock(1)"],
    ["0A000", "SELECT 1 FROM pg_class FOR NO KEY UPDATE"],
    ["0A000", "WITH gone AS (DELETE FROM t RETURNING *) SELECT 1"],
    ["0A000", "SELECT jsonb_agg(1)"],
    ["0A000", "DO $$ BEGIN END $$"],
    ["0A000", "CALL p()"],
    ["0A000", "COPY t FROM STDIN"],
    ["0A000", "CREATE TABLE t (LIKE u INCLUDING ALL EXCLUDING IDENTITY)"],
    ["0A000", "DELETE FROM t AS f USING u WHERE f.id = u.id"],
    ["54000", `SELECT '${"é".repeat(2 ** 20 + 1)}'`],
    ["42601", external({ columns: "id int NOT NULL" })],
    ["42601", external({ columns: "id int DEFAULT 1" })],
    ["42601", external({ columns: "id int, PRIMARY KEY (id)" })],
    ["42601", external({ rest: "(ENCODING 'UTF8')" })],
    ["42601", external({ rest: "LOG ERRORS" })],
    ["42601", external({ secret: "x token=y" })],
  ])("refuses with %s, and spoils the transaction: case %#", (code, sql) =>
    withRelyt(function* (driver, relyt) {
      expect((yield* Effect.flip(driver.transaction(() => Effect.void, sql))).code).toBe(code)
      const swallowed = driver.transaction((tx) =>
        Effect.ignore(sql.startsWith("COPY") ? tx.copyIn(sql, []) : tx.query(sql)),
      )
      expect((yield* Effect.flip(swallowed)).code).toBe("25P02")
      expect(relyt.refused).toHaveLength(2)
    }),
  )
})

test.each([false, true])("aws_s3 reads one object (instance role: %s)", async (instanceRole) => {
  const { query } = await databaseForTest()
  await query(`${awsS3StandIn(bucket, { instanceRole })} CREATE TABLE "T" (note text, id int)`)
  const load = (key, secret) => {
    const keys = secret ? `, aws_commons.create_aws_credentials('${credentials.accessKeyId}', '${secret}', '')` : ""
    const uri = `aws_commons.create_s3_uri('${bucket.name}', $1, '${region}')`
    return query(`SELECT aws_s3.table_import_from_s3('"T"', 'id, note', '(FORMAT csv)', ${uri}${keys}) AS said`, [key])
  }
  const secret = instanceRole ? undefined : credentials.secretAccessKey
  expect((await load("a/1.csv", secret))[0].said).toMatch(/^1 rows imported .* of 9 bytes$/)
  await load("c/é '$(x)+", secret)
  await expect(load("empty", secret)).rejects.toThrow(/416/)
  await expect(load("missing", secret)).rejects.toThrow(/could not be read/)
  await expect(load("b/1", secret)).rejects.toMatchObject({ code: "22P02" })
  await expect(load("a/1.csv", "wrong")).rejects.toThrow(/403/)
  if (!instanceRole) await expect(load("a/1.csv")).rejects.toThrow(/credentials/)
  expect(await query('SELECT id, note FROM "T"')).toEqual([
    { id: 1, note: "x;\ny" },
    { id: 3, note: "q" },
  ])
})
