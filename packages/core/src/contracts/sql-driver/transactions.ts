import assert from "node:assert/strict"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type { SqlDriver } from "../../ports/sql-driver.ts"
import type { Checks } from "../contract-case.ts"
import { withTable } from "./with-table.ts"

export const transactionChecks: Checks<SqlDriver> = {
  "commits, after its setup and before afterCommit": withTable(function* ({ driver, table, ids }) {
    const events: Array<string> = []
    const { rows } = yield* driver.transaction(
      Effect.fnUntraced(function* (transaction) {
        transaction.afterCommit(() => events.push("committed"))
        yield* transaction.query(`INSERT INTO ${table} VALUES (2)`)
        events.push("inserted")
        return yield* transaction.query("SELECT current_setting('transaction_isolation') AS level")
      }),
      `INSERT INTO ${table} VALUES (1)`,
    )
    assert.deepEqual([rows, events, yield* ids], [[{ level: "read committed" }], ["inserted", "committed"], [1, 2]])
  }),

  "rolls back when the body or the setup fails": withTable(function* ({ driver, table, ids }) {
    const insert = `INSERT INTO ${table} VALUES (1)`
    const failed = driver.transaction((transaction) => {
      transaction.afterCommit(() => assert.fail("afterCommit ran"))
      return Effect.fail("mine")
    }, insert)
    assert.equal(yield* Effect.flip(failed), "mine")
    yield* Effect.exit(driver.transaction(() => Effect.die("defect"), insert))
    assert.equal((yield* Effect.flip(driver.transaction(() => Effect.void, `${insert}; SELECT 1 / 0`))).code, "22012")
    assert.deepEqual(yield* ids, [])
  }),

  "fails when the server doesn't commit": withTable(function* ({ driver, table, ids }) {
    yield* driver.query(`ALTER TABLE ${table} ADD UNIQUE (note) DEFERRABLE INITIALLY DEFERRED`)
    const attempt = (sql: string) =>
      driver.transaction((transaction) => {
        transaction.afterCommit(() => assert.fail("afterCommit ran"))
        return Effect.ignore(transaction.query(sql))
      })
    assert.equal((yield* Effect.flip(attempt(`INSERT INTO ${table} VALUES (1); SELECT 1 / 0`))).code, "25P02")
    assert.equal((yield* Effect.flip(attempt(`INSERT INTO ${table} VALUES (1, 'a'), (2, 'a')`))).code, "23505")
    assert.deepEqual(yield* ids, [])
  }),

  "refuses calls once the transaction is over": withTable(function* ({ driver, table, ids }) {
    const committed = yield* driver.transaction(Effect.succeed)
    const rolledBack = yield* Effect.flip(driver.transaction(Effect.fail))
    assert.ok("query" in rolledBack)
    for (const transaction of [committed, rolledBack]) {
      yield* Effect.flip(transaction.query(`INSERT INTO ${table} VALUES (1)`))
      yield* Effect.flip(transaction.copyIn(`COPY ${table} (id) FROM STDIN`, [Buffer.from("2\n")]))
    }
    assert.deepEqual(yield* ids, [])
  }),

  "keeps apart more transactions than it has connections": withTable(function* ({ driver, table, ids }) {
    const all = Array.from({ length: 2 * driver.connections + 2 }, (_, id) => id)
    const insert = (id: number) =>
      driver.transaction((transaction) =>
        Effect.andThen(
          transaction.query(`INSERT INTO ${table} VALUES (${id})`),
          id % 2 ? Effect.fail("odd") : Effect.void,
        ),
      )
    yield* Effect.forEach(all, (id) => Effect.ignore(insert(id)), { concurrency: "unbounded" })
    assert.deepEqual(
      yield* ids,
      all.filter((id) => id % 2 === 0),
    )
  }),

  "rolls back when interrupted, and loses no connection to a wait": withTable(function* ({ driver, table, ids }) {
    const occupy = Effect.fnUntraced(function* (id: number) {
      const entered = yield* Deferred.make<void>()
      const body = Effect.andThen(Deferred.succeed(entered, undefined), Effect.never)
      const fiber = yield* Effect.forkChild(driver.transaction(() => body, `INSERT INTO ${table} VALUES (${id})`))
      yield* Deferred.await(entered)
      return fiber
    })
    // The second round would wait for ever for a connection that the first had leaked.
    for (let round = 0; round < 2; round++) {
      const holders = yield* Effect.forEach(Array(driver.connections).keys(), occupy)
      const waiter = driver.query(`INSERT INTO ${table} VALUES (-1)`)
      yield* Fiber.interrupt(yield* Effect.forkChild(waiter, { startImmediately: true }))
      yield* Fiber.interruptAll(holders)
    }
    assert.deepEqual(yield* ids, [])
  }),
}
