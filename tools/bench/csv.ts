import type { Row, Value } from "./workloads.ts"

const needsQuotes = /[",\r\n]|^$/

/** A value in PostgreSQL's text form. */
export const textOf = (value: Value): string => {
  if (typeof value !== "object") return `${value}`
  return value instanceof Date ? value.toISOString() : `{${value.join(",")}}`
}

const fieldOf = (value: Value | undefined): string => {
  if (value === undefined) return ""
  if (typeof value === "number" || typeof value === "boolean" || value instanceof Date) return textOf(value)
  const text = textOf(value)
  return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** CSV with no header, in chunks of about 64 KiB. */
export function* csvChunks(rows: Iterable<Row>, [first, ...rest]: ReadonlyArray<string>): Generator<Buffer> {
  let chunk = ""
  for (const row of rows) {
    chunk += fieldOf(row[first!])
    for (const name of rest) chunk += `,${fieldOf(row[name])}`
    chunk += "\n"
    if (chunk.length < 65_536) continue
    yield Buffer.from(chunk)
    chunk = ""
  }
  yield Buffer.from(chunk)
}
