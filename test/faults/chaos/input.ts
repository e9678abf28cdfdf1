import { seeded } from "./random.ts"

const columns =
  "id int NOT NULL, position int, amount int CHECK (amount >= 0), name text NOT NULL, note text DEFAULT 'none'"

const oldRows = "(id, name) SELECT n * 9, 'old' FROM generate_series(1, 400) n"

const keyed = { columns: `${columns}, PRIMARY KEY (id)`, oracle: { key: ["id"], onConflict: "update" } }

/**
 * A keyed table shows a wrong order; only one with no key shows a file that was loaded twice. `options` and `flags` say
 * the same to the library and the command, `input` changes the rows, and `before` is what the table starts with.
 */
export const tables = {
  keyed,
  unkeyed: { columns, oracle: {} },
  changes: {
    ...keyed,
    oracle: { ...keyed.oracle, version: "position" },
    options: { versionColumn: "position", deleteWhen: { property: "op", equals: "D" } },
    flags: ["--version-column", "position", "--delete-when", "op=D"],
    // Some rows come late, and each seventh deletes a key from before.
    input: (row, at) =>
      at % 7 === 3
        ? { ...row, id: (row.id >> 1) + 1, op: "D" }
        : { ...row, position: at % 5 === 0 ? row.position >> 2 : row.position, op: "U" },
  },
  atomic: { columns, oracle: {}, options: { atomic: true }, flags: ["--atomic"], before: oldRows },
  replaced: {
    ...keyed,
    oracle: { ...keyed.oracle, replace: {} },
    options: { replace: true },
    flags: ["--replace"],
    before: oldRows,
  },
}

/** Rows with repeated keys, near and far, exact repeats, missing keys, and three kinds of bad row. */
export const makeInput = (seed: number, count: number) => {
  const random = seeded(seed, "input")
  const rows: Array<Record<string, unknown>> = []
  for (let position = 1; position <= count; position++) {
    const row = { id: position, position, amount: random.below(1000), name: `näme\t"${position}"`, note: `${position}` }
    const oddities = [
      { amount: -1 },
      { amount: "many" },
      { name: null },
      rows.at(-1),
      { id: Math.max(1, position - random.below(150)) },
      { id: random.between(1, position), note: undefined },
      ...Array.from({ length: 10 }, () => ({ id: random.between(1, position) })),
    ]
    rows.push({ ...row, ...oddities[random.below(400)] })
  }
  return rows
}

export const createSql = (name: string, { columns, before }) =>
  `CREATE TABLE ${name} (${columns})${before ? `; INSERT INTO ${name} ${before}` : ""}`
