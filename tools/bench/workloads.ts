export type Value = string | number | boolean | Date | ReadonlyArray<number>
export type Row = Record<string, Value | undefined>

/** A table whose first column is its primary key, and the rows for it. */
export interface Workload {
  /** Name → type. */
  readonly columns: Readonly<Record<string, string>>
  /** Name → what follows the type in CREATE TABLE. */
  readonly extras?: Readonly<Record<string, string>>
  row(id: number): Row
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
export const events: Workload = { columns, row: (id) => event(id, 0) }

/** The same keys with other values. */
export const changedEvents: Workload = { columns, row: (id) => event(id, 100) }

export const checkedEvents: Workload = { ...events, extras: { amount: "CHECK (amount >= 0)" } }

/** One row in 1,000, at uneven distances, has that amount, which the table refuses. */
export const withBadAmounts = (amount: Value): Workload => {
  const isBad = (id: number): boolean => id % 1000 === scramble(Math.floor(id / 1000), 8) % 1000
  return {
    ...checkedEvents,
    row: (id) => (isBad(id) ? { ...events.row(id), amount } : events.row(id)),
    stored: (id) => (isBad(id) ? undefined : events.row(id)),
  }
}

const sparseRow = (id: number): Row =>
  Object.fromEntries(Object.entries(events.row(id)).filter((_, n) => n === 0 || scramble(id, 20 + n) % 4 > 0))

/** Each row lacks each column but the key with a chance of one in four: 64 shapes. */
export const sparseEvents: Workload = { columns, row: sparseRow }

const defaults = { group_id: 0, name: "none", amount: 0, active: true, note: "none" }

/** Harder, since a NULL can't stand for a missing value. */
export const sparseEventsWithDefaults: Workload = {
  ...sparseEvents,
  extras: Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, `DEFAULT '${value}'`])),
  stored: (id) => ({ ...defaults, ...sparseRow(id) }),
}

/** About 1.9 kB a row, with some text that isn't ASCII. */
export const articles: Workload = {
  columns: { id: "bigint", title: "text", body: "text" },
  row: (id) => ({ id, title: [sentence(id, 1, 8), "é"].join(" "), body: sentence(id, 10, 270) }),
}

export const embeddings: Workload = {
  columns: { id: "bigint", embedding: "float4[]" },
  row: (id) => ({ id, embedding: Array.from({ length: 768 }, (_, n) => Math.fround(scramble(id, n) / 2 ** 27 - 1)) }),
}

export function* generate<A>(row: (id: number) => A, count: number): Generator<A> {
  for (let id = 1; id <= count; id++) yield row(id)
}

export const createTableSql = ({ columns, extras }: Workload, table: string): string => {
  const parts = Object.entries(columns).map(([name, type]) => `${name} ${type} ${extras?.[name] ?? ""}`)
  return `CREATE TABLE ${table} (${parts.join(", ")}, PRIMARY KEY (id))`
}
