import { JsonText } from "./json-text.ts"

/** A row that wasn't loaded. */
export interface Reject {
  /** The row's place in the load's input, counted from 1. */
  readonly position: number
  /** The file and line, for rows that came from a `SourceBatch`. */
  readonly source?: string
  readonly line?: number
  readonly reason: string
  /** The SQLSTATE, where the server refused the row. */
  readonly code?: string
  readonly column?: string
  /** What the row held: each value in PostgreSQL's text form, by column. Empty for a line that couldn't be read. */
  readonly row: Readonly<Record<string, string | null>>
  /** The text of a line that couldn't be read. */
  readonly raw?: string
  /** For a delete: the columns by which it was to find its rows. */
  readonly deleteBy?: ReadonlyArray<string>
}

/** The field that holds `deleteBy`, as JSON, wherever a reject is stored. */
export const deleteMark = "pgbarge_delete"

const shownLength = 300

/** One line that says where the row was, why it was rejected and what it held. */
export const describeReject = (reject: Reject): string => {
  const place = reject.source === undefined ? `row ${reject.position}` : `${reject.source} line ${reject.line}`
  const column = reject.column === undefined ? "" : `, column "${reject.column}"`
  const shorten = (text: string): string => (text.length > shownLength ? `${text.slice(0, shownLength)}…` : text)
  const line = `${place}${reject.deleteBy ? " (a delete)" : ""}${column}: ${shorten(reject.reason)}: ${shorten(reject.raw ?? JSON.stringify(reject.row))}`
  // A row's control characters must not reach a terminal or forge a log line.
  return line.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`)
}

/** What a `deleteMark` lists, if it is well formed. */
export const markedNames = (mark: unknown): Array<string> | undefined => {
  try {
    const names: unknown = Array.isArray(mark) ? mark : JSON.parse(mark instanceof JsonText ? mark.text : String(mark))
    return Array.isArray(names) && names.length > 0 && names.every((name) => typeof name === "string")
      ? names
      : undefined
  } catch {
    return undefined
  }
}
