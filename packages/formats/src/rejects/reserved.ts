import { deleteMark } from "@pgbarge/core/internal"

/** The fields that a file of rejects adds to each row, and that readers drop again. */
export const reserved = {
  source: "pgbarge_source",
  line: "pgbarge_line",
  column: "pgbarge_column",
  reason: "pgbarge_reason",
  raw: "pgbarge_raw",
  /** In CSV: a JSON list of the columns that the row lacked or, for a delete, `{"deleteBy": [its columns]}`. */
  missing: "pgbarge_missing",
} as const

export const reservedNames: ReadonlySet<string> = new Set([...Object.values(reserved), deleteMark])

// An apostrophe keeps a spreadsheet from running the value. Values that already look guarded get one more.
export const guardFormula = (text: string): string => (/^'*\s*[=+\-@\t\r＝＋－＠]/.test(text) ? `'${text}` : text)
export const unguardFormula = (text: string): string => (/^'+\s*[=+\-@\t\r＝＋－＠]/.test(text) ? text.slice(1) : text)
