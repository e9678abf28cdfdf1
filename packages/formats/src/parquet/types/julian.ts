import type { SchemaElement } from "hyparquet"
import type { Meaning } from "./meaning.ts"

// Spark 2, and later ones in their LEGACY mode, count days before 15 October 1582 by the Julian calendar.

const firstGregorianDay = -141_427
/** 1 March of the year 0, after which every fourth Julian year ends with a leap day. */
const julianStart = -719_470

/** The day that has the same year, month and day in PostgreSQL's calendar. A 29 February that it lacks is 1 March. */
export const fromJulian = (days: number): number => {
  if (days >= firstGregorianDay) return days
  const year = Math.floor((4 * (days - julianStart) + 3) / 1461)
  return days + 2 - Math.floor(year / 100) + Math.floor(year / 400)
}

/** What a date or an instant means, where the footer says that Spark wrote it by its old calendar. */
export const inSparkCalendar = (
  meaning: Meaning,
  { type }: SchemaElement,
  keyValues: ReadonlyMap<string, string | undefined>,
): Meaning => {
  const [mark, firstNew] = type === "INT96" ? ["legacyINT96", "3.1.0"] : ["legacyDateTime", "3.0.0"]
  const version = keyValues.get("org.apache.spark.version")
  const isOld = version !== undefined && version.localeCompare(firstNew, "en", { numeric: true }) < 0
  if (!isOld && !keyValues.has(`org.apache.spark.${mark}`)) return meaning
  if (meaning.kind === "date" && !meaning.daysOf) return { ...meaning, daysOf: fromJulian }
  if (meaning.kind !== "timestamp" || meaning.zone === undefined) return meaning
  return { ...meaning, julianZone: keyValues.get("org.apache.spark.timeZone") ?? "" }
}
