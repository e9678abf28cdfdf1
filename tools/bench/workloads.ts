export type Value = string | number | boolean | Date | ReadonlyArray<number>
export type Row = Record<string, Value | undefined>

/** A table whose first column is its primary key, and the rows for it. */
export interface Workload {
  /** Names its files, so no two are the same. */
  readonly name: string
  /** Name → type. */
  readonly columns: Readonly<Record<string, string>>
  /** Name → what follows the type in CREATE TABLE. */
  readonly extras?: Readonly<Record<string, string>>
  /** Columns with an index, besides the key. */
  readonly indexed?: ReadonlyArray<string>
  /** Undefined where the input has no such id. */
  row(id: number): Row | undefined
  /** What the table must hold for that id in the end, where it isn't the row itself. */
  stored?(id: number): Row | undefined
}

/** A fixed scramble, so that every run has the same rows. */
const scramble = (id: number, salt: number): number => {
  const mixed = Math.imul(id ^ Math.imul(salt, 0x632be5ab), 0x9e3779b1)
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 4
}

const words = Array.from({ length: 4096 }, (_, n) => scramble(n, 1).toString(36))

const sentence = (id: number, salt: number, length: number): string =>
  Array.from({ length }, (_, n) => words[scramble(id, salt + n) % words.length]).join(" ")

const event = (id: number, version: number): Row => ({
  id,
  group_id: scramble(id, version + 2) % 1000,
  name: ["user", scramble(id, version + 3) % 1_000_000].join("-"),
  amount: (scramble(id, version + 4) % 10_000_000) / 100,
  active: scramble(id, version + 5) % 2 === 0,
  created_at: new Date(Date.UTC(2026, 0, 1) + scramble(id, version + 6) * 100),
  note: sentence(id, version + 7, 6),
})

const columns = {
  id: "bigint",
  group_id: "int",
  name: "text",
  amount: "float8",
  active: "boolean",
  created_at: "timestamptz",
  note: "text",
}

/** About 100 bytes a row. */
export const events: Workload = { name: "events", columns, row: (id) => event(id, 0) }

/** The same keys with other values. */
export const changedEvents: Workload = { name: "changed", columns, row: (id) => event(id, 100) }

/** Three indexes, with the key's. */
export const indexedEvents: Workload = { ...events, indexed: ["group_id", "created_at"] }

/** A later export of the same table, in which 2% of the rows have changed. */
export const snapshot: Workload = {
  ...indexedEvents,
  name: "snapshot",
  row: (id) => event(id, scramble(id, 50) % 100 < 2 ? 100 : 0),
}

/** The same, and 1% have vanished. */
export const shrunkSnapshot: Workload = {
  ...snapshot,
  name: "shrunk",
  row: (id) => (scramble(id, 50) % 100 === 99 ? undefined : snapshot.row(id)),
}

/**
 * `count` changes to as many events: 60% updates, 25% inserts and 15% deletes, shuffled. Every tenth repeats an earlier
 * key. `outcome` is the table after them, whose ids go up to twice `count`.
 */
export const changesTo = (count: number): { changes: Workload; outcome: Workload } => {
  const opOf = (n: number): string => (scramble(n, 60) % 100 < 60 ? "U" : scramble(n, 60) % 100 < 85 ? "I" : "D")
  const keys = Int32Array.from({ length: count + 1 }, (_, n) => n)
  for (let n = count; n > 1; n--) {
    const other = 1 + (scramble(n, 61) % n)
    ;[keys[n], keys[other]] = [keys[other]!, keys[n]!]
  }
  const lastChange = new Int32Array(2 * count + 1)
  for (let n = 1; n <= count; n++) {
    if (n % 10 === 0) keys[n] = keys[1 + (scramble(n, 62) % (n - 1))]!
    else if (opOf(n) === "I") keys[n]! += count
    lastChange[keys[n]!] = n
  }
  const after = (id: number): Row | undefined => {
    const n = lastChange[id]!
    if (n === 0) return id <= count ? event(id, 0) : undefined
    return opOf(n) === "D" ? undefined : event(id, 100 + n)
  }
  return {
    changes: {
      name: "changes",
      columns: { op: "text", ...columns },
      row: (n) => ({ op: opOf(n), ...event(keys[n]!, 100 + n) }),
    },
    outcome: { name: "outcome", columns, row: after },
  }
}

export const checkedEvents: Workload = { ...events, extras: { amount: "CHECK (amount >= 0)" } }

/** One row in 1,000, at uneven distances, has that amount, which the table refuses. */
export const withBadAmounts = (amount: Value): Workload => {
  const isBad = (id: number): boolean => id % 1000 === scramble(Math.floor(id / 1000), 8) % 1000
  return {
    ...checkedEvents,
    name: `bad-${typeof amount}`,
    row: (id) => (isBad(id) ? { ...events.row(id), amount } : events.row(id)),
    stored: (id) => (isBad(id) ? undefined : events.row(id)),
  }
}

const sparseRow = (id: number): Row =>
  Object.fromEntries(Object.entries(event(id, 0)).filter((_, n) => n === 0 || scramble(id, 20 + n) % 4 > 0))

/** Each row lacks each column but the key with a chance of one in four: 64 shapes. */
export const sparseEvents: Workload = { name: "sparse", columns, row: sparseRow }

const defaults = { group_id: 0, name: "none", amount: 0, active: true, note: "none" }

/** Harder, since a NULL can't stand for a missing value. */
export const sparseEventsWithDefaults: Workload = {
  ...sparseEvents,
  name: "sparse-defaults",
  extras: Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, `DEFAULT '${value}'`])),
  stored: (id) => ({ ...defaults, ...sparseRow(id) }),
}

/** About 1.9 kB a row, with some text that isn't ASCII. */
export const articles: Workload = {
  name: "articles",
  columns: { id: "bigint", title: "text", body: "text" },
  row: (id) => ({ id, title: [sentence(id, 1, 8), "é"].join(" "), body: sentence(id, 10, 270) }),
}

export const embeddings: Workload = {
  name: "embeddings",
  columns: { id: "bigint", embedding: "float4[]" },
  row: (id) => ({ id, embedding: Array.from({ length: 768 }, (_, n) => Math.fround(scramble(id, n) / 2 ** 27 - 1)) }),
}

const measures = Array.from({ length: 39 }, (_, n) => [`c${n}`, ["bigint", "float8", "text"][n % 3]!] as const)

/** Forty columns: the key, and thirteen each of integers, floats and short texts. */
export const fortyColumns: Workload = {
  name: "forty",
  columns: { id: "bigint", ...Object.fromEntries(measures) },
  row: (id) => {
    const row: Row = { id }
    for (const [n, [name, type]] of measures.entries()) {
      const value = scramble(id, 70 + n)
      row[name] = type === "text" ? `k-${value.toString(36)}` : type === "float8" ? value / 100 : value
    }
    return row
  },
}

export function* generate(row: Workload["row"], last: number, first = 1): Generator<Row> {
  for (let id = first; id <= last; id++) {
    const made = row(id)
    if (made) yield made
  }
}

export const definitionsOf = ({ columns, extras }: Workload): string =>
  Object.entries(columns)
    .map(([name, type]) => `${name} ${type} ${extras?.[name] ?? ""}`)
    .join(", ")
