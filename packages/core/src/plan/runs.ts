import { deleteByOf } from "../file/frozen-file.ts"
import type { Layout } from "./layouts.ts"
import type { Pass, Planning } from "./pass.ts"

/** Consecutive rows, cut wherever the layout changes or a key must not repeat. */
export const inRuns = (
  { file, target, rows, previous, needsDistinctKeys }: Planning,
  layouts: ReadonlyArray<Layout>,
): Array<Pass> => {
  const passes: Array<Pass> = []
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    const first = rows[start]!
    const layout = layouts[file.shapeOfRow[first]!]!
    let repeatsKeys = (previous?.[first] ?? -1) >= 0
    const isSingle = layout.deleteBy ? !target.deletesAlone : target.order === "single"
    for (; end < rows.length && !isSingle; end++) {
      const earlier = previous?.[rows[end]!] ?? -1
      if (layouts[file.shapeOfRow[rows[end]!]!] !== layout || (needsDistinctKeys && earlier >= first)) break
      repeatsKeys ||= earlier >= 0
    }
    passes.push({ rows: rows.subarray(start, end), layout, isOrdered: true, repeatsKeys, onlyChecks: false })
  }
  return passes
}

/**
 * Runs in which the deletes by key wait until a key comes again. Until then the upserts meet more rows than they would
 * have, so a unique index can only refuse more. If it refuses none, the result is the same.
 */
export const withDeletesLast = (planning: Planning, layouts: ReadonlyArray<Layout>): Array<Pass> => {
  const { file, rows, previous } = planning
  const passes: Array<Array<Pass>> = []
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    while (end < rows.length && (previous?.[rows[end]!] ?? -1) < rows[start]!) end++
    for (const wantsDeletes of [false, true]) {
      const part = rows.subarray(start, end).filter((row) => (deleteByOf(file, row) !== undefined) === wantsDeletes)
      passes.push(inRuns({ ...planning, rows: part }, layouts))
    }
  }
  return passes.flat()
}
