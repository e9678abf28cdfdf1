import type { BaseType } from "../../table/columns.ts"
import { arrayCodec, vector } from "./array.ts"
import type { Codec } from "./codec.ts"
import { float4, float8 } from "./float.ts"
import { int2, int4, int8 } from "./integer.ts"
import { numeric } from "./numeric.ts"
import { bool, bytea, uuid } from "./simple.ts"
import { textCodec } from "./text.ts"
import { date, timestamp, timestamptz, zonedTimestamptz } from "./time.ts"

// Staged files name their codecs, so a name must keep its binary form for good.
const scalars = new Map<string, Codec>(
  Object.entries({
    int2,
    int4,
    int8,
    float4,
    float8,
    numeric,
    bool,
    bytea,
    uuid,
    date,
    timestamp,
    timestamptz,
    vector,
    text: textCodec({ name: "text", delimiter: "," }),
    json: textCodec({ name: "json", delimiter: "," }),
    jsonb: textCodec({ name: "jsonb", delimiter: "," }, 1),
  }),
)

/** The name of the type's codec, such as "int8" or "text[]", where it has one. */
export const codecName = (type: BaseType): string | undefined => {
  const { element, name } = type
  if (element) {
    const inner = type.isBuiltIn && name.startsWith("_") ? codecName(element) : undefined
    return inner && `${inner}[]`
  }
  if (!type.isBuiltIn) return type.isEnum || name === "citext" ? "text" : name === "vector" ? name : undefined
  if (name === "varchar" || name === "bpchar") return "text"
  return scalars.has(name) ? name : undefined
}

export const codecNamed = (name: string, settings = { elementOid: 0, timeZone: "UTC" }): Codec => {
  if (name.endsWith("[]")) return arrayCodec(codecNamed(name.slice(0, -2), settings), settings.elementOid)
  return name === "timestamptz" && settings.timeZone !== "UTC" ? zonedTimestamptz : scalars.get(name)!
}
