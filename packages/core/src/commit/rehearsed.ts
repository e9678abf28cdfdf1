import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as Semaphore from "effect/Semaphore"
import { forgetfulStore } from "../checkpoint/forgetful-store.ts"
import type { Fault, SqlError } from "../errors.ts"
import { LoadError } from "../errors.ts"
import type { SqlDriverService, SqlTransaction } from "../ports/sql-driver.ts"
import type { Dialect } from "../server/dialect.ts"
import { liftTransactionTimeout } from "../server/postgres.ts"
import type { CommitMode, LoadPorts } from "./commit-mode.ts"
import { fileByFile } from "./file-by-file.ts"
import { inSavepoint } from "./savepoints.ts"

// The real transaction waits for as long as the producer does.
const mayIdle = `SET LOCAL idle_in_transaction_session_timeout = 0; ${liftTransactionTimeout}`

/** A driver whose transactions are savepoints in one real transaction, which is rolled back when the scope closes. */
const rehearsalDriver = Effect.fnUntraced(function* (
  driver: SqlDriverService,
): Effect.fn.Return<SqlDriverService, SqlError, Scope.Scope> {
  const opened = yield* Deferred.make<SqlTransaction, SqlError>()
  yield* driver
    .transaction((transaction) => Effect.andThen(Deferred.succeed(opened, transaction), Effect.never))
    .pipe(Deferred.into(opened), Effect.forkScoped)
  const outer = yield* Deferred.await(opened)
  const turn = yield* Semaphore.make(1)
  const transaction: SqlDriverService["transaction"] = (body, setup) =>
    turn.withPermits(1)(inSavepoint(outer, body, `${setup ?? ""}; ${mayIdle}`))
  return {
    connections: 1,
    transaction,
    query: (sql, parameters) => transaction((inner) => inner.query(sql, parameters)),
  }
})

/** A dry run: the whole load in one transaction that is rolled back, with no bucket and no checkpoint. */
export const rehearsed = Effect.fnUntraced(function* (
  ports: LoadPorts,
  dialect: Dialect,
): Effect.fn.Return<CommitMode, Fault, Scope.Scope> {
  if (!dialect.savepoints) {
    const message = `A dry run needs savepoints, which ${dialect.title} may lack. Try the load on a copy of the table.`
    return yield* new LoadError({ reason: "Unsupported", message })
  }
  const driver = yield* rehearsalDriver(ports.driver)
  return {
    ...fileByFile({ driver, storage: undefined, store: forgetfulStore(driver) }),
    isDurable: false,
    strategy: "copy",
  }
})
