import type { ColumnType, Nesting, TargetColumn } from "../options.ts"

/** Types that are read alike. */
export type Family =
  | "integer"
  | "decimal"
  | "money"
  | "boolean"
  | "date"
  | "time"
  | "interval"
  | "bytes"
  | "geometry"
  | "uuid"
  | "json"
  | "nested"
  | "other"

const members: ReadonlyArray<readonly [Family, string]> = [
  ["integer", "int2 int4 int8"],
  ["decimal", "numeric float4 float8"],
  ["money", "money"],
  ["boolean", "bool"],
  ["date", "date timestamp timestamptz"],
  ["time", "time timetz"],
  ["interval", "interval"],
  ["bytes", "bytea"],
  ["geometry", "geometry geography"],
  ["uuid", "uuid"],
  ["json", "json jsonb"],
]
const families = new Map(members.flatMap(([family, types]) => types.split(" ").map((type) => [type, family] as const)))

const bounds = { int4: "int4", int8: "int8", num: "numeric", date: "date", ts: "timestamp", tstz: "timestamptz" }
const ranges = new Map(
  Object.entries(bounds).flatMap(([prefix, type]) =>
    (["range", "multirange"] as const).map((kind) => [prefix + kind, { kind, of: [{ type }] }] as const),
  ),
)

/** The server's own arrays and ranges are known by their names. */
export const nestingOf = ({ type, nesting }: ColumnType): Nesting | undefined => {
  if (nesting !== undefined) return nesting ?? undefined
  return type.startsWith("_") ? { kind: "array", of: [{ type: type.slice(1) }] } : ranges.get(type)
}

export const familyOf = (type: ColumnType): Family =>
  nestingOf(type) ? "nested" : (families.get(type.type) ?? "other")

/** The types of the values that a type is made of. */
export const leavesOf = (type: ColumnType): ColumnType[] => nestingOf(type)?.of.flatMap(leavesOf) ?? [type]

/** Whether the server's parser guesses at forms that it doesn't know. The others refuse them. */
export const isLenient = (family: Family): boolean =>
  family === "date" || family === "time" || family === "interval" || family === "money" || family === "bytes"

const withEmptyValue = new Set(
  "text varchar bpchar name char citext bytea xml varbit tsvector tsquery hstore ltree".split(" "),
)

export const hasEmptyValue = (column: TargetColumn): boolean => column.hasEmptyValue ?? withEmptyValue.has(column.type)
