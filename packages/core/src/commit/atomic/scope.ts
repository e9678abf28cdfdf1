import * as Effect from "effect/Effect"
import { absent } from "../../encode/fields.ts"
import type { Fault } from "../../errors.ts"
import { LoadError, SqlError } from "../../errors.ts"
import type { Pass } from "../../plan/pass.ts"
import type { Replace } from "../../ports/checkpoint-store.ts"
import type { SqlSession } from "../../ports/sql-driver.ts"
import type { RowSource } from "../../source/row-source.ts"
import { identifier } from "../../sql/quote.ts"
import type { Target } from "../../table/target.ts"
import type { Destination } from "../../write/insert-sql.ts"
import { asStored } from "../../write/stored-rows.ts"
import type { Writer } from "../../write/writer.ts"

// `where` is the operator's own SQL. It sees a row under the name of the table that the user named, with its columns.

/** The line break ends a comment. */
const condition = (where: string): string => `(${where}\n)`

/** What follows FROM for a table's rows in all of those scopes. It ends in a condition, and names the rows as the target. */
export const rowsInScope = (into: Destination, { table }: Target, ...scopes: ReadonlyArray<Replace>): string => {
  const conditions = scopes.flatMap((scope) => (scope === true ? [] : [condition(scope.where)]))
  const name = identifier(table.name)
  const renamed = table.columns.find((column) => into.nameOf(column.name) !== column.name)
  const test = conditions.join(" AND ") || "true"
  // An auxiliary table may have a name of its own for the routing column.
  const where = renamed
    ? `(SELECT ${test} FROM (SELECT ${name}.${identifier(into.nameOf(renamed.name))} AS ${identifier(renamed.name)}) AS pgbarge_renamed)`
    : test
  return `${into.table.sql} AS ${name} WHERE ${where}`
}

/** Fails unless it is one boolean expression over the table's columns, which gives the same answer each time. */
export const checkScope = Effect.fnUntraced(function* (
  sql: SqlSession,
  { table }: Target,
  where: string,
): Effect.fn.Return<void, Fault> {
  const from = `FROM ${table.sql} AS ${identifier(table.name)}`
  // A parameter rules out a second statement, and two kinds of bracket rule out text that closes ours.
  yield* Effect.andThen(
    sql.query(`SELECT CAST($1 AS text), ARRAY[${where}\n] ${from} WHERE ${condition(where)} LIMIT 0`, [""]),
    sql.query(`SELECT 1 ${from} WHERE ${condition(where)} LIMIT 0`),
  ).pipe(
    Effect.mapError((error): Fault => {
      if (error.isRetryable) return error
      const message = `The scope of the replace must be one SQL condition on the columns of ${table.label}, such as day = '2026-01-31'. The server says: ${error.message}.`
      return new LoadError({ reason: "InvalidOption", message })
    }),
  )
})

/** The rows of a pass as an INSERT would store them. */
const asInserted = ({ table, columns }: Target, { layout }: Pass, from: string): string => {
  const plain = columns.map((column, index) => {
    const lacked = `CAST(${(column.sequence ? undefined : column.default) ?? "NULL"} AS ${column.type.sql})`
    return `${layout.forms[index] === absent ? lacked : asStored(column)} AS ${identifier(column.name)}`
  })
  const generated = table.columns.flatMap(({ isGenerated, name, default: value }) =>
    isGenerated ? [`${value} AS ${identifier(name)}`] : [],
  )
  return `(SELECT ${["*", ...generated].join(", ")} FROM (SELECT ${plain.join(", ")} FROM ${from}) AS s) AS ${identifier(table.name)}`
}

/** Refuses a pass that has a row outside the scope, as a view's check option would. The import then finds that row. */
export const withinScope = (writer: Writer, where: string): Writer => ({
  ...writer,
  write: (transaction, source, pass, manner) => {
    const checked: RowSource = {
      mostRows: source.mostRows,
      close: source.close,
      withRows: (each, use) =>
        source.withRows(
          each,
          Effect.fnUntraced(function* (rows) {
            const outside = `SELECT 1 FROM ${asInserted(writer.target, each, rows.from)} WHERE ${condition(where)} IS NOT TRUE LIMIT 1`
            if ((yield* transaction.query(outside, rows.parameters)).count === 0) return yield* use(rows)
            return yield* new SqlError({
              code: "44000",
              message: `the row is outside the scope of the replace, ${where}`,
            })
          }),
        ),
    }
    return writer.write(transaction, checked, pass, manner)
  },
})
