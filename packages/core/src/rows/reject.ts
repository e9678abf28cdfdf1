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
}

const shownLength = 300

/** One line that says where the row was, why it was rejected and what it held. */
export const describeReject = (reject: Reject): string => {
  const place = reject.source === undefined ? `row ${reject.position}` : `${reject.source} line ${reject.line}`
  const column = reject.column === undefined ? "" : `, column "${reject.column}"`
  const shorten = (text: string): string => (text.length > shownLength ? `${text.slice(0, shownLength)}…` : text)
  const line = `${place}${column}: ${shorten(reject.reason)}: ${shorten(reject.raw ?? JSON.stringify(reject.row))}`
  // A row's control characters must not reach a terminal or forge a log line.
  return line.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`)
}
