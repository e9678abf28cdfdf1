import * as Effect from "effect/Effect"
import { SqlError } from "../errors.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"

type Fields = ConstructorParameters<typeof SqlError>[0]

export const reworded = (error: SqlError, changes: Partial<Fields>): SqlError => {
  const { message, code, detail, hint, context, column, constraint, dataType, routine } = error
  return new SqlError({ message, code, detail, hint, context, column, constraint, dataType, routine, ...changes })
}

/** For a server whose errors don't have PostgreSQL's codes. */
export const translating = (transaction: SqlTransaction, translate: (error: SqlError) => SqlError): SqlTransaction => ({
  query: (sql, parameters) => Effect.mapError(transaction.query(sql, parameters), translate),
  copyIn: (sql, chunks) => Effect.mapError(transaction.copyIn(sql, chunks), translate),
  afterCommit: (action) => transaction.afterCommit(action),
})
