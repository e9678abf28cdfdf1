import { createHash } from "node:crypto"

/** The same names give the same draws. */
export const seeded = (...names) => {
  let draws = 0
  const below = (bound: number) => createHash("sha256").update(`${names} ${draws++}`).digest().readUInt32BE() % bound
  return {
    below,
    between: (least: number, most: number) => least + below(most - least + 1),
    shuffled: <A>(items: ReadonlyArray<A>): A[] =>
      items
        .map((item) => [below(2 ** 32), item] as const)
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  }
}
