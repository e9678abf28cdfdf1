import { type SqlDriverService, SqlError, type SqlSession } from "@pgbarge/core"
import { answeredWithin, type Dialect, type Fault, isTransient, retry } from "@pgbarge/core/internal"
import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"

/** What the steps of a run share. */
export interface Session {
  readonly driver: SqlDriverService
  readonly dialect: Dialect
  readonly lockTimeoutMs: number
  readonly onRetry: (fault: Fault) => Effect.Effect<void, Fault>
}

/**
 * How long writers may queue behind a wait of ours. It is above the server's usual deadlock_timeout, after which
 * autovacuum gives way.
 */
export const briefWaitMs = 2000
/** A group can be huge, so this only ends what would otherwise never end. */
const longestTransactionMs = 12 * 3_600_000
const stallCheckMs = 10_000

export const lockNotAvailable = "55P03"

/** Runs a LOCK statement, and waits no longer than `ms`. Later waits in the transaction are brief. */
export const lockWithin = (
  { dialect, lockTimeoutMs }: Session,
  transaction: SqlSession,
  lock: string,
  ms: number,
): Effect.Effect<unknown, SqlError> => {
  const [first, later] = [ms, briefWaitMs].map((each) => Math.min(each, lockTimeoutMs))
  if (dialect.localSettings) {
    return transaction.query(`SET LOCAL lock_timeout = ${first}; ${lock}; SET LOCAL lock_timeout = ${later}`)
  }
  return Effect.timeoutOrElse(transaction.query(lock), {
    duration: first!,
    orElse: () => Effect.fail(new SqlError({ code: lockNotAvailable, message: "the wait for a lock timed out" })),
  })
}

const once = <A>(
  { driver, dialect }: Session,
  body: (transaction: SqlSession) => Effect.Effect<A, Fault>,
): Effect.Effect<A, Fault> => {
  const tag = `pgbarge migrate ${crypto.randomUUID()}`
  // With row security off, a policy that would hide rows from a move raises an error instead.
  const guards = dialect.localSettings ? ["SET LOCAL row_security = off"] : []
  return dialect.transaction(
    driver,
    { tag, timeZone: "UTC", timeoutMs: longestTransactionMs, stallCheckMs, guards },
    body,
  )
}

/** Runs `body` in a transaction, and again after a transient fault, until `lockTimeoutMs` has gone by on such faults. */
export const transact = Effect.fnUntraced(function* <A>(
  session: Session,
  body: (transaction: SqlSession, tries: number) => Effect.Effect<A, Fault>,
): Effect.fn.Return<A, Fault> {
  let tries = 0
  let lastFault: Fault | undefined
  let giveUpAt: number | undefined
  const attempt = Effect.gen(function* () {
    if (lastFault) yield* session.onRetry(lastFault)
    tries++
    return yield* answeredWithin(
      once(session, (transaction) => body(transaction, tries)),
      longestTransactionMs,
    )
  })
  return yield* retry(attempt, {
    longestPauseMs: briefWaitMs,
    shouldRetry: (fault) =>
      Effect.map(Clock.currentTimeMillis, (now) => {
        lastFault = fault
        giveUpAt ??= now + session.lockTimeoutMs
        return isTransient(fault) && now < giveUpAt
      }),
  })
})
