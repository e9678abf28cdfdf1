import { plainTest } from "../csv/plain.ts"
import type { ColumnReader } from "../values/column-reader.ts"
import type { Taker } from "./scan-flat.ts"

const none: Taker = { strings: "none", numbers: "none", booleans: false, nested: false }

/** The JSON values that the reader would hand on as they are written, and learn nothing from. */
export const takerOf = (reader: ColumnReader): Taker => {
  const { column, family, guard, options } = reader
  if (guard) return none
  if (family === "other") return { strings: "text", numbers: "any", booleans: true, nested: false }
  if (family === "json") {
    // A json column would keep the white space and repeated keys of a nested value's text.
    const nested = column.type === "jsonb"
    return { strings: options.passThrough?.length ? "none" : "json", numbers: "any", booleans: true, nested }
  }
  // A column's first value decides whether a later one in a strange form is a reject or stops the load.
  if (!reader.hasValues) return none
  const isPlain = plainTest(reader)
  return {
    strings: (bytes, start, end) => end > start && isPlain(bytes, start, end),
    numbers: family === "integer" ? "integer" : family === "decimal" ? "any" : "none",
    booleans: family === "boolean",
    nested: false,
  }
}
