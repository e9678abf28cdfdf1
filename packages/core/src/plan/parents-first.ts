import { rowTexts } from "../file/frozen-file.ts"
import type { Planning } from "./pass.ts"

/** For each row, the rows that must not come after it: those that it refers to, and the last with its key. */
const needsOf = ({ file, target, rows, previous }: Planning): Map<number, Array<number>> => {
  const needs = new Map(Array.from(rows, (row) => [row, (previous?.[row] ?? -1) < 0 ? [] : [previous![row]!]]))
  const references = target.table.selfReferences.map(({ from, to }) => ({
    from,
    to,
    givers: new Map<string, number>(),
  }))
  const joined = (texts: ReturnType<typeof rowTexts>, names: ReadonlyArray<string>): string | undefined => {
    const parts = names.map((name) => texts[target.columnIndexes.get(name) ?? -1])
    return parts.every((part) => typeof part === "string") ? parts.join("\0") : undefined
  }
  for (const row of rows.toReversed()) {
    const texts = rowTexts(file, row)
    for (const { to, givers } of references) {
      const value = joined(texts, to)
      if (value !== undefined) givers.set(value, row)
    }
  }
  for (const row of rows) {
    const texts = rowTexts(file, row)
    for (const { from, givers } of references) {
      const parent = givers.get(joined(texts, from)!)
      if (parent !== undefined && parent !== row) needs.get(row)!.push(parent)
    }
  }
  return needs
}

/**
 * The rows in groups, each in input order, so that none comes before a row that it refers to. A group can then be cut
 * anywhere to find a bad row. Rows that refer to each other in a circle share the last group.
 */
export const parentsFirst = (planning: Planning): Array<Uint32Array> => {
  const needs = needsOf(planning)
  const neededBy = new Map(Array.from(needs.keys(), (row) => [row, [] as Array<number>]))
  for (const [row, others] of needs) for (const other of others) neededBy.get(other)!.push(row)
  const waiting = new Map(Array.from(needs, ([row, others]) => [row, others.length]))
  const ready = [...needs.keys()].filter((row) => waiting.get(row) === 0)
  const groupOf = new Map<number, number>()
  for (const row of ready) {
    groupOf.set(row, Math.max(0, ...needs.get(row)!.map((other) => groupOf.get(other)! + (other > row ? 1 : 0))))
    for (const next of neededBy.get(row)!) {
      waiting.set(next, waiting.get(next)! - 1)
      if (waiting.get(next) === 0) ready.push(next)
    }
  }
  const groups: Array<Array<number>> = [[]]
  const circling: Array<number> = []
  for (const row of planning.rows) {
    const group = groupOf.get(row)
    if (group === undefined) circling.push(row)
    else if (groups[group]) groups[group].push(row)
    else groups[group] = [row]
  }
  return [...groups, circling].map((group) => Uint32Array.from(group))
}
