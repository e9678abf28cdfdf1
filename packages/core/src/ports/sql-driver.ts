import * as Context from "effect/Context"
import type * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"

export type SqlParameter = string | null

export interface SqlResult<Row = Record<string, string | null>> {
  /** Every value is the server's text, unparsed, whatever type parsers the user's pool has. */
  readonly rows: ReadonlyArray<Row>
  /** The rows that the statement returned or changed. */
  readonly count: number
}

export interface SqlSession {
  /**
   * Parameters are text whose type the server infers, and no statement is named. Without parameters `sql` may hold
   * several statements, and the result is the last one's. Interrupting the effect cancels the statement on the server.
   */
  query<Row = Record<string, string | null>>(
    sql: string,
    parameters?: ReadonlyArray<SqlParameter>,
  ): Effect.Effect<SqlResult<Row>, SqlError>
}

/** One connection, inside a transaction. Once that connection is lost or the transaction over, every call fails. */
export interface SqlTransaction extends SqlSession {
  /** Runs `COPY … FROM STDIN`, and gives the row count. If `chunks` throws, the COPY is aborted. */
  copyIn(sql: string, chunks: Iterable<Uint8Array>): Effect.Effect<number, SqlError>
  /** Runs `action` once the server has confirmed the commit. */
  afterCommit(action: () => void): void
}

export interface SqlDriverService extends SqlSession {
  /** How many connections can be in use at once. */
  readonly connections: number
  /**
   * Runs `body` at READ COMMITTED. Commits if it succeeds, and rolls back if it fails or is interrupted.
   * `setup` is SQL to run first, in the round trip of the BEGIN.
   */
  transaction<A, E, R>(
    body: (transaction: SqlTransaction) => Effect.Effect<A, E, R>,
    setup?: string,
  ): Effect.Effect<A, E | SqlError, R>
}

export class SqlDriver extends Context.Service<SqlDriver, SqlDriverService>()("@pgbarge/core/SqlDriver") {}
