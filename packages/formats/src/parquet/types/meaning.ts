import type { SchemaElement } from "hyparquet"

/** What a leaf's stored values stand for. `digits` is how many decimal places of a second a tick is. */
export type Meaning =
  | { readonly kind: "plain" | "null" | "text" | "json" | "uuid" | "boolean" | "unsigned" | "float16" | "interval" }
  | { readonly kind: "decimal"; readonly precision: number | undefined; readonly scale: number }
  /** With a zone it is an instant, counted in UTC. `julianZone` is that of a writer with Spark's old calendar. */
  | {
      readonly kind: "timestamp"
      readonly digits: number
      readonly zone: string | undefined
      readonly julianZone?: string
    }
  | { readonly kind: "time"; readonly digits: number; readonly isUtc: boolean }
  | { readonly kind: "duration"; readonly digits: number }
  | { readonly kind: "date"; readonly daysOf?: (count: number) => number }
  | { readonly kind: "geometry"; readonly srid: number | undefined }
  | { readonly kind: "refused"; readonly what: string }

const unitDigits = { MILLIS: 3, MICROS: 6, NANOS: 9 } as const

const simple: Readonly<Record<string, Meaning>> = {
  STRING: { kind: "text" },
  UTF8: { kind: "text" },
  ENUM: { kind: "text" },
  JSON: { kind: "json" },
  UUID: { kind: "uuid" },
  FLOAT16: { kind: "float16" },
  INTERVAL: { kind: "interval" },
  DATE: { kind: "date" },
  NULL: { kind: "null" },
}

const longitudeLatitude = 4326

/** The SRID of a coordinate system, given as a name or as PROJJSON. None given means longitude and latitude. */
export const sridOf = (crs: unknown): number | undefined => {
  if (crs === undefined) return longitudeLatitude
  if (typeof crs === "string" && crs.trimStart().startsWith("{")) return sridOf(parseJson(crs) ?? null)
  const { id } = Object(crs) as { id?: { authority?: string; code?: string | number } }
  const name = typeof crs === "string" ? crs : `${id?.authority}:${id?.code}`
  if (/^OGC:CRS84$/i.test(name)) return longitudeLatitude
  return Number(/^(?:EPSG|ESRI|srid):(\d{1,6})$/i.exec(name)?.[1]) || undefined
}

/** Metadata is anyone's to write, so what isn't JSON is passed over. */
export const parseJson = <Shape>(text: string | undefined): Shape | undefined => {
  try {
    return JSON.parse(text ?? "") ?? undefined
  } catch {
    return undefined
  }
}

/** What Parquet's own schema says. */
export const annotated = (element: SchemaElement, keyValues: ReadonlyMap<string, string | undefined>): Meaning => {
  const { type, logical_type: logical, converted_type: converted = "" } = element
  if (converted === "INTERVAL") return simple.INTERVAL!
  const kind = logical?.type ?? converted.replace(/_(MILLIS|MICROS)$/, "")
  if (kind === "DECIMAL") {
    const { precision, scale = 0 } = logical?.type === "DECIMAL" ? logical : element
    return { kind: "decimal", precision, scale }
  }
  if (kind === "TIME" || kind === "TIMESTAMP") {
    const timed = logical?.type === "TIME" || logical?.type === "TIMESTAMP" ? logical : undefined
    const digits = unitDigits[timed?.unit ?? (converted.endsWith("MILLIS") ? "MILLIS" : "MICROS")]
    const isUtc = timed?.isAdjustedToUTC ?? true
    return kind === "TIME"
      ? { kind: "time", digits, isUtc }
      : { kind: "timestamp", digits, zone: isUtc ? "UTC" : undefined }
  }
  if (logical?.type === "GEOMETRY" || logical?.type === "GEOGRAPHY") {
    const key = /^projjson:(.*)/s.exec(logical.crs ?? "")?.[1]
    return {
      kind: "geometry",
      srid: sridOf(key === undefined ? logical.crs || undefined : (keyValues.get(key) ?? null)),
    }
  }
  if (logical?.type === "INTEGER" ? !logical.isSigned : converted.startsWith("UINT")) return { kind: "unsigned" }
  if (type !== "INT96") return simple[kind] ?? { kind: "plain" }
  // Spark writes only instants in this way. Impala and Hive write what a clock showed.
  const isSpark = keyValues.has("org.apache.spark.sql.parquet.row.metadata")
  return { kind: "timestamp", digits: 9, zone: isSpark ? "UTC" : undefined }
}
