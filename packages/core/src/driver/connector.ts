import type { SqlParameter, SqlResult } from "../ports/sql-driver.ts"

export interface SqlReply extends SqlResult {
  /** The first word of the server's command tag: ROLLBACK, for the COMMIT of a failed transaction. */
  readonly command: string
}

/**
 * One connection, given one call at a time. A call rejects with a SqlError where the server refused it; any other
 * rejection counts as a lost connection. A lost connection must stay lost: it never reconnects.
 */
export interface SqlConnection {
  query(sql: string, parameters: ReadonlyArray<SqlParameter>): Promise<SqlReply>
  /** Gives the row count. If `chunks` throws, aborts the COPY and rejects. */
  copyIn(sql: string, chunks: Iterable<Uint8Array>): Promise<number>
  /** Asks the server to stop the running call. `signal` aborts when the driver stops waiting for that. */
  cancel(signal: AbortSignal): Promise<void>
  /** Called once. With `discard`, a call may still be running or a transaction open: close it, or roll it back. */
  release(discard: boolean): void
}

export interface SqlConnector {
  /** How many connections can be in use at once. */
  readonly connections: number
  /** Waits for a free connection. One that comes after `signal` has aborted is released for you. */
  connect(signal: AbortSignal): Promise<SqlConnection>
}
