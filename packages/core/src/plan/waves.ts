import { hasDeletes } from "../file/frozen-file.ts"
import type { Layout } from "./layouts.ts"
import type { Pass, Plan, Planning } from "./pass.ts"
import { supersededRows } from "./superseded.ts"

/** A pass for each wave and layout. Wave -1 holds rows that are only checked. */
export const inWaves = ({ file, rows }: Planning, layouts: ReadonlyArray<Layout>, waveOf?: Int32Array): Array<Pass> => {
  const waves: Array<Map<Layout, Array<number>>> = []
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index]!
    const layout = layouts[file.shapeOfRow[row]!]!
    const slot = (waveOf?.[row] ?? 0) + 1
    waves[slot] ??= new Map()
    const members = waves[slot].get(layout)
    if (members) members.push(row)
    else waves[slot].set(layout, [row])
  }
  return waves.flatMap((wave, slot) =>
    Array.from(wave, ([layout, members]) => ({
      rows: Uint32Array.from(members),
      layout,
      isOrdered: false,
      repeatsKeys: slot !== 1 || waves[0] !== undefined,
      onlyChecks: slot === 0,
    })),
  )
}

/** Past this many waves a key is hot: each further wave is a statement, and a longer chain of row versions to walk. */
const mostPlainWaves = 3

/** The nth row of each key goes in the nth wave. For hot keys, rows that can't change the result share one wave. */
export const planRepeats = (planning: Planning, layouts: ReadonlyArray<Layout>, previous: Int32Array): Plan => {
  const { file, target, rows } = planning
  const waveOf = new Int32Array(file.count)
  let lastWave = 0
  for (const row of rows) {
    waveOf[row] = previous[row]! < 0 ? 0 : waveOf[previous[row]!]! + 1
    lastWave = Math.max(lastWave, waveOf[row]!)
  }
  const reliesOn = new Set<number>()
  if (lastWave >= mostPlainWaves && target.judgesRowsAlone && target.onConflict === "nothing" && !hasDeletes(file)) {
    for (const row of rows) if (waveOf[row] === 1) reliesOn.add(previous[row]!)
    for (const row of rows) waveOf[row] = Math.min(waveOf[row]!, 1)
  } else if (lastWave >= mostPlainWaves && target.judgesRowsAlone && target.onConflict === "update") {
    const superseded = supersededRows(planning, previous)
    const keptSoFar = new Int32Array(file.count)
    for (const row of rows) {
      const keptBefore = previous[row]! < 0 ? 0 : keptSoFar[previous[row]!]!
      keptSoFar[row] = keptBefore + (superseded[row] ? 0 : 1)
      waveOf[row] = superseded[row] ? -1 : keptBefore
      if (!superseded[row] && previous[row]! >= 0) reliesOn.add(row)
    }
  }
  return { passes: inWaves(planning, layouts, waveOf), reliesOn }
}
