import type { SourceBatch } from "@pgbarge/core"
import type { Format } from "./options.ts"

/** An opened file. Iterate `batches` or `rows`, once; leaving the loop closes it. */
export interface Reader extends AsyncDisposable {
  /** A workbook's sheet counts as "csv". */
  readonly format: Format
  /** What was detected, as phrases to join with commas: "CSV", "separated by semicolons (--delimiter)". */
  readonly detected: ReadonlyArray<string>
  /** How far the reader is in the input's own bytes, to compare with `Input.size`. */
  readonly bytesRead: number
  /** Rows dropped as blank so far. They are not records. */
  readonly blankRows: number
  /** A sentence for each kind of change made to values so far, with its count and columns. */
  readonly cleanUps?: ReadonlyArray<string>
  /** For `Loader.insertBatch`. Fields and keys are the columns' names. */
  batches(): AsyncIterable<SourceBatch>
  /** Each record as an object. An unreadable one throws a `FormatError`. */
  rows(): AsyncIterable<Record<string, unknown>>
  close(): Promise<void>
}
