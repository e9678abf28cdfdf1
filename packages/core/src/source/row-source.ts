import type * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import type { Pass } from "../plan/pass.ts"
import type { SqlParameter } from "../ports/sql-driver.ts"
import { identifier } from "../sql/quote.ts"
import type { Column } from "../table/columns.ts"

/** A pass's rows for a FROM clause, as `s`, with the target's column names and types. */
export interface SourceRows {
  readonly from: string
  readonly parameters?: ReadonlyArray<SqlParameter> | undefined
}

/** How a file's rows get to the server, within one transaction. */
export interface RowSource {
  /** The most rows that a pass may have. */
  readonly mostRows: number
  /** Where the source can COPY this pass straight into the table, that COPY. */
  copyInto?(table: string, pass: Pass): Effect.Effect<number, Fault> | undefined
  withRows<A>(pass: Pass, use: (rows: SourceRows) => Effect.Effect<A, Fault>): Effect.Effect<A, Fault>
  /** Drops what the source made. */
  readonly close: Effect.Effect<void, Fault>
}

/** `rest` is what follows FROM, where the nth column is called `c<n>`. */
export const selectAs = (columns: ReadonlyArray<readonly [n: number, column: Column]>, rest: string): string => {
  const list = columns.map(([n, { name, type }]) => `CAST(c${n} AS ${type.sql}) AS ${identifier(name)}`)
  return `(SELECT ${list.join(", ")} FROM ${rest}) AS s`
}
