import type { Unreadable } from "@pgbarge/core"
import type { Refusal } from "../values/refusal.ts"

export interface RefusedField {
  readonly column: string
  readonly refusal: Refusal
  /** As the file has it. */
  readonly text: string | null
}

/** A record of which some values were refused. `others` are the rest, in PostgreSQL's text form. */
export const refusedRecord = (
  raw: string,
  fields: ReadonlyArray<RefusedField>,
  others: ReadonlyArray<readonly [column: string, text: string | null]>,
): Unreadable => ({
  reason: fields[0]!.refusal.reason,
  column: fields[0]!.column,
  raw,
  readable: Object.fromEntries(others),
  ...(fields.every(({ refusal }) => refusal.kind !== "context") && {
    refused: Object.fromEntries(fields.map(({ column, text }) => [column, text])),
  }),
})
