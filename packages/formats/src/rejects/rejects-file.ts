import { open } from "node:fs/promises"
import type { Reject } from "@pgbarge/core"
import { deleteMark, messageOf } from "@pgbarge/core/internal"
import { FormatError } from "../format-error.ts"
import { guardFormula, reserved } from "./reserved.ts"

export interface RejectsOptions {
  /** The names of the table's columns, for the header of a CSV file. */
  readonly columns: ReadonlyArray<string>
  /** Adds to the file, as a resumed load should. Otherwise the file is replaced. */
  readonly append?: boolean | undefined
}

export interface RejectsFile extends AsyncDisposable {
  /** Resolves once the reject is in the file. Fit for a loader's `onReject`. */
  write(reject: Reject): Promise<void>
  close(): Promise<void>
}

type Cell = string | null | undefined

const notes = (reject: Reject): Record<string, string | undefined> => ({
  [reserved.source]: reject.source,
  [reserved.line]: String(reject.line ?? reject.position),
  [reserved.column]: reject.column,
  [reserved.reason]: reject.reason,
  [reserved.raw]: reject.raw,
})

const jsonLine = (reject: Reject): string =>
  `${JSON.stringify({ ...reject.row, ...notes(reject), [deleteMark]: reject.deleteBy })}\n`

// Every value is quoted, so that neither `""` nor a `--null` marker is read back as NULL.
const csvLine = (cells: ReadonlyArray<Cell>, delimiter: string): string =>
  `${cells.map((cell) => (cell == null ? "" : `"${guardFormula(cell).replaceAll('"', '""')}"`)).join(delimiter)}\n`

const csvCells = (reject: Reject, columns: ReadonlyArray<string>): Cell[] => {
  const has = (column: string): boolean => Object.hasOwn(reject.row, column)
  const missing = columns.filter((column) => !has(column))
  const fitsHeader = Object.keys(reject.row).length === columns.length - missing.length
  return [
    ...columns.map((column) => (has(column) ? reject.row[column] : null)),
    ...Object.values(notes(fitsHeader ? reject : { ...reject, raw: JSON.stringify(reject.row) })),
    reject.deleteBy
      ? JSON.stringify({ deleteBy: reject.deleteBy })
      : missing.length > 0
        ? JSON.stringify(missing)
        : null,
  ]
}

/** Writes rejects so that they can be mended and loaded: JSON Lines for .jsonl, .ndjson and .json, else CSV. */
export const openRejectsFile = async (path: string, { columns, append }: RejectsOptions): Promise<RejectsFile> => {
  const fail = (cause: unknown): never => {
    const message = `Can't write rejects to ${path}: ${messageOf(cause)}. Give --rejects another path.`
    throw new FormatError("InvalidOption", message, { cause })
  }
  const isJson = /\.(jsonl|ndjson|json)$/i.test(path)
  const delimiter = /\.tsv$/i.test(path) ? "\t" : ","
  const file = await open(path, append ? "a" : "w").catch(fail)
  let written: Promise<void> = Promise.resolve()
  const put = (text: string): Promise<void> => {
    written = written.then(() => file.appendFile(text).catch(fail))
    return written
  }
  const close = (): Promise<void> => written.finally(() => file.close())
  if (!isJson && (await file.stat()).size === 0) {
    // Without the byte-order mark, Excel reads UTF-8 as the local code page.
    await put(`\uFEFF${csvLine([...columns, ...Object.values(reserved)], delimiter)}`).catch(close)
  }
  return {
    write: (reject) => put(isJson ? jsonLine(reject) : csvLine(csvCells(reject, columns), delimiter)),
    close,
    [Symbol.asyncDispose]: close,
  }
}
