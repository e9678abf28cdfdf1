import type { DateOrder, DecimalMark } from "../options.ts"

/** A way to write numbers or dates. */
export type Way = DecimalMark | DateOrder

/** A value in PostgreSQL's form, under each way in which it can be read. */
export type Readings = ReadonlyArray<readonly [way: Way, value: string]>

/** The way that a value proves, if it can be read in only one. */
export const proven = (readings: Readings | string | undefined): Way | undefined =>
  typeof readings === "object" && readings.length === 1 ? readings[0]![0] : undefined
