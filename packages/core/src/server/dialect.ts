import type * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { StrategyName } from "../ports/checkpoint-store.ts"
import type { SqlDriverService, SqlSession, SqlTransaction } from "../ports/sql-driver.ts"

export interface TransactionSettings {
  /** A name by which `endTransactions` can find it. */
  readonly tag: string
  readonly timeZone: string
  readonly timeoutMs: number
  /** How long it may be silent before the server is asked whether it is at work. */
  readonly stallCheckMs: number
  /** Statements that ride on the BEGIN. */
  readonly guards: ReadonlyArray<string>
}

/** What a kind of server can do. It is chosen once, when a load opens. */
export interface Dialect {
  /** For messages. */
  readonly title: string
  /** The strategies that it can run. The first is the default. */
  readonly strategies: ReadonlyArray<StrategyName>
  readonly savepoints: boolean
  /** `COPY … FROM STDIN` and temporary tables. */
  readonly clientCopy: boolean
  readonly modifyingCtes: boolean
  /** Whether a subquery can look each of a statement's rows up in the target. */
  readonly correlates: boolean
  /** Whether that costs little. */
  readonly lookUps: boolean
  /** Whether an INSERT with no RETURNING counts the rows that it left out, and may drop a refusal's SQLSTATE. */
  readonly needsReturning: boolean
  /** `ANALYZE (SKIP_LOCKED)`. */
  readonly analyzes: boolean
  /** `SET LOCAL`. */
  readonly localSettings: boolean
  /** DO blocks and row security. */
  readonly procedural: boolean
  /** Whether any table can be given an index. */
  readonly indexes: boolean
  /** Whether an INSERT takes rows in the order of its source. A distributed server doesn't promise that. */
  readonly keepsOrder: boolean
  /** Whether an open transaction's next statement meets all the rows of a commit that was just confirmed. */
  readonly showsCommitsAtOnce: boolean
  /** What follows the column list of a small bookkeeping table. */
  readonly smallTable: string
  /** What follows that to keep the table on the node that clients connect to. Only a superuser may ask for it. */
  readonly undistributed: string
  /** The table lock that an UPDATE, a DELETE or an upsert takes. Two that hold a weaker one first would deadlock. */
  readonly changeLock: "ROW EXCLUSIVE" | "EXCLUSIVE"
  /** The most bytes in one text value. */
  readonly longestText: number
  /** Runs `body` with as many of the settings as the server takes. */
  transaction<A, E>(
    driver: SqlDriverService,
    settings: TransactionSettings,
    body: (transaction: SqlTransaction) => Effect.Effect<A, E>,
  ): Effect.Effect<A, E | SqlError>
  /** Ends those whose tag starts so, which nobody will finish and which would hold their locks until the server noticed. */
  endTransactions(sql: SqlSession, tag: string): Effect.Effect<void>
  /** False where the server can't tell. */
  isBlockingOthers(transaction: SqlTransaction): Effect.Effect<boolean, SqlError>
  /** Why transactions can't run in that zone, if they can't. */
  timeZoneProblem(sql: SqlSession, zone: string): Effect.Effect<string | undefined, SqlError>
}
