import type { SchemaElement, SchemaTree } from "hyparquet"
import { put } from "../columns/object-batches.ts"
import type { Row } from "../json/json-blocks.ts"
import { type Decoding, ownDecoding, plainType } from "./leaves.ts"

/** The schema to give hyparquet, without the annotations that we read ourselves. */
export const asStored = (schema: ReadonlyArray<SchemaElement>): SchemaElement[] =>
  schema.map((element, index) => {
    const { logical_type: _logical, converted_type: _converted, ...bare } = element
    // hyparquet makes a map's keys into property names before we see them, so it must decode those.
    const isMapKey = element.name === "key" && schema[index - 2]?.converted_type === "MAP"
    return ownDecoding(element) && !isMapKey ? bare : element
  })

/** Applies a conversion inside any depth of lists, and leaves NULL alone. */
export const decodeValue = (value: unknown, convert: Decoding["convert"]): unknown => {
  if (value === null || value === undefined) return null
  if (Array.isArray(value)) return value.map((item) => decodeValue(item, convert))
  return convert ? convert(value as never) : value
}

const eachEntry =
  (convertOf: (key: string) => Decoding["convert"]) =>
  (stored: Row): Row => {
    const row: Row = {}
    for (const [key, value] of Object.entries(stored)) put(row, key, decodeValue(value, convertOf(key)))
    return row
  }

// hyparquet rounds the decimals inside these.
const refuseVariant = (): never => {
  throw new RangeError("a VARIANT value can't be read exactly. Write the column as JSON")
}

const listOf = ({ type, convert }: Decoding): Decoding => {
  // Lists of lists may be ragged, which arrays can't be. Nanoseconds in a list are kept as text.
  if (type === "jsonb" || type.endsWith("[]")) return { type: "jsonb", convert }
  return { type: type.endsWith("(9)") ? "text[]" : `${type}[]`, convert }
}

/** Follows the shapes in which hyparquet assembles lists, maps and structs. */
export const decodingOf = ({ element, children }: SchemaTree): Decoding => {
  const [only] = children
  if (only === undefined) {
    const leaf = ownDecoding(element) ?? { type: plainType(element) }
    return element.repetition_type === "REPEATED" ? listOf(leaf) : leaf
  }
  if (element.logical_type?.type === "VARIANT") return { type: "jsonb", convert: refuseVariant }
  const isWrapper = children.length === 1 && only.element.repetition_type === "REPEATED"
  if (isWrapper && element.converted_type === "LIST" && only.children.length <= 1) {
    return only.children[0] ? listOf(decodingOf(only.children[0])) : decodingOf(only)
  }
  if (isWrapper && element.converted_type === "MAP" && only.children.length === 2) {
    const { convert } = decodingOf(only.children[1]!)
    return { type: "jsonb", convert: eachEntry(() => convert) }
  }
  const fields = new Map(children.map((child) => [child.element.name, decodingOf(child).convert]))
  return { type: "jsonb", convert: eachEntry((key) => fields.get(key)) }
}
