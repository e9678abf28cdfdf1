import type { TargetColumn } from "../options.ts"

/** Types that are read alike. */
export type Family = "integer" | "decimal" | "boolean" | "date" | "uuid" | "json" | "other"

const members: ReadonlyArray<readonly [Family, string]> = [
  ["integer", "int2 int4 int8"],
  ["decimal", "numeric float4 float8 money"],
  ["boolean", "bool"],
  ["date", "date timestamp timestamptz"],
  ["uuid", "uuid"],
  ["json", "json jsonb"],
]
const families = new Map(members.flatMap(([family, types]) => types.split(" ").map((type) => [type, family] as const)))

export const familyOf = (column: TargetColumn): Family => families.get(column.type) ?? "other"

const withEmptyValue = new Set(
  "text varchar bpchar name char citext bytea xml varbit tsvector tsquery hstore ltree".split(" "),
)

export const hasEmptyValue = (column: TargetColumn): boolean => column.hasEmptyValue ?? withEmptyValue.has(column.type)
