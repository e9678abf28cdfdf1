import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import * as TestClock from "effect/testing/TestClock"
import { expect, test } from "vitest"
import { SqlError } from "../src/errors.ts"
import { isTransient, retry } from "../src/retry.ts"

const sqlError = (code, more = {}) => new SqlError({ code, message: "connection lost, deadlock detected", ...more })

test("the SQLSTATE decides what is retried, whatever the wording", () => {
  const transient = ["08001", "08006", "08P01", "57P01", "57P02", "57P03", "53300", "40001", "40P01", "55P03"]
  const permanent = ["28P01", "3D000", "42501", "42P01", "53100", "53200", "57014", "23505", "22P02", "XX000"]
  expect([...transient, ...permanent].filter((code) => isTransient(sqlError(code)))).toEqual(transient)
  expect(isTransient(sqlError("08P01", { routine: "pq_getmsgend" }))).toBe(false)
})

test("pauses double, with jitter, up to the longest", async () => {
  const times = []
  const attempt = Effect.flatMap(Clock.currentTimeMillis, (now) => {
    times.push(now)
    return Effect.fail(sqlError("08006"))
  })
  const policy = { longestPauseMs: 1000, shouldRetry: (_, failures) => Effect.succeed(failures < 10) }
  const fault = await Effect.gen(function* () {
    const fiber = yield* Effect.forkChild(Effect.flip(retry(attempt, policy)))
    yield* TestClock.adjust(60_000)
    return yield* Fiber.join(fiber)
  }).pipe(Effect.provide(TestClock.layer()), Effect.runPromise)

  expect(fault.code).toBe("08006")
  const pauses = times.slice(1).map((time, n) => time - times[n])
  const ceilings = [100, 200, 400, 800, 1000, 1000, 1000, 1000, 1000]
  expect(pauses.map((pause, n) => pause >= ceilings[n] / 2 - 1 && pause <= ceilings[n] + 1)).toEqual(
    ceilings.map(() => true),
  )
  expect(new Set(pauses.slice(4)).size).toBeGreaterThan(1)
})
