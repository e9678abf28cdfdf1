import * as Effect from "effect/Effect"
import { text } from "../encode/fields.ts"
import type { SqlError } from "../errors.ts"
import type { Pass } from "../plan/pass.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { SourceRows } from "../source/row-source.ts"
import type { Target } from "../table/target.ts"
import type { Destination } from "./insert-sql.ts"
import { equalSql, given, isNoNewerSql, stored } from "./stored-rows.ts"

/** Runs a pass of deletes on each table, and gives the number of rows removed. */
export const deleteRows = Effect.fnUntraced(function* (
  transaction: SqlTransaction,
  target: Target,
  destinations: ReadonlyArray<Destination>,
  pass: Pass,
  { from, parameters }: SourceRows,
): Effect.fn.Return<number, SqlError> {
  const { forms, deleteBy } = pass.layout
  // The server reads a text only once a row is there to compare it with, so a bad one could pass unseen.
  const reads = target.columns.flatMap((column, index) => (forms[index] === text ? [`count(${given(column)})`] : []))
  if (reads.length > 0) yield* transaction.query(`SELECT ${reads.join(", ")} FROM ${from}`, parameters)
  let removed = 0
  for (const into of destinations) {
    const tests = deleteBy!.map((index) =>
      equalSql(stored(into, target.columns[index]!), given(target.columns[index]!)),
    )
    const where = [...tests, isNoNewerSql(target, pass, into)].join(" AND ")
    // Relyt's DELETE has no USING.
    removed += (yield* transaction.query(
      `DELETE FROM ${into.table.sql} AS f WHERE EXISTS (SELECT 1 FROM ${from} WHERE ${where})`,
      parameters,
    )).count
  }
  return removed
})
