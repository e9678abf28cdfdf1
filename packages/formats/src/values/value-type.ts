import { type Family, familyOf, isLenient, leavesOf, nestingOf } from "../columns/families.ts"
import type { ColumnType, Nesting, ReadOptions } from "../options.ts"
import type { CleanUp } from "./clean-ups.ts"
import { Iso } from "./iso-bytes.ts"
import { isForeignZone } from "./moments.ts"

/** What the reading of a value needs to know of its type, worked out once. */
export interface ValueType {
  readonly name: string
  readonly family: Family
  readonly kind: Nesting["kind"] | undefined
  readonly parts: ReadonlyArray<ValueType>
  /** The server would guess at its text, or at that of one of its parts. */
  readonly isLenient: boolean
  /** The `Iso` bits of what the type drops, and what that is called. */
  readonly dropped: number
  readonly loss: CleanUp
}

export const valueTypeOf = (type: ColumnType, options: ReadOptions): ValueType => {
  const name = type.type
  const nesting = nestingOf(type)
  const zone = isForeignZone(true, options) ? Iso.zone : Iso.shift
  return {
    name,
    family: familyOf(type),
    kind: nesting?.kind,
    parts: nesting?.of.map((part) => valueTypeOf(part, options)) ?? [],
    isLenient: leavesOf(type).map(familyOf).some(isLenient),
    dropped: options.exact || name.endsWith("tz") ? 0 : name === "date" ? Iso.pastMidnight : zone,
    loss: name === "date" ? "timeLost" : "offsetLost",
  }
}
