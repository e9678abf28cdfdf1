import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { SqlParameter, SqlResult, SqlSession } from "../ports/sql-driver.ts"

// An id, a file's name or a reason may have characters that the database's encoding lacks. Each is stored as {U+58F2},
// which means the same in a literal, in JSON and in a parameter, and is turned back when it is read.

const doubtful = /[^\0-\x7f]|\{(?=U\+[\dA-F]{2,6}\})/gu
const escaped = /\{U\+([\dA-F]{2,5}|10[\dA-F]{4})\}/g
const longText = 100_000
const untranslatable = "22P05"
const savepoint = "SAVEPOINT pgbarge_character"

export interface AnyEncoding {
  /** Lets `sql`, which is in no transaction, store any text. */
  outside(sql: SqlSession): SqlSession
  /** The same in a transaction, or for text that has been through `outside` before. */
  inside(transaction: SqlSession): SqlSession
}

/** It asks the server only about characters that it meets, and once for each. */
export const anyEncoding = (): AnyEncoding => {
  let holdsAll: boolean | undefined
  const holds = new Map([["{", false]])

  const isLimited = Effect.fnUntraced(function* (sql: SqlSession) {
    holdsAll ??= (yield* sql.query("SELECT 1 WHERE getdatabaseencoding() IN ('UTF8', 'SQL_ASCII')")).count > 0
    return !holdsAll
  })

  const learn = Effect.fnUntraced(function* (sql: SqlSession, character: string, inTransaction: boolean) {
    if (inTransaction) yield* sql.query(savepoint)
    const result = yield* Effect.result(sql.query("SELECT $1::text", [character]))
    if (result._tag === "Failure" && result.failure.code !== untranslatable) return yield* result.failure
    if (inTransaction) yield* sql.query(`ROLLBACK TO ${savepoint}; RELEASE ${savepoint}`)
    holds.set(character, result._tag === "Success")
  })

  const toStored = Effect.fnUntraced(function* (sql: SqlSession, text: string, inTransaction: boolean) {
    // Asking once costs less than searching long texts.
    if (holdsAll || (text.length < longText && text.search(doubtful) < 0) || !(yield* isLimited(sql))) return text
    for (const [character] of text.matchAll(doubtful))
      if (!holds.has(character)) yield* learn(sql, character, inTransaction)
    return text.replace(doubtful, (character) =>
      holds.get(character) ? character : `{U+${character.codePointAt(0)!.toString(16).toUpperCase()}}`,
    )
  })

  const fromStored = Effect.fnUntraced(function* <Row>(sql: SqlSession, result: SqlResult<Row>) {
    const isEscaped = (row: Row): boolean => Object.values(row as object).some((value) => value?.includes("{U+"))
    if (holdsAll || !result.rows.some(isEscaped) || !(yield* isLimited(sql))) return result
    const restore = (text: string | null): string | null =>
      text?.replace(escaped, (_, code) => String.fromCodePoint(Number.parseInt(code, 16))) ?? null
    const rows = result.rows.map((row) => Object.entries(row as object).map(([name, value]) => [name, restore(value)]))
    return { ...result, rows: rows.map((entries) => Object.fromEntries(entries) as Row) }
  })

  const wrap = (sql: SqlSession, inTransaction: boolean): SqlSession => ({
    query: <Row>(text: string, parameters?: ReadonlyArray<SqlParameter>): Effect.Effect<SqlResult<Row>, SqlError> =>
      Effect.gen(function* () {
        const values: Array<SqlParameter> = []
        for (const value of parameters ?? []) values.push(value && (yield* toStored(sql, value, inTransaction)))
        return yield* fromStored(
          sql,
          yield* sql.query<Row>(yield* toStored(sql, text, inTransaction), parameters && values),
        )
      }),
  })
  return { outside: (sql) => wrap(sql, false), inside: (transaction) => wrap(transaction, true) }
}
