import type { SchemaElement, SchemaTree } from "hyparquet"
import { type ArrowLeaf, readArrowSchema } from "./arrow-schema.ts"
import { inSparkCalendar } from "./julian.ts"
import { annotated, type Meaning, parseJson, sridOf } from "./meaning.ts"

// Parquet has no type for a duration, a zone or, before 2025, a geometry. Writers note those in the footer's metadata.

const leavesOf = (tree: SchemaTree): SchemaElement[] =>
  tree.children.length === 0 ? [tree.element] : tree.children.flatMap(leavesOf)

const monthsToDays = (months: number): number => Date.UTC(1970, months) / 86_400_000

/** A pandas period is a count of its own length since 1970. It stands for its first day. */
const period = (frequency: string | undefined): Meaning => {
  if (frequency === "D") return { kind: "date" }
  const months = { M: 1, "Q-DEC": 3, "Y-DEC": 12, "A-DEC": 12 }[frequency!]
  if (typeof months === "number") return { kind: "date", daysOf: (count) => monthsToDays(count * months) }
  return { kind: "refused", what: `pandas periods of the frequency ${frequency}. Write it with to_timestamp()` }
}

/** INT96 can't say whether it is an instant. Where Parquet says that a timestamp is none, that holds. */
const inZone = (own: Meaning & { kind: "timestamp" }, element: SchemaElement, zone: string | undefined): Meaning =>
  zone && (own.zone || element.type === "INT96") ? { ...own, zone } : own

const fromArrow = ({ type, digits, zone, metadata }: ArrowLeaf, element: SchemaElement, own: Meaning): Meaning => {
  const extension = metadata.get("ARROW:extension:name")
  const settings = parseJson<{ crs?: unknown; freq?: string }>(metadata.get("ARROW:extension:metadata"))
  if (own.kind === "timestamp") return inZone(own, element, zone)
  if (extension === "arrow.json" && own.kind === "text") return { kind: "json" }
  if (own.kind !== "plain") return own
  if (element.type?.endsWith("BYTE_ARRAY")) {
    if (extension === "geoarrow.wkb" || extension === "ogc.wkb")
      return { kind: "geometry", srid: sridOf(settings?.crs ?? null) }
    if (element.type_length !== 16) return own
    if (extension === "arrow.uuid") return { kind: "uuid" }
    // Polars has these, and nothing says in which order their bytes are.
    return type === "Int" ? { kind: "refused", what: "integers of 128 bits. Write it as a decimal" } : own
  }
  if (element.type !== "INT32" && element.type !== "INT64") return own
  if (extension === "arrow.bool8") return { kind: "boolean" }
  if (extension === "pandas.period") return period(settings?.freq)
  if (type === "Duration") return { kind: "duration", digits }
  // Rust's writer stores these bare where Parquet lacks their unit.
  if (type === "Timestamp") return { kind: "timestamp", digits, zone }
  if (type === "Time") return { kind: "time", digits, isUtc: false }
  const isDate64 = type === "Date" && element.type === "INT64"
  return isDate64 ? { kind: "date", daysOf: (milliseconds) => Math.floor(milliseconds / 86_400_000) } : own
}

const arrowSchemaOf = (encoded: string | undefined): Map<string, ArrowLeaf[]> | undefined => {
  try {
    return encoded ? readArrowSchema(encoded) : undefined
  } catch (cause) {
    throw new Error("its Arrow schema makes no sense", { cause })
  }
}

interface GeoNotes {
  readonly columns?: Readonly<Record<string, { readonly encoding?: string; readonly crs?: unknown } | undefined>>
}

interface PandasNotes {
  readonly columns?: ReadonlyArray<{ name?: string; numpy_type?: string; metadata?: { timezone?: string } } | null>
}

/** What each leaf means, by Parquet's schema and by what Arrow, pandas and GeoParquet add to it. */
export const meaningsOf = (
  fields: ReadonlyArray<SchemaTree>,
  keyValues: ReadonlyMap<string, string | undefined>,
): Map<SchemaElement, Meaning> => {
  const arrow = arrowSchemaOf(keyValues.get("ARROW:schema"))
  const geo = parseJson<GeoNotes>(keyValues.get("geo"))?.columns
  const pandas = [parseJson<PandasNotes>(keyValues.get("pandas"))?.columns ?? []].flat()

  const ofFlat = (element: SchemaElement, own: Meaning): Meaning => {
    const spatial = geo?.[element.name]
    if (spatial?.encoding === "WKB" && element.type === "BYTE_ARRAY")
      return { kind: "geometry", srid: sridOf(spatial.crs) }
    // fastparquet writes no Arrow schema, and marks a duration as a time of day.
    const noted = pandas.find((column) => column?.name === element.name)
    if (own.kind === "time" && /^timedelta64/.test(noted?.numpy_type ?? ""))
      return { kind: "duration", digits: own.digits }
    return own.kind === "timestamp" && !arrow ? inZone(own, element, noted?.metadata?.timezone) : own
  }

  const meanings = new Map<SchemaElement, Meaning>()
  for (const field of fields) {
    const leaves = leavesOf(field)
    const twins = arrow?.get(field.element.name)
    for (const [index, element] of leaves.entries()) {
      let meaning = annotated(element, keyValues)
      if (twins?.length === leaves.length) meaning = fromArrow(twins[index]!, element, meaning)
      meaning = inSparkCalendar(meaning, element, keyValues)
      meanings.set(element, element === field.element ? ofFlat(element, meaning) : meaning)
    }
  }
  return meanings
}
