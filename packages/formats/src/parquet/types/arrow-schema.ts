// Arrow's schema is a FlatBuffer. Arrow's libraries refuse all of it for one type that they don't know, as Polars writes.

/** A field that has no children. The names and numbers are those of Arrow's Schema.fbs. */
export interface ArrowLeaf {
  readonly type: "Int" | "Date" | "Time" | "Timestamp" | "Duration" | undefined
  /** Of the three types of time: how many decimal places of a second a tick is. */
  readonly digits: number
  readonly zone: string | undefined
  readonly metadata: ReadonlyMap<string, string>
}

const types: Readonly<Record<number, ArrowLeaf["type"]>> = {
  2: "Int",
  8: "Date",
  9: "Time",
  10: "Timestamp",
  18: "Duration",
}

/** The leaves of each field, by its name. Throws for a schema that is damaged. */
export const readArrowSchema = (base64: string): Map<string, ArrowLeaf[]> => {
  const bytes = Buffer.from(base64, "base64")
  let tablesLeft = bytes.length

  const follow = (at: number): number => at + bytes.readUInt32LE(at)
  /** Where a table holds its nth member, unless that has its default. */
  const member = (table: number, nth: number): number | undefined => {
    const layout = table - bytes.readInt32LE(table)
    const offset = 4 + 2 * nth < bytes.readUInt16LE(layout) ? bytes.readUInt16LE(layout + 4 + 2 * nth) : 0
    return offset === 0 ? undefined : table + offset
  }
  const small = (table: number, nth: number): number | undefined => bytes[member(table, nth) ?? -1]
  /** The start and the length of a string or a list. */
  const sequence = (table: number, nth: number): [number, number] => {
    const at = member(table, nth)
    return at === undefined ? [0, 0] : [follow(at) + 4, bytes.readUInt32LE(follow(at))]
  }
  const text = (table: number, nth: number): string => {
    const [start, length] = sequence(table, nth)
    return bytes.toString("utf8", start, start + length)
  }
  const tables = (table: number, nth: number): number[] => {
    const [start, length] = sequence(table, nth)
    tablesLeft -= length
    if (tablesLeft < 0) throw new RangeError("the schema has more parts than bytes")
    return Array.from({ length }, (_, index) => follow(start + 4 * index))
  }

  const leavesOf = (field: number): ArrowLeaf[] => {
    const children = tables(field, 5)
    if (children.length > 0) return children.flatMap(leavesOf)
    const type = types[small(field, 2) ?? 0]
    const settings = follow(member(field, 3)!)
    return [
      {
        type,
        digits: 3 * (small(settings, 0) ?? (type === "Timestamp" ? 0 : 1)),
        zone: (type === "Timestamp" && text(settings, 1)) || undefined,
        metadata: new Map(tables(field, 6).map((pair) => [text(pair, 0), text(pair, 1)])),
      },
    ]
  }

  // The message follows its length, which since Arrow 0.15 follows four bytes of ones.
  const message = follow(bytes.readInt32LE(0) === -1 ? 8 : 4)
  return new Map(tables(follow(member(message, 2)!), 1).map((field) => [text(field, 0), leavesOf(field)]))
}
