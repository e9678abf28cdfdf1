import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as Semaphore from "effect/Semaphore"
import type { SqlError } from "../errors.ts"
import type { SqlDriverService, SqlTransaction } from "../ports/sql-driver.ts"

const savepoint = "SAVEPOINT pgbarge_rehearsal"

/** A driver whose transactions are savepoints in one real transaction, which is rolled back when the scope closes. */
export const rehearsalDriver = Effect.fnUntraced(function* (
  driver: SqlDriverService,
): Effect.fn.Return<SqlDriverService, SqlError, Scope.Scope> {
  const opened = yield* Deferred.make<SqlTransaction, SqlError>()
  yield* driver
    .transaction((transaction) => Effect.andThen(Deferred.succeed(opened, transaction), Effect.never))
    .pipe(Deferred.into(opened), Effect.forkScoped)
  const outer = yield* Deferred.await(opened)
  const turn = yield* Semaphore.make(1)
  const transaction: SqlDriverService["transaction"] = (body, setup) =>
    outer.query(`${savepoint}; ${setup ?? ""}`).pipe(
      Effect.andThen(Effect.suspend(() => body(outer))),
      Effect.tap(() => outer.query(`RELEASE ${savepoint}`)),
      Effect.tapError(() => Effect.ignore(outer.query(`ROLLBACK TO ${savepoint}; RELEASE ${savepoint}`))),
      turn.withPermits(1),
    )
  return {
    connections: 1,
    transaction,
    query: (sql, parameters) => transaction((inner) => inner.query(sql, parameters)),
  }
})
