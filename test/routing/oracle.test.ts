import * as fc from "fast-check"
import { describe, expect, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { load } from "../support/load.ts"
import { contentOf, loadByOracle } from "../support/oracle.ts"
import { routesTo } from "../support/routes.ts"
import { auxiliaryOf, listOf, misplacedSql } from "./tables.ts"

const db = await databaseForFile()
const routes = await routesTo(db, await createBucket())
await db.query("CREATE SCHEMA relyt_sys")

/** `@` stands for the routing column. */
const tables = {
  keyed: { constraints: "PRIMARY KEY (id)" },
  keyless: { key: [] },
  keyed_by_group: { constraints: "PRIMARY KEY (@, id)", key: ["group_id", "id"] },
  default_group: { constraints: "PRIMARY KEY (id)", group: "int NOT NULL DEFAULT 1" },
  other_key: { constraints: "UNIQUE (id)", namesKey: true },
  equal_nulls: { constraints: "UNIQUE NULLS NOT DISTINCT (id)", namesKey: true },
  rounded_key: { constraints: "PRIMARY KEY (id)", id: "numeric(4, -1)" },
  checked: { constraints: "PRIMARY KEY (id), CHECK (a <= b + 1)" },
  twice_unique: { constraints: "PRIMARY KEY (id), UNIQUE (a, b)" },
  unique_note: { constraints: "PRIMARY KEY (id), UNIQUE (note)" },
  unique_in_group: { constraints: "PRIMARY KEY (id), UNIQUE (@, a)" },
  keyless_unique: { constraints: "UNIQUE (id)", key: [] },
}

const createSql = (name, table, group, isReversed) => {
  const columns = [
    `id ${table.id ?? "int"}`,
    `@ ${table.group ?? "int"}`,
    "a int CHECK (a <> 4)",
    "b int NOT NULL DEFAULT 2",
    "note varchar(3)",
  ]
  const parts = [...(isReversed ? columns.reverse() : columns), table.constraints].filter(Boolean)
  return `CREATE TABLE ${name} (${parts.join(", ").replaceAll("@", group)})`
}

const scenario = (table, mostRows) =>
  fc
    .record({ keys: fc.constantFrom(4, 15, 400), odds: fc.constantFrom(12, 40, 1000), isSparse: fc.boolean() })
    .chain(({ keys, odds, isSparse }) => {
      const mostly = (usual, ...rare) =>
        fc.oneof({ weight: Math.max(odds, mostRows / 4), arbitrary: usual }, fc.constantFrom(...rare))
      const row = fc.record(
        {
          id: mostly(fc.integer({ min: 1, max: keys }), null, "x", " 2", undefined),
          group_id: mostly(fc.constantFrom(0, 1, 2, 3, null), "01", "x"),
          a: mostly(fc.constantFrom(0, 1, 2, 3, null), 4, "1.5"),
          b: mostly(fc.integer({ min: 0, max: 4 }), null),
          note: mostly(fc.constantFrom("", "x", 'a"b', "y", "z", null), "long"),
        },
        isSparse ? { requiredKeys: ["id"] } : {},
      )
      return fc.record({
        before: fc.array(row, { maxLength: 12, size: "max" }),
        rows: fc.array(row, { minLength: mostRows >> 1, maxLength: mostRows, size: "max" }),
        onConflict: fc.constantFrom(...(table.key?.length === 0 ? [] : ["update", "update"]), "nothing", "error"),
        batchSize: fc.constantFrom(Math.ceil(mostRows / 4), 100_000),
        concurrency: fc.integer({ min: 1, max: 3 }),
        setUp: fc.record({
          auxiliaryGroup: fc.constantFrom("group_id", "routing_id"),
          isReversed: fc.boolean(),
          idType: fc.constantFrom("text", "bigint"),
          schema: fc.constantFrom("", "public."),
          aimsAtAuxiliary: fc.constantFrom(false, false, false, true),
        }),
      })
    })

const compare = async (name, table, route, { before, rows, setUp, ...options }) => {
  const { auxiliaryGroup, aimsAtAuxiliary } = setUp
  const [auxiliary, list, key] = [auxiliaryOf(name), listOf(name), table.key ?? ["id"]]
  await db.query(`DROP TABLE IF EXISTS plain, ${name}, ${auxiliary}, ${list};
    ${createSql("plain", table, "group_id", false)}; ${createSql(name, table, "group_id", false)};
    ${createSql(auxiliary, table, auxiliaryGroup, setUp.isReversed)};
    CREATE TABLE ${list} (routing_id ${setUp.idType} PRIMARY KEY, store_table_name text NOT NULL);
    INSERT INTO ${list} VALUES ('1', '${setUp.schema}${auxiliary}'), ('3', '${setUp.schema}${auxiliary}')`)
  await loadByOracle(db.url, "plain", before)
  await db.query(`INSERT INTO ${name} SELECT * FROM plain WHERE (group_id IN (1, 3)) IS NOT TRUE;
    INSERT INTO ${auxiliary} (id, ${auxiliaryGroup}, a, b, note) SELECT * FROM plain WHERE group_id IN (1, 3)`)
  const expected = await loadByOracle(db.url, "plain", rows, { key, onConflict: options.onConflict })

  const aim = aimsAtAuxiliary ? { table: auxiliary, columns: { group_id: auxiliaryGroup } } : { table: name }
  const given = {
    ...route,
    ...options,
    ...aim,
    maxErrorRecords: rows.length,
    importTimeoutMs: 30_000,
    ...(table.namesKey ? { key } : {}),
  }
  const { read, loaded, skipped, rejects } = await load(db, given, rows)
  const both = `(SELECT * FROM ${name} UNION ALL SELECT id, ${auxiliaryGroup}, a, b, note FROM ${auxiliary})`
  expect(await contentOf(db, both)).toEqual(await contentOf(db, "plain"))
  expect({ read, loaded, skipped, rejected: rejects.map(({ position }) => position) }).toEqual(expected)
  expect(await db.query(`SELECT ${misplacedSql(name, auxiliaryGroup)} AS n`)).toEqual([{ n: 0 }])
}

/** ORACLE_SEED and ORACLE_RUNS widen the search by hand. */
const check = (name, route, numRuns, mostRows, seed) => {
  const property = fc.property(scenario(tables[name], mostRows), (each) =>
    compare(name, tables[name], routes[route], each),
  )
  const { ORACLE_SEED = 0, ORACLE_RUNS = 1 } = process.env
  return fc.assert(property, {
    seed: seed + Number(ORACLE_SEED),
    numRuns: numRuns * Number(ORACLE_RUNS),
    endOnFailure: true,
  })
}

describe.each(Object.keys(tables).map((name, index) => [name, index]))(
  "a routed %s table ends as one plain table does",
  (name, seed) => {
    test("by copy", () => check(name, "unstaged copy on pg", 4, 32, seed), 600_000)
    test("on Relyt", () => check(name, "relyt on pg", 1, 6, seed + 100), 600_000)
  },
)

test.each(Object.keys(routes).map((route, index) => [route, index]))(
  "%s routes as the oracle says",
  (route, seed) => check("keyed", route, 2, route.startsWith("relyt") ? 12 : 300, seed + 200),
  600_000,
)
