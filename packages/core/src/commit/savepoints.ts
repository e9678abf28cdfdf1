import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"

const savepoint = "SAVEPOINT pgbarge_part"

/** Runs `body` as if it were a transaction of its own, inside `outer`. */
export const inSavepoint = <A, E, R>(
  outer: SqlTransaction,
  body: (transaction: SqlTransaction) => Effect.Effect<A, E, R>,
  setup = "",
): Effect.Effect<A, E | SqlError, R> =>
  outer.query(`${savepoint}; ${setup}`).pipe(
    Effect.andThen(Effect.suspend(() => body(outer))),
    Effect.tap(() => outer.query(`RELEASE ${savepoint}`)),
    Effect.tapError(() => Effect.ignore(outer.query(`ROLLBACK TO ${savepoint}; RELEASE ${savepoint}`))),
  )
