import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import { SqlError } from "../errors.ts"
import type { SqlDriverService, SqlParameter, SqlTransaction } from "../ports/sql-driver.ts"
import type { SqlConnector } from "./connector.ts"
import { asSqlError } from "./faults.ts"
import { HeldConnection } from "./held-connection.ts"

const begin = "BEGIN ISOLATION LEVEL READ COMMITTED"
const mayOpenTransaction = /\b(begin|start\s+transaction)\b/i

const rolledBack = (): SqlError =>
  new SqlError({ code: "25P02", message: "The transaction was rolled back, because one of its statements had failed" })

/** Builds a driver, with its transactions and interruption, from a library's plain connections. */
export const makeSqlDriver = (connector: SqlConnector): SqlDriverService => {
  const withConnection = <A, E, R>(
    use: (held: HeldConnection) => Effect.Effect<A, E, R>,
  ): Effect.Effect<A, E | SqlError, R> =>
    Effect.suspend(() => {
      let held: HeldConnection | undefined
      let abandoned = false
      const acquire = Effect.callback<HeldConnection, SqlError>((resume, signal) => {
        connector.connect(signal).then(
          (connection) => {
            // Not every pool can withdraw a request, so a connection may come when nobody waits for it any more.
            if (abandoned) return connection.release(false)
            held = new HeldConnection(connection)
            resume(Effect.succeed(held))
          },
          (cause) => resume(Effect.fail(asSqlError(cause))),
        )
      })
      return Effect.onExit(Effect.flatMap(acquire, use), () => {
        abandoned = true
        return held?.finish() ?? Effect.void
      })
    })

  return {
    connections: connector.connections,

    query: <Row>(sql: string, parameters?: ReadonlyArray<SqlParameter>) =>
      withConnection((held) =>
        Effect.tapError(held.query<Row>(sql, parameters), () =>
          Effect.sync(() => {
            // A script that fails between its own BEGIN and COMMIT would spoil the connection for its next user.
            held.inTransaction = mayOpenTransaction.test(sql)
          }),
        ),
      ),

    transaction: (body, setup) =>
      withConnection(
        Effect.fnUntraced(function* (held) {
          const actions: Array<() => void> = []
          const transaction: SqlTransaction = {
            query: (sql, parameters) => held.query(sql, parameters),
            copyIn: (sql, chunks) => held.copyIn(sql, chunks),
            afterCommit: (action) => void actions.push(action),
          }
          held.inTransaction = true
          yield* held.query(setup ? `${begin}; ${setup}` : begin)
          const value = yield* body(transaction)
          const committed = yield* Effect.onExit(held.commit(), (exit) =>
            Effect.sync(() => {
              if (Exit.isSuccess(exit) && exit.value) for (const action of actions) action()
            }),
          )
          return committed ? value : yield* rolledBack()
        }),
      ),
  }
}
