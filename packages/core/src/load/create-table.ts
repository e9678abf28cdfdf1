import * as Effect from "effect/Effect"
import { LoadError } from "../errors.ts"
import type { AnyOptions } from "../options.ts"
import type { SqlDriverService } from "../ports/sql-driver.ts"
import { identifier, identifiers } from "../sql/quote.ts"
import { didYouMean } from "../table/nearest.ts"
import { findTable, parseTableName, tableSql } from "../table/table-name.ts"
import { keyNames } from "../table/target.ts"

export const createTable = Effect.fnUntraced(function* (
  driver: SqlDriverService,
  { table, create = [], key }: AnyOptions,
) {
  if (create.length === 0 || (yield* findTable(driver, table))) return
  const names = create.map(({ name }) => name)
  const unknown = keyNames(key).find((name) => !names.includes(name))
  if (unknown !== undefined) {
    const message = `The key "${unknown}" is none of the new table's columns.${didYouMean(unknown, names)}`
    return yield* new LoadError({ reason: "InvalidOption", message })
  }
  const parts = create.map(({ name, type }) => `${identifier(name)} ${type}`)
  if (keyNames(key).length > 0) parts.push(`PRIMARY KEY (${identifiers(keyNames(key))})`)
  yield* driver.query(`CREATE TABLE IF NOT EXISTS ${tableSql(yield* parseTableName(table))} (${parts.join(", ")})`)
})
