import assert from "node:assert/strict"
import * as Effect from "effect/Effect"
import type { SqlDriver } from "../../ports/sql-driver.ts"
import type { Checks } from "../contract-case.ts"
import { withTable } from "./with-table.ts"

const lines = (from: number, count: number): Buffer =>
  Buffer.from(Array.from({ length: count }, (_, at) => `${from + at}\t${"x".repeat(1000)}\n`).join(""))

const bad = Buffer.from("bad\tx\n")

export const copyChecks: Checks<SqlDriver> = {
  "copies text that is split anywhere, and counts its rows": withTable(function* ({ driver, table }) {
    const bytes = new TextEncoder().encode("1\té😀\n2\t\\N\n")
    const copy = (chunks: Iterable<Uint8Array>) =>
      driver.transaction((transaction) => transaction.copyIn(`COPY ${table} FROM STDIN`, chunks))
    assert.equal(yield* copy([bytes.subarray(0, 3), new Uint8Array(0), bytes.subarray(3)]), 2)
    assert.equal(yield* copy([]), 0)
    assert.equal(yield* copy([lines(10, 1000), lines(2000, 1000), lines(4000, 1)]), 2001)
    const { rows } = yield* driver.query(`SELECT note FROM ${table} WHERE id < 10 ORDER BY id`)
    assert.deepEqual(rows, [{ note: "é😀" }, { note: null }])
  }),

  "copies the binary format": withTable(function* ({ driver, table, ids }) {
    const chunks = [
      Buffer.from("PGCOPY\n\xff\r\n\0", "latin1"),
      Buffer.alloc(8),
      Buffer.from("00010000000400000007ffff", "hex"),
    ]
    const sql = `COPY ${table} (id) FROM STDIN (FORMAT binary)`
    assert.equal(yield* driver.transaction((transaction) => transaction.copyIn(sql, chunks)), 1)
    assert.deepEqual(yield* ids, [7])
  }),

  "goes on from a savepoint after each kind of failed COPY": withTable(function* ({ driver, table, ids }) {
    const sql = `COPY ${table} FROM STDIN`
    function* failsAfter(...chunks: Array<Buffer>): Generator<Buffer> {
      yield* chunks
      throw new Error("the source broke")
    }
    const failures: Array<[sql: string, chunks: Iterable<Buffer>, expected: RegExp]> = [
      [`COPY ${table}_missing FROM STDIN`, [lines(1, 1)], /^42P01/],
      [sql, [bad], /^22P02.*line 1\b/],
      [sql, [lines(1, 1000), bad, lines(2000, 1000), lines(4000, 1000)], /^22P02.*line 1001\b/],
      [sql, [lines(1, 1000), bad], /^22P02.*line 1001\b/],
      [sql, [lines(1, 2), lines(1, 1)], /^23505/],
      [sql, failsAfter(), /the source broke/],
      [sql, failsAfter(lines(1, 1000)), /the source broke/],
    ]
    yield* driver.transaction(
      Effect.fnUntraced(function* (transaction) {
        for (const [statement, chunks, expected] of failures) {
          const error = yield* Effect.flip(transaction.copyIn(statement, chunks))
          assert.match(`${error.code} ${error.message} ${error.context}`, expected)
          assert.equal(error.isRetryable, false)
          yield* transaction.query("ROLLBACK TO before_copy")
        }
        assert.equal(yield* transaction.copyIn(sql, [lines(5, 1)]), 1)
      }),
      "SAVEPOINT before_copy",
    )
    assert.deepEqual(yield* ids, [5])
  }),
}
