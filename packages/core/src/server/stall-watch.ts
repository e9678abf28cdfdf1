import * as Effect from "effect/Effect"
import { SqlError } from "../errors.ts"
import type { SqlDriverService, SqlTransaction } from "../ports/sql-driver.ts"

/**
 * Tells a slow statement from a dead connection: after a silence, it asks the server whether it is at work on the
 * transaction. `watch` wraps the transaction, and `alarm` fails once the answer has been no twice.
 */
export const stallWatch = (
  driver: SqlDriverService,
  /** Its row of `pg_stat_activity` while it is at work, as what follows FROM. */
  activity: string,
  intervalMs: number,
): { watch(transaction: SqlTransaction): SqlTransaction; readonly alarm: Effect.Effect<never, SqlError> } => {
  let steps = 0
  function* counted(chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
    for (const chunk of chunks) {
      steps++
      yield chunk
    }
  }
  const isAtWork = driver.query(`SELECT 1 FROM ${activity}`).pipe(
    Effect.map(({ count }) => count > 0),
    Effect.timeoutOrElse({ duration: intervalMs, orElse: () => Effect.succeed(true) }),
    Effect.orElseSucceed(() => true),
  )
  return {
    watch: (transaction) => ({
      query: (sql, parameters) => {
        steps++
        return transaction.query(sql, parameters)
      },
      copyIn: (sql, chunks) => transaction.copyIn(sql, counted(chunks)),
      afterCommit: (action) => transaction.afterCommit(action),
    }),
    alarm: Effect.gen(function* () {
      for (let silences = 0; silences < 2; ) {
        const before = steps
        yield* Effect.sleep(intervalMs)
        silences = steps === before && !(yield* isAtWork) && steps === before ? silences + 1 : 0
      }
      return yield* new SqlError({ code: "08006", message: "the connection to the database stopped answering" })
    }),
  }
}
