import * as Data from "effect/Data"
import type { Reject } from "./rows/reject.ts"

/** What went wrong, for programs. The message is for people: it names the cause and the remedy. */
export type LoadErrorReason =
  /** An option has a value that can't be used. */
  | "InvalidOption"
  /** The table, a column, the key or the routing set-up isn't what the load needs. */
  | "InvalidTarget"
  /** The server can't run the strategy, or the checkpoint tables are missing or too new. */
  | "Unsupported"
  /** The rows' source threw, a row has a property that is no column, or the input would delete too much. */
  | "Input"
  /** The id belongs to a load of another table or other input, or to no load. */
  | "WrongLoad"
  /** A newer process has opened this load. */
  | "TakenOver"
  | "TooManyRejects"
  | "Timeout"
  | "Aborted"
  /** The loader was used after `shutdown`. */
  | "Closed"
  | "Database"
  | "Storage"

/** The one error that a loader fails with. */
export class LoadError extends Data.TaggedError("LoadError")<{
  readonly reason: LoadErrorReason
  readonly message: string
  /** The row that went over the budget, for `TooManyRejects`. */
  readonly reject?: Reject
  readonly cause?: unknown
}> {}

// Lost connection, server going down or coming up, too many connections, deadlock, serialization, lock timeout,
// a session ended for idling, and a server that is read-only during a failover.
const transientStates = /^(08(?!P01)...|57P0[1235]|53300|40001|40003|40P01|55P03|25P0[34]|25006)$/

/** A fault from the server or the connection to it. It never holds SQL text, parameters or passwords. */
export class SqlError extends Data.TaggedError("SqlError")<{
  readonly message: string
  /** The SQLSTATE. Drivers give 08001 when they can't connect, and 08006 when the connection is lost. */
  readonly code: string
  readonly detail?: string | undefined
  readonly hint?: string | undefined
  /** The server's "where" field, such as the line of a COPY. */
  readonly context?: string | undefined
  readonly column?: string | undefined
  readonly constraint?: string | undefined
  readonly dataType?: string | undefined
  /** The server's routine that raised the error. */
  readonly routine?: string | undefined
}> {
  get isRetryable(): boolean {
    // A pooler reports a lost server as a protocol violation of its own, which has no server routine.
    return transientStates.test(this.code) || (this.code === "08P01" && !this.routine)
  }
}

/** A fault from the object store. It never holds a key or a signature. */
export class StorageError extends Data.TaggedError("StorageError")<{
  /** `Unavailable`: 5xx, throttling, a network fault, a stall or a short body. `Denied`: the keys were refused. */
  readonly reason: "Unavailable" | "Denied" | "NotFound" | "Invalid"
  readonly message: string
}> {
  get isRetryable(): boolean {
    return this.reason === "Unavailable"
  }
}

export type Fault = LoadError | SqlError | StorageError

const readOnlyRemedy =
  "This server takes no writes. Connect to the primary, or list every host with target_session_attrs=read-write; " +
  "on a primary, turn default_transaction_read_only off"

export const toLoadError = (fault: Fault): LoadError => {
  if (fault._tag === "LoadError") return fault
  if (fault._tag === "StorageError") return new LoadError({ reason: "Storage", message: fault.message, cause: fault })
  const hint = fault.hint ?? (fault.code === "25006" ? readOnlyRemedy : undefined)
  const message = `${fault.message} (SQLSTATE ${fault.code})${hint ? `. ${hint}` : ""}`
  return new LoadError({ reason: "Database", message, cause: fault })
}

export const messageOf = (cause: unknown): string => (cause instanceof Error ? cause.message : String(cause))
