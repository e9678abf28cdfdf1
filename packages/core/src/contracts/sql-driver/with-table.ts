import * as Effect from "effect/Effect"
import type { SqlError } from "../../errors.ts"
import { SqlDriver, type SqlDriverService } from "../../ports/sql-driver.ts"
import { uniqueName } from "../contract-case.ts"

interface Fixture {
  readonly driver: SqlDriverService
  /** Has the columns `id int primary key` and `note text`. */
  readonly table: string
  readonly ids: Effect.Effect<ReadonlyArray<number>, SqlError>
}

export const withTable = (
  check: (fixture: Fixture) => Generator<Effect.Effect<unknown, unknown>, void, never>,
): Effect.Effect<void, unknown, SqlDriver> =>
  Effect.gen(function* () {
    const driver = yield* SqlDriver
    const table = uniqueName()
    yield* driver.query(`CREATE TABLE ${table} (id int PRIMARY KEY, note text)`)
    const ids = Effect.map(driver.query(`SELECT id FROM ${table} ORDER BY id`), ({ rows }) =>
      rows.map((row) => Number(row.id)),
    )
    yield* Effect.ensuring(
      Effect.gen(() => check({ driver, table, ids })),
      Effect.ignore(driver.query(`DROP TABLE ${table} CASCADE`)),
    )
  })
