import { seeded } from "./random.ts"

const columns =
  "id int NOT NULL, position int, amount int CHECK (amount >= 0), name text NOT NULL, note text DEFAULT 'none'"

/** A keyed table shows a wrong order; only one with no key shows a file that was loaded twice. */
export const tables = {
  keyed: { columns: `${columns}, PRIMARY KEY (id)`, oracle: { key: ["id"], onConflict: "update" } },
  unkeyed: { columns, oracle: {} },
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
