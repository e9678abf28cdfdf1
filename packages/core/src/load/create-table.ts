import * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import { LoadError } from "../errors.ts"
import type { AnyOptions } from "../options.ts"
import type { SqlDriverService, SqlSession } from "../ports/sql-driver.ts"
import { identifier, identifiers } from "../sql/quote.ts"
import { didYouMean } from "../table/nearest.ts"
import { findTable, parseTableName, tableSql } from "../table/table-name.ts"
import { keyNames } from "../table/target.ts"

const patienceMs = 3000

/** The table that the option `create` asks for. */
export class NewTable {
  readonly #driver: SqlDriverService
  readonly #options: AnyOptions
  /** Set once this process has made it. */
  #sql: string | undefined

  constructor(driver: SqlDriverService, options: AnyOptions) {
    this.#driver = driver
    this.#options = options
  }

  get createIfMissing(): Effect.Effect<void, Fault> {
    return Effect.gen({ self: this }, function* () {
      const { table, create = [], key } = this.#options
      if (create.length === 0 || (yield* findTable(this.#driver, table))) return
      const names = create.map(({ name }) => name)
      const unknown = keyNames(key).find((name) => !names.includes(name))
      if (unknown !== undefined) {
        const message = `The key "${unknown}" is none of the new table's columns.${didYouMean(unknown, names)}`
        return yield* new LoadError({ reason: "InvalidOption", message })
      }
      const parts = create.map(({ name, type }) => `${identifier(name)} ${type}`)
      if (keyNames(key).length > 0) parts.push(`PRIMARY KEY (${identifiers(keyNames(key))})`)
      const sql = tableSql(yield* parseTableName(table))
      yield* this.#driver.query(`CREATE TABLE IF NOT EXISTS ${sql} (${parts.join(", ")})`)
      this.#sql = sql
    })
  }

  /** A load that fails before its first row leaves no table, whose guessed columns would stand in the next try's way. */
  get dropIfEmpty(): Effect.Effect<void> {
    return Effect.suspend(() => {
      const sql = this.#sql
      if (sql === undefined) return Effect.void
      const drop = Effect.fnUntraced(function* (transaction: SqlSession) {
        const isEmpty = Effect.map(transaction.query(`SELECT 1 FROM ${sql} LIMIT 1`), ({ count }) => count === 0)
        if (!(yield* isEmpty)) return
        yield* transaction.query(`LOCK TABLE ${sql} IN ACCESS EXCLUSIVE MODE`)
        if (yield* isEmpty) yield* transaction.query(`DROP TABLE ${sql}`)
      })
      return this.#driver.transaction(drop).pipe(Effect.timeout(patienceMs), Effect.ignore)
    })
  }
}
