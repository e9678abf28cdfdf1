import assert from "node:assert/strict"
import { inspect } from "node:util"
import * as Effect from "effect/Effect"
import type { SqlDriver } from "../../ports/sql-driver.ts"
import type { Checks } from "../contract-case.ts"
import { withTable } from "./with-table.ts"

export const queryChecks: Checks<SqlDriver> = {
  "gives every value as the server's text": withTable(function* ({ driver }) {
    const result =
      yield* driver.query(`SELECT 9007199254740993 AS big_number, true AS "isSo", '{"a": 1}'::jsonb AS json,
      ARRAY[1, NULL] AS list, NULL::int AS nothing, '' AS empty, 'é😀' AS text, 1.50 AS exact`)
    const row = { big_number: "9007199254740993", isSo: "t", json: '{"a": 1}', list: "{1,NULL}" }
    assert.deepEqual(result, { rows: [{ ...row, nothing: null, empty: "", text: "é😀", exact: "1.50" }], count: 1 })
  }),

  "sends parameters as text, whatever type the server infers": withTable(function* ({ driver }) {
    const { rows } = yield* driver.query(
      `SELECT $1::jsonb ->> 'a' AS json, $2::bool AS flag, encode($3::bytea, 'hex') AS bytes, ($4::int[])[2] AS item,
        to_char($5::timestamp, 'US') AS micros, $6::text AS nothing, $7::text AS text, 1 = $8 AS inferred`,
      ['{"a":"b"}', "true", "\\x00ff", "{1,2}", "2024-01-01 00:00:00.123456", null, "'\\é😀", "1"],
    )
    const row = { json: "b", flag: "t", bytes: "00ff", item: "2", micros: "123456" }
    assert.deepEqual(rows, [{ ...row, nothing: null, text: "'\\é😀", inferred: "t" }])
  }),

  "counts rows, and gives a script's last result": withTable(function* ({ driver, table }) {
    const insert = `INSERT INTO ${table} SELECT generate_series(1, 3)`
    assert.deepEqual(yield* driver.query(insert), { rows: [], count: 3 })
    assert.deepEqual(yield* driver.query(`UPDATE ${table} SET note = $1 WHERE id > 1`, ["x"]), { rows: [], count: 2 })
    assert.deepEqual(yield* driver.query("SELECT 1 AS a; SELECT 2 AS b"), { rows: [{ b: "2" }], count: 1 })
    assert.deepEqual(yield* driver.query(`SELECT 1; DELETE FROM ${table}`), { rows: [], count: 3 })
    assert.deepEqual(yield* driver.query(`${insert}; DELETE FROM ${table} WHERE id = 1`), { rows: [], count: 1 })
    assert.deepEqual(yield* driver.query(`SELECT 1; ANALYZE ${table}`), { rows: [], count: 0 })
    assert.deepEqual(yield* driver.query("SELECT 1 WHERE false"), { rows: [], count: 0 })
  }),

  "names no statement": withTable(function* ({ driver }) {
    const { rows } = yield* driver.query("SELECT name FROM pg_prepared_statements WHERE statement LIKE $1", [
      "%LIKE $1",
    ])
    assert.deepEqual(rows, [])
  }),

  "reports the server's fields, and neither SQL nor parameters": withTable(function* ({ driver, table }) {
    yield* driver.query(`INSERT INTO ${table} VALUES (1)`)
    const duplicate = yield* Effect.flip(driver.query(`INSERT INTO ${table} VALUES (1, $1) -- hush`, ["hush"]))
    assert.deepEqual([duplicate._tag, duplicate.code, duplicate.constraint], ["SqlError", "23505", `${table}_pkey`])
    assert.match(duplicate.detail ?? "", /\(id\)=\(1\)/)
    assert.ok(duplicate.routine)
    assert.doesNotMatch(inspect(duplicate, { showHidden: true, depth: 5 }), /hush/)
    const raised = yield* Effect.flip(
      driver.query("DO $$ BEGIN RAISE 'no' USING column = 'c', datatype = 'd', hint = 'h'; END $$"),
    )
    assert.deepEqual([raised.message, raised.column, raised.dataType, raised.hint], ["no", "c", "d", "h"])
    assert.match(raised.context ?? "", /inline_code_block/)
  }),

  "recovers from a script that fails inside its own transaction": withTable(function* ({ driver, table, ids }) {
    yield* Effect.flip(driver.query(`BEGIN; INSERT INTO ${table} VALUES (1); SELECT 1 / 0; COMMIT`))
    assert.deepEqual(yield* ids, [])
  }),
}
