import type * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import type { Pass } from "../plan/pass.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { RowSource } from "../source/row-source.ts"
import type { Target } from "../table/target.ts"
import type { Destination } from "./insert-sql.ts"

/** How a pass is to be written. */
export interface Manner {
  /** Leaves out ON CONFLICT, which is faster, and fails if a key is taken. Only where the target takes plain inserts. */
  readonly isPlain: boolean
  /** Whether a plain pass may be a COPY straight into the table. */
  readonly mayCopy: boolean
  /** Whether the client is sure that the server would find no key twice that it hasn't. */
  readonly keysAreExact: boolean
  /** Looks each row up first, and doesn't write one that is stored as it comes. Only where `mayLeaveSame` says so. */
  readonly leavesSame: boolean
  /** Whether the rows are best written in the key's order. Nothing depends on it. */
  readonly sorts: boolean
  /** Tells inserts from updates. */
  readonly countsInserts: boolean
}

/** What a pass did. Its other rows were left out by the conflict mode, by their versions or by a trigger. */
export interface Written {
  readonly written: number
  /** Rows that needed no writing. */
  readonly same: number
  /** Of those written, where they were counted. */
  readonly inserted: number
}

/** How rows are written. It is chosen when a load opens, and again if its guard finds that the tables have changed. */
export interface Writer {
  readonly target: Target
  /** The tables that it writes to. */
  readonly destinations: ReadonlyArray<Destination>
  /** Whether its locks keep a second import out. */
  readonly goesAlone: boolean
  /** About how often it reads a pass's rows. */
  readonly scans: number
  /** Statements that ride on an import's BEGIN. */
  readonly guardSql: ReadonlyArray<string>
  /** Does what one statement a row would. */
  write(transaction: SqlTransaction, source: RowSource, pass: Pass, manner: Manner): Effect.Effect<Written, Fault>
  /** The same for a pass of deletes. Gives the number of rows removed. */
  remove(transaction: SqlTransaction, source: RowSource, pass: Pass): Effect.Effect<number, Fault>
}
