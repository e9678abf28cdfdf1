import type * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import type { Pass } from "../plan/plan.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { RowSource } from "../source/row-source.ts"
import type { Target } from "../table/target.ts"

/** How a pass is to be written. */
export interface Manner {
  /** Leaves out ON CONFLICT, which is faster, and fails if a key is taken. Only where the target takes plain inserts. */
  readonly isPlain: boolean
  /** Whether the client is sure that the server would find no key twice that it hasn't. */
  readonly keysAreExact: boolean
}

/** How rows are written. It is chosen when a load opens, and again if its guard finds that the tables have changed. */
export interface Writer {
  readonly target: Target
  /** Whether its locks keep a second import out. */
  readonly goesAlone: boolean
  /** About how often it reads a pass's rows. */
  readonly scans: number
  /** Statements that ride on an import's BEGIN. */
  readonly guardSql: ReadonlyArray<string>
  /** Does what one statement a row would, and gives the number of rows written. */
  write(transaction: SqlTransaction, source: RowSource, pass: Pass, manner: Manner): Effect.Effect<number, Fault>
}
