import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"

type Row = Record<string, string | null>

const asText = (value: unknown): string | null =>
  value === null ? null : value === true ? "t" : value === false ? "f" : String(value)

/** Runs SELECTs on the catalog in one round trip, and gives the rows of each, in no sure order. An array comes as `1,2`. */
export const selectTogether = (
  sql: SqlSession,
  queries: ReadonlyArray<string>,
): Effect.Effect<Array<Array<Row>>, SqlError> => {
  const parts = queries.map(
    (query, n) => `SELECT ${n} AS n, CAST(row_to_json(q) AS text) AS fields FROM (${query}) AS q`,
  )
  return Effect.map(sql.query(parts.join("\nUNION ALL ")), ({ rows }) => {
    const results = queries.map((): Array<Row> => [])
    for (const { n, fields } of rows) {
      results[Number(n)]!.push(
        Object.fromEntries(Object.entries(JSON.parse(fields!)).map(([name, value]) => [name, asText(value)])),
      )
    }
    return results
  })
}
