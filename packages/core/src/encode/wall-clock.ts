import type { Column } from "../table/columns.ts"
import type { Codec } from "./codecs/codec.ts"
import { checkNesting } from "./json-form.ts"
import { zoneOffset } from "./zone-offset.ts"

// A Date is an instant. A column without a zone holds what some clock showed then: UTC's, unless `dateZone` names one.

type ReadDate = (date: Date) => Date

export interface DateSettings {
  readonly dateZone?: string | undefined
  readonly warn: (line: string) => void
}

const inZone = (zone: string): ReadDate => {
  const offsetAt = zoneOffset(zone)
  return (date) => (Number.isNaN(date.getTime()) ? date : new Date(date.getTime() + offsetAt(date.getTime())))
}

const warningOnce = (column: string, warn: DateSettings["warn"]): ReadDate => {
  let hasWarned = false
  return (date) => {
    if (hasWarned || !(Math.abs(date.getTime()) % 86_400_000 > 0)) return date
    hasWarned = true
    warn(
      `Column "${column}" keeps only the day in UTC of the Date ${date.toISOString()}. ` +
        'If it stands for a day in another zone, as the dates that pg reads do, set dateZone to that zone or "local".',
    )
    return date
  }
}

const eachDate = (value: unknown, read: ReadDate, depth: number): unknown => {
  if (value instanceof Date) return read(value)
  if (!Array.isArray(value)) return value
  checkNesting(depth)
  return value.map((item) => eachDate(item, read, depth + 1))
}

/** Makes a column's codecs read each `Date` as the settings ask. */
export const withWallClock = ({ name, type }: Column, { dateZone, warn }: DateSettings): ((codec: Codec) => Codec) => {
  const kind = (type.element ?? type).name
  const isZoneless = kind === "date" || kind === "timestamp" || kind === "time"
  if (dateZone === undefined ? kind !== "date" : !isZoneless) return (codec) => codec
  const read = dateZone === undefined ? warningOnce(name, warn) : inZone(dateZone)
  return (codec) => ({ ...codec, write: (out, value) => codec.write(out, eachDate(value, read, 0)) })
}
