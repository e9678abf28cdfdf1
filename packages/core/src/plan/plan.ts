import { allRows, type FrozenFile, hasDeletes } from "../file/frozen-file.ts"
import type { KeyIndex } from "../file/key-index.ts"
import { coversKey } from "../file/key-index.ts"
import type { Dialect } from "../server/dialect.ts"
import type { Target } from "../table/target.ts"
import { wavesAroundGroups } from "./group-deletes.ts"
import { layoutsOf } from "./layouts.ts"
import { parentsFirst } from "./parents-first.ts"
import type { Plan } from "./pass.ts"
import { inRuns, withDeletesLast } from "./runs.ts"
import { inWaves, planRepeats } from "./waves.ts"

const withoutRows = (previous: Int32Array, excluded: ReadonlyMap<number, unknown>): Int32Array => {
  const links = previous.slice()
  for (let row = 0; row < links.length; row++) if (excluded.has(links[row]!)) links[row] = links[links[row]!]!
  return links
}

export interface Circumstances {
  readonly target: Target
  readonly dialect: Pick<Dialect, "keepsOrder">
  /** Rows that are known to be bad. */
  readonly excluded: ReadonlyMap<number, unknown>
  readonly mayGuess: boolean
  /** Whether the table's reference to itself has refused a row, which may only have come too early. */
  readonly followsReferences?: boolean
}

export const planImport = (
  file: FrozenFile,
  keys: KeyIndex,
  { target, dialect, excluded, mayGuess, followsReferences }: Circumstances,
): Plan => {
  const rows = excluded.size === 0 ? allRows(file) : allRows(file).filter((row) => !excluded.has(row))
  const previous = keys.previous && excluded.size > 0 ? withoutRows(keys.previous, excluded) : keys.previous
  const needsDistinctKeys = target.onConflict === "update" || target.tables.length > 1 || !dialect.keepsOrder
  const planning = { file, target, rows, previous, needsDistinctKeys }
  if (rows.length === 0) return { passes: [] }

  const layouts = layoutsOf(file, target, false)
  if (followsReferences) {
    const groups = parentsFirst(planning)
    const passes = groups.flatMap((group) => inRuns({ ...planning, rows: group }, layouts))
    return { passes, postponed: new Set(groups.slice(1).flatMap((group) => [...group])) }
  }
  const deletesGroups = file.deleteBy.some((by) => by && !coversKey(by, target.key))
  const canRearrange = keys.isExact && (target.deletesAlone || !hasDeletes(file))
  if (target.order !== "free" || !canRearrange) {
    const isGuess =
      mayGuess && hasDeletes(file) && canRearrange && !deletesGroups && target.isUnobserved && target.order === "input"
    const arrange = isGuess ? withDeletesLast : inRuns
    const passes = arrange(planning, layouts)
    return {
      isGuess,
      passes: passes.length > 1 + rows.length / 50 ? arrange(planning, layoutsOf(file, target, true)) : passes,
    }
  }
  if (deletesGroups) return { passes: inWaves(planning, layouts, wavesAroundGroups(planning)) }
  const isUniform = layouts.every((layout) => layout === layouts[0])
  if (previous) {
    return isUniform && !needsDistinctKeys
      ? { passes: inRuns(planning, layouts) }
      : planRepeats(planning, layouts, previous)
  }
  if (!isUniform) return { passes: inWaves(planning, layouts) }
  return { passes: [{ rows, layout: layouts[0]!, isOrdered: false, repeatsKeys: false, onlyChecks: false }] }
}
