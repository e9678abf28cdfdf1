import type { Field } from "@uwdata/flechette"
import type { SchemaElement, SchemaTree } from "hyparquet"
import { annotated, type Meaning, parseJson, sridOf } from "./meaning.ts"

// Parquet has no type for a duration, a zone or, before 2025, a geometry. Writers note those in the footer's metadata.

type Arrow = typeof import("@uwdata/flechette")

export const leavesOf = (tree: SchemaTree): SchemaElement[] =>
  tree.children.length === 0 ? [tree.element] : tree.children.flatMap(leavesOf)

const arrowLeaves = (field: Field): Field[] => {
  const type = "dictionary" in field.type ? field.type.dictionary : field.type
  return "children" in type ? type.children.flatMap(arrowLeaves) : [{ ...field, type }]
}

const monthsToDays = (months: number): number => Date.UTC(1970, months) / 86_400_000

/** A pandas period is a count of its own length since 1970. It stands for its first day. */
const period = (frequency: string | undefined): Meaning => {
  if (frequency === "D") return { kind: "date" }
  const months = { M: 1, "Q-DEC": 3, "Y-DEC": 12, "A-DEC": 12 }[frequency!]
  if (typeof months === "number") return { kind: "date", daysOf: (count) => monthsToDays(count * months) }
  return { kind: "refused", what: `pandas periods of the frequency ${frequency}. Write it with to_timestamp()` }
}

const fromArrow = ({ Type }: Arrow, { type, metadata }: Field, element: SchemaElement, own: Meaning): Meaning => {
  const extension = metadata?.get("ARROW:extension:name")
  const settings = parseJson<{ crs?: unknown; freq?: string }>(metadata?.get("ARROW:extension:metadata"))
  const isBytes = element.type!.endsWith("BYTE_ARRAY")
  if (own.kind === "timestamp" && type.typeId === Type.Timestamp) return { ...own, zone: type.timezone || own.zone }
  if (extension === "arrow.json" && own.kind === "text") return { kind: "json" }
  if (own.kind !== "plain") return own
  if (extension === "arrow.uuid" && element.type_length === 16) return { kind: "uuid" }
  if ((extension === "geoarrow.wkb" || extension === "ogc.wkb") && isBytes) {
    return { kind: "geometry", srid: sridOf(settings?.crs ?? null) }
  }
  if (element.type !== "INT32" && element.type !== "INT64") return own
  if (extension === "arrow.bool8") return { kind: "boolean" }
  if (extension === "pandas.period") return period(settings?.freq)
  if (type.typeId === Type.Duration) return { kind: "duration", digits: type.unit * 3 }
  // Rust's writer stores these bare where Parquet lacks their unit.
  if (type.typeId === Type.Timestamp)
    return { kind: "timestamp", digits: type.unit * 3, zone: type.timezone || undefined }
  if (type.typeId === Type.Time) return { kind: "time", digits: type.unit * 3, isUtc: false }
  const isDate64 = type.typeId === Type.Date && element.type === "INT64"
  return isDate64 ? { kind: "date", daysOf: (milliseconds) => Math.floor(milliseconds / 86_400_000) } : own
}

const readArrowSchema = async (encoded: string): Promise<{ arrow: Arrow; fields: Field[] } | undefined> => {
  const arrow = await import("@uwdata/flechette")
  try {
    return { arrow, fields: arrow.tableFromIPC(new Uint8Array(Buffer.from(encoded, "base64"))).schema.fields }
  } catch {
    return undefined
  }
}

interface GeoNotes {
  readonly columns?: Readonly<Record<string, { readonly encoding?: string; readonly crs?: unknown } | undefined>>
}

interface PandasNotes {
  readonly columns?: ReadonlyArray<{ name?: string; numpy_type?: string; metadata?: { timezone?: string } } | null>
}

/** What each leaf means, by Parquet's schema and by what Arrow, pandas and GeoParquet add to it. */
export const meaningsOf = async (
  fields: ReadonlyArray<SchemaTree>,
  keyValues: ReadonlyMap<string, string | undefined>,
  note: (note: string) => void,
): Promise<Map<SchemaElement, Meaning>> => {
  const encoded = keyValues.get("ARROW:schema")
  const schema = encoded ? await readArrowSchema(encoded) : undefined
  if (encoded && !schema) note("an Arrow schema that can't be read, so that durations are plain numbers")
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
    return own.kind === "timestamp" && own.zone && !schema
      ? { ...own, zone: noted?.metadata?.timezone ?? own.zone }
      : own
  }

  const meanings = new Map<SchemaElement, Meaning>()
  for (const field of fields) {
    const leaves = leavesOf(field)
    const twins = schema?.fields.filter(({ name }) => name === field.element.name).flatMap(arrowLeaves)
    for (const [index, element] of leaves.entries()) {
      let meaning = annotated(element, keyValues)
      if (twins?.length === leaves.length) meaning = fromArrow(schema!.arrow, twins[index]!, element, meaning)
      meanings.set(element, element === field.element ? ofFlat(element, meaning) : meaning)
    }
  }
  return meanings
}
