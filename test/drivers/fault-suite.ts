import { sqlDriverContract } from "@pgbarge/core/contracts"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import { beforeEach, describe, expect, test } from "vitest"
import { startProxy } from "../support/proxy.ts"
import { withDriver } from "./variants.ts"

const megabyte = Buffer.from(`1\t${"x".repeat(1021)}\n`.repeat(1024))
const copySql = "COPY notes FROM STDIN"

/** The contract, and the faults that take a server and a network to provoke. */
export const driverSuite = (database, variants) =>
  describe.each(Object.entries(variants))("%s", (name, layer) => {
    const { url } = database
    const reconnects = !name.includes("client")
    const eventually = (sql, rows) =>
      Effect.promise(() => expect.poll(() => database.query(sql), { timeout: 20_000, interval: 20 }).toEqual(rows))
    const backends = (where) =>
      `SELECT count(*)::int FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() AND ${where}`
    const noRows = eventually("SELECT id FROM notes", [])
    const terminate = (pid) => Effect.promise(() => database.query("SELECT pg_terminate_backend($1, 10000)", [pid]))
    const pidOf = (session) => Effect.map(session.query("SELECT pg_backend_pid() AS pid"), ({ rows }) => rows[0].pid)
    const recovers = Effect.fnUntraced(function* (driver) {
      const again = Effect.retry(driver.query("SELECT 1 AS one"), { times: 3, while: (error) => error.isRetryable })
      if (reconnects) expect((yield* again).rows).toEqual([{ one: "1" }])
      else expect((yield* Effect.flip(again)).message).toMatch(/can't reconnect/)
    })

    beforeEach(async () => {
      await database.query(
        "SET client_min_messages = error; DROP TABLE IF EXISTS notes; CREATE TABLE notes (id int, note text)",
      )
    })

    for (const { name, run } of sqlDriverContract(layer(url))) test(name, run)

    test("stops reading the source once the server has refused", () =>
      withDriver(layer(url, 1), function* (driver) {
        let sent = 0
        function* chunks() {
          yield Buffer.from("bad\tx\n")
          for (; sent < 1000; sent++) yield megabyte
        }
        const error = yield* Effect.flip(driver.transaction((tx) => tx.copyIn(copySql, chunks())))
        expect(error.code).toBe("22P02")
        expect(sent).toBeLessThan(100)
        expect(yield* driver.transaction((tx) => tx.copyIn(copySql, [megabyte]))).toBe(1024)
      }))

    test.each(["idle", "in a query", "in a COPY"])("fails every call after the backend is terminated %s", (moment) =>
      withDriver(layer(url, 1), function* (driver) {
        const body = Effect.fnUntraced(function* (tx) {
          const pid = yield* pidOf(tx)
          if (moment !== "idle") {
            const work =
              moment === "in a COPY" ? tx.copyIn(copySql, Array(2000).fill(megabyte)) : tx.query("SELECT pg_sleep(50)")
            const busy = yield* Effect.forkChild(Effect.flip(work))
            yield* eventually(backends(`pid = ${pid} AND state = 'active'`), [{ count: 1 }])
            yield* terminate(pid)
            expect(yield* Fiber.join(busy)).toMatchObject({ isRetryable: true })
          } else yield* terminate(pid)
          for (let tries = 0; tries < 2; tries++) {
            yield* Effect.sleep(20)
            expect(yield* Effect.flip(tx.query("INSERT INTO notes VALUES (2)"))).toMatchObject({ isRetryable: true })
            expect(yield* Effect.flip(tx.copyIn(copySql, [megabyte]))).toMatchObject({ isRetryable: true })
          }
        })
        const error = yield* Effect.flip(driver.transaction(body, "INSERT INTO notes VALUES (1)"))
        expect(error.code).toMatch(/^(08006|57P01)$/)
        yield* noRows
        yield* recovers(driver)
      }),
    )

    test("outlives the loss of a connection that it isn't using", () =>
      withDriver(layer(url, 1), function* (driver) {
        yield* terminate(yield* pidOf(driver))
        yield* Effect.sleep(20)
        yield* recovers(driver)
      }))

    test("cancels an interrupted statement on the server", () =>
      withDriver(layer(url, 1), function* (driver) {
        const sleeping = backends("wait_event = 'PgSleep'")
        const alone = driver.query("SELECT pg_sleep($1)", ["50"])
        const inside = driver.transaction((tx) => tx.query("SELECT pg_sleep(50)"), "INSERT INTO notes VALUES (1)")
        const copying = driver.transaction(
          (tx) => tx.copyIn(copySql, [megabyte]),
          "ALTER TABLE notes ADD CHECK (pg_sleep(50) IS NULL)",
        )
        for (const work of [alone, inside, copying]) {
          const fiber = yield* Effect.forkChild(work)
          yield* eventually(sleeping, [{ count: 1 }])
          yield* Fiber.interrupt(fiber)
          yield* eventually(sleeping, [{ count: 0 }])
          expect((yield* driver.query("SELECT id FROM notes")).rows).toEqual([])
        }
      }))

    test("reports a lost answer to COMMIT as a lost connection", async () => {
      await using proxy = await startProxy(url)
      await withDriver(layer(proxy.url, 1), function* (driver) {
        proxy.dropRepliesAfter("COMMIT\0", { cut: true })
        let confirmed = false
        const body = (tx) => Effect.sync(() => tx.afterCommit(() => (confirmed = true)))
        const error = yield* Effect.flip(driver.transaction(body, "INSERT INTO notes VALUES (1)"))
        expect([error.code, confirmed]).toEqual(["08006", false])
        yield* eventually("SELECT id FROM notes", [{ id: 1 }])
        yield* recovers(driver)
      })
    })

    test("can be interrupted on a dead network, at any step, and holds a COPY's data back", async () => {
      let pulled = 0
      function* endless() {
        for (; pulled < 1000; pulled++) yield megabyte
      }
      const steps = [
        (tx, stall) => Effect.andThen(stall, tx.query("SELECT 1")),
        (tx, stall) =>
          Effect.andThen(Effect.forkChild(Effect.andThen(eventuallyPulled, stall)), tx.copyIn(copySql, endless())),
        (_, stall) => stall,
        (_, stall) => Effect.andThen(stall, Effect.fail("roll back")),
      ]
      const eventuallyPulled = Effect.promise(() =>
        expect.poll(() => pulled, { interval: 1, timeout: 20_000 }).toBeGreaterThan(0),
      )
      const interruptAt = async (step) => {
        await using proxy = await startProxy(url)
        await withDriver(layer(proxy.url, 1), function* (driver) {
          const stalled = Promise.withResolvers()
          const stall = Effect.sync(() => stalled.resolve(proxy.stall()))
          const fiber = yield* Effect.forkChild(driver.transaction((tx) => step(tx, stall)))
          yield* Effect.promise(() => stalled.promise)
          yield* Effect.sleep(100)
          yield* Fiber.interrupt(fiber)
          proxy.cut()
          ;(yield* Effect.promise(() => stalled.promise))()
          yield* Effect.sleep(20)
          yield* recovers(driver)
        })
      }
      await Promise.all(steps.map(interruptAt))
      expect(pulled).toBeLessThan(200)
      await Effect.runPromise(noRows)
    })

    if (!reconnects) return

    test("fails with 08001 while the server refuses, and then connects", async () => {
      await using proxy = await startProxy(url)
      await withDriver(layer(proxy.url, 1), function* (driver) {
        const back = proxy.refuse(500)
        const error = yield* Effect.flip(driver.query("SELECT 1"))
        expect(error.code).toBe("08001")
        expect(error.message).toContain(`127.0.0.1:${proxy.port}`)
        yield* Effect.promise(() => back)
        yield* recovers(driver)
      })
    })
  })
