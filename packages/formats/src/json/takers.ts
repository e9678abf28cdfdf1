import type { ColumnReader } from "../values/column-reader.ts"
import type { Taker } from "./scan-flat.ts"

/** The JSON values that `objectBatches` would hand to this column with the text that they have in the file. */
export const takerOf = ({ column, family, guard }: ColumnReader): Taker => {
  const none: Taker = { column: column.name, strings: "none", numbers: "none", booleans: false, nested: false }
  if (guard) return none
  // A json column would keep the white space and repeated keys of a nested value's text.
  if (family === "json")
    return { ...none, strings: "json", numbers: "any", booleans: true, nested: column.type === "jsonb" }
  if (family === "other") return { ...none, strings: "text", numbers: "any", booleans: true }
  if (family === "date") return { ...none, strings: (bytes, start) => bytes[start + 4] === 45 }
  const numbers = family === "integer" ? "integer" : family === "decimal" ? "any" : "none"
  return { ...none, strings: "text", numbers, booleans: family === "boolean" }
}
