import type { Target } from "../table/target.ts"
import type { Plan } from "./pass.ts"

/**
 * Moves those rows to passes at the end, so that the rest can be written while earlier files are still open.
 * `lateRows` has all the rows of a key or none, so each key keeps its order.
 */
export const withLateRows = (plan: Plan, { order }: Target, lateRows: ReadonlySet<number>): Plan => {
  if (lateRows.size === 0) return plan
  const isLate = (row: number): boolean => order !== "free" || lateRows.has(row)
  const early = plan.passes.map((pass) => ({ ...pass, rows: pass.rows.filter((row) => !isLate(row)) }))
  const late = plan.passes.map((pass) => ({ ...pass, rows: pass.rows.filter(isLate), repeatsKeys: true, isLate: true }))
  return { ...plan, passes: [...early, ...late].filter(({ rows }) => rows.length > 0) }
}
