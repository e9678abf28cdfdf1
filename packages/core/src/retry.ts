import * as Effect from "effect/Effect"
import * as Random from "effect/Random"
import { type Fault, LoadError, SqlError } from "./errors.ts"

export interface RetryPolicy {
  readonly longestPauseMs: number
  /** Says whether to try again, after that many failures; it may mend something first. */
  readonly shouldRetry: (fault: Fault, failures: number) => Effect.Effect<boolean>
}

export const isTransient = (fault: Fault): boolean => fault._tag !== "LoadError" && fault.isRetryable

const firstPauseMs = 100

/** Backs off exponentially, with jitter. The deadline is the caller's. */
export const retry = Effect.fnUntraced(function* <A>(
  attempt: Effect.Effect<A, Fault>,
  policy: RetryPolicy,
): Effect.fn.Return<A, Fault> {
  for (let failures = 1; ; failures++) {
    const result = yield* Effect.result(attempt)
    if (result._tag === "Success") return result.success
    if (!(yield* policy.shouldRetry(result.failure, failures))) return yield* result.failure
    const ceiling = Math.min(policy.longestPauseMs, firstPauseMs * 2 ** (failures - 1))
    yield* Effect.sleep(yield* Random.nextBetween(ceiling / 2, ceiling))
  }
})

/** For short statements: no answer in that time counts as a lost connection. */
export const answeredWithin = <A, E, R>(
  effect: Effect.Effect<A, E, R>,
  ms: number,
): Effect.Effect<A, E | SqlError, R> =>
  Effect.timeoutOrElse(effect, {
    duration: ms,
    orElse: () =>
      Effect.fail(new SqlError({ code: "08006", message: `the database gave no answer in ${ms / 1000} s` })),
  })

export const timedOut = (what: string, ms: number, lastFault: Fault | undefined): LoadError =>
  new LoadError({
    reason: "Timeout",
    message: `${what} passed its timeout of ${ms / 1000} s${lastFault ? `; the last fault was: ${lastFault.message}` : ""}. Mend the cause, or raise importTimeoutMs (--import-timeout, import_timeout).`,
    cause: lastFault,
  })

export const startPatienceMs = 60_000

/**
 * At the start, an address that doesn't answer or takes no writes is more likely a mistake than an outage, so it is
 * told at once. A server that is busy or coming up gets a few seconds.
 */
export const atStart = <A>(effect: Effect.Effect<A, Fault>, patienceMs = startPatienceMs): Effect.Effect<A, Fault> =>
  retry(answeredWithin(effect, patienceMs), {
    longestPauseMs: 2000,
    shouldRetry: (fault, failures) => {
      const tries = fault._tag === "StorageError" || (fault._tag === "SqlError" && fault.code === "08006") ? 3 : 8
      return Effect.succeed(
        isTransient(fault) &&
          failures < tries &&
          !(fault._tag === "SqlError" && ["08001", "25006"].includes(fault.code)),
      )
    },
  })
