import * as fc from "fast-check"
import { expect } from "vitest"
import { auxiliaryOf, listOf, misplacedSql } from "../routing/tables.ts"
import { load } from "../support/load.ts"
import { contentOf, deleteByOf, deletion, loadByOracle } from "../support/oracle.ts"

// Generated loads with deletes and versions, to be set beside the oracle in any mode.

export const functionsSql = `
  CREATE SCHEMA IF NOT EXISTS relyt_sys;
  CREATE FUNCTION spare() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF OLD.a = 3 THEN RAISE 'three stays'; END IF;
    RETURN OLD;
  END $$;
  CREATE FUNCTION mark() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    NEW.note := CASE WHEN OLD.note = 'u' THEN 'uu' ELSE 'u' END;
    RETURN NEW;
  END $$`

const columns = "id int, group_id int, a int CHECK (a <> 4), note varchar(3), v bigint"
const keyed = `CREATE TABLE $ (${columns}, PRIMARY KEY (id))`

/** `$` stands for the table's name. */
export const tables = {
  plain: { sql: keyed },
  keyless: { sql: `CREATE TABLE $ (${columns})`, key: [] },
  composite: { sql: `CREATE TABLE $ (${columns}, PRIMARY KEY (group_id, id))`, key: ["group_id", "id"] },
  twice_unique: { sql: `CREATE TABLE $ (${columns}, PRIMARY KEY (id), UNIQUE (a, group_id))` },
  rounded: {
    sql: keyed.replace("id int", "id numeric(4, 0)").replace("varchar(3)", "char(3)"),
    id: [1, 1.2, "2.0", 2, 3],
  },
  referred_to: {
    sql: `${keyed}; CREATE TABLE $_child (id int REFERENCES $)`,
    after: "INSERT INTO $_child SELECT id FROM $ WHERE id % 3 = 0",
    refusesDeletes: true,
  },
  tree: {
    sql: `CREATE TABLE $ (${columns}, PRIMARY KEY (id), FOREIGN KEY (a) REFERENCES $)`,
    refusesDeletes: true,
    singly: true,
  },
  guarded: {
    sql: `${keyed}; CREATE TRIGGER spare BEFORE DELETE ON $ FOR EACH ROW EXECUTE FUNCTION spare()`,
    refusesDeletes: true,
  },
  watched: { sql: `${keyed}; CREATE TRIGGER mark BEFORE UPDATE ON $ FOR EACH ROW EXECUTE FUNCTION mark()` },
  partitioned: {
    sql: `${keyed} PARTITION BY HASH (id); CREATE TABLE $_0 PARTITION OF $ FOR VALUES WITH (MODULUS 2, REMAINDER 0);
      CREATE TABLE $_1 PARTITION OF $ FOR VALUES WITH (MODULUS 2, REMAINDER 1)`,
  },
  routed: { sql: keyed, isRouted: true },
  routed_keyless: { sql: `CREATE TABLE $ (${columns})`, key: [], isRouted: true },
}

export const scenario = (table, mostRows, { deletes = true } = {}) =>
  fc
    .record({
      keys: fc.constantFrom(3, 12, 200),
      odds: fc.constantFrom(15, 60, 10_000),
      isSparse: fc.boolean(),
      deletesGroups: fc.boolean(),
      ascends: fc.boolean(),
    })
    .chain(({ keys, odds, isSparse, deletesGroups, ascends }) => {
      const mostly = (usual, ...rare) =>
        fc.oneof({ weight: Math.max(odds, mostRows >> 2), arbitrary: usual }, fc.constantFrom(...rare))
      const isKeyed = table.key?.length !== 0
      const row = fc.record(
        {
          id: mostly(
            table.id ? fc.constantFrom(...table.id) : fc.integer({ min: 1, max: keys }),
            null,
            "x",
            " 2",
            undefined,
          ),
          group_id: mostly(fc.integer({ min: 0, max: 3 }), null, "x"),
          // A statement of many rows may refer to a later one, which the oracle's can't.
          a: table.singly ? fc.constantFrom(1, null) : mostly(fc.constantFrom(0, 1, 2, 3, null), 4, "1.5"),
          note: mostly(fc.constantFrom("", "x", null), "long", "\0"),
          v: mostly(fc.integer({ min: 8, max: 11 }), null, undefined, "x"),
        },
        isSparse ? { requiredKeys: ["id", "group_id", "v"] } : {},
      )
      const kinds = [
        ...[undefined, undefined, undefined, undefined, undefined],
        ...(deletes && isKeyed ? [[], []] : []),
        ...(deletes && (deletesGroups || !isKeyed) ? [["group_id"], ["a", "id"]] : []),
      ]
      const change = fc
        .tuple(row, fc.constantFrom(...kinds))
        .map(([values, by]) => (by ? deletion(values, by) : values))
      const withTime = (rows) =>
        rows.map((each, at) => (ascends && typeof each.v === "number" ? { ...each, v: 5 + (at >> 1) } : each))
      return fc.record({
        before: fc.array(row, { maxLength: 15, size: "max" }),
        rows: fc.array(change, { minLength: mostRows >> 1, maxLength: mostRows, size: "max" }).map(withTime),
        conflicts: isKeyed
          ? fc.constantFrom({}, {}, { versionColumn: "v" }, { versionColumn: "v" }, { onConflict: "nothing" })
          : fc.constant({}),
        batchSize: table.singly ? fc.constant(1) : fc.constantFrom(Math.ceil(mostRows / 5), 100_000),
        concurrency: fc.integer({ min: 1, max: 3 }),
        isOneStream: fc.boolean(),
      })
    })

/** The same changes as one stream, where all deletes are by the key. */
const asOneStream = (rows) =>
  rows.every((row) => !deleteByOf(row)?.length)
    ? {
        options: { deleteWhen: { property: "op", equals: "D" } },
        rows: rows.map((row) => ({ ...Object.fromEntries(Object.entries(row)), op: deleteByOf(row) ? "D" : "U" })),
      }
    : undefined

/** Gives the loader's summary, once its table and its counts are found to be the oracle's. */
export const compare = async (db, name, options, { before, rows, conflicts, isOneStream, ...pace }, replace?) => {
  const table = tables[name]
  const key = table.key ?? ["id"]
  const [auxiliary, list] = [auxiliaryOf(name), listOf(name)]
  const reset = async () => {
    await db.query(
      `DROP TABLE IF EXISTS ${name}_child, ${name}, ${auxiliary}, ${list}; ${table.sql.replaceAll("$", name)}`,
    )
    await loadByOracle(db.url, name, before)
    if (table.after) await db.query(table.after.replaceAll("$", name))
  }
  await reset()
  const onConflict = conflicts.onConflict ?? (key.length > 0 ? "update" : "error")
  const expected = await loadByOracle(db.url, name, rows, {
    key,
    onConflict,
    version: conflicts.versionColumn,
    replace,
  })
  const expectedRows = await contentOf(db, name)

  await reset()
  const sizeBefore = (await contentOf(db, name)).length
  if (table.isRouted) {
    await db.query(`${table.sql.replaceAll("$", auxiliary)};
      CREATE TABLE ${list} (routing_id text PRIMARY KEY, store_table_name text NOT NULL);
      INSERT INTO ${list} VALUES ('1', '${auxiliary}'), ('3', '${auxiliary}');
      WITH moved AS (DELETE FROM ${name} WHERE group_id IN (1, 3) RETURNING *) INSERT INTO ${auxiliary} SELECT * FROM moved`)
  }
  const stream = isOneStream && key.length > 0 && !replace ? asOneStream(rows) : undefined
  const given = { ...options, ...pace, ...conflicts, ...stream?.options, table: name, maxErrorRecords: rows.length }
  const summary = await load(db, given, stream?.rows ?? rows)
  const { read, loaded, skipped, deleted, rejects } = summary
  const both = table.isRouted ? `(SELECT * FROM ${name} UNION ALL SELECT * FROM ${auxiliary})` : name
  expect(await contentOf(db, both)).toEqual(expectedRows)
  expect({ read, loaded, skipped, deleted, rejected: rejects.map(({ position }) => position) }).toEqual({
    deleted: 0,
    ...expected,
  })
  expect(rejects.map(({ deleteBy }) => deleteBy !== undefined)).toEqual(
    expected.rejected.map((at) => !!deleteByOf(rows[at - 1])),
  )
  if (table.isRouted) expect(await db.query(`SELECT ${misplacedSql(name)} AS n`)).toEqual([{ n: 0 }])
  return { ...summary, growth: expectedRows.length - sizeBefore }
}

/** ORACLE_SEED and ORACLE_RUNS widen the search by hand. */
export const check = (arbitrary, test, runs, seed) => {
  const { ORACLE_SEED = 0, ORACLE_RUNS = 1 } = process.env
  const property = fc.property(arbitrary, async (each) => void (await test(each)))
  return fc.assert(property, {
    seed: seed + Number(ORACLE_SEED),
    numRuns: runs * Number(ORACLE_RUNS),
    endOnFailure: true,
  })
}
