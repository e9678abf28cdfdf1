import * as Effect from "effect/Effect"
import { SqlError } from "../errors.ts"
import type { SqlResult } from "../ports/sql-driver.ts"

/** The import answers this code by cutting the pass in two. */
export const separate = (): SqlError => new SqlError({ code: "21000", message: "a key comes twice in one statement" })

/** Fails with `separate` if two of the rows have the same `values`. */
export const separateRepeats = Effect.fnUntraced(function* (
  { from, run }: { readonly from: string; readonly run: (sql: string) => Effect.Effect<SqlResult, SqlError> },
  values: ReadonlyArray<string>,
  nullsAreEqual: boolean,
) {
  const names = values.map((_, part) => `k${part}`)
  const parts = values.map((value, part) => `${value} AS ${names[part]}`)
  const known = nullsAreEqual ? "true" : names.map((name) => `${name} IS NOT NULL`).join(" AND ")
  const { count } = yield* run(
    `SELECT 1 FROM (SELECT ${parts} FROM ${from}) AS k WHERE ${known} GROUP BY ${names} HAVING count(*) > 1 LIMIT 1`,
  )
  if (count > 0) return yield* separate()
})
