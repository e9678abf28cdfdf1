import { absent } from "../encode/fields.ts"
import { allRows, type FrozenFile, shapeOf } from "../file/frozen-file.ts"
import type { KeyIndex } from "../file/key-index.ts"
import type { Dialect } from "../server/dialect.ts"
import type { Target } from "../table/target.ts"
import { type Layout, layoutsOf } from "./layouts.ts"

/** Rows that one statement can take. Any part of a pass is a pass too. */
export interface Pass {
  /** Ascending. */
  readonly rows: Uint32Array
  readonly layout: Layout
  /** Whether the rows must be taken in order. */
  readonly isOrdered: boolean
  /** Whether a key in it is known to be taken by the time that its row comes. */
  readonly repeatsKeys: boolean
  /** Superseded rows: they must be found good, but needn't change a row that is there. */
  readonly onlyChecks: boolean
}

/** Passes that, run in order, do what one INSERT a row would. */
export interface Plan {
  readonly passes: ReadonlyArray<Pass>
  /** Rows that others were set aside for. If one is rejected, the file needs a new plan without it. */
  readonly reliesOn: ReadonlySet<number>
}

interface Planning {
  readonly file: FrozenFile
  readonly target: Target
  readonly rows: Uint32Array
  /** The nearest earlier row with the same key, among `rows`. */
  readonly previous: Int32Array | undefined
  /** Whether a statement must not meet a key twice. */
  readonly needsDistinctKeys: boolean
}

/** Consecutive rows, cut wherever the layout changes or a key must not repeat. */
const inRuns = ({ file, target, rows, previous, needsDistinctKeys }: Planning, mixForms: boolean): Array<Pass> => {
  const layouts = layoutsOf(file, target, mixForms)
  const passes: Array<Pass> = []
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    const first = rows[start]!
    const layout = layouts[file.shapeOfRow[first]!]!
    let repeatsKeys = (previous?.[first] ?? -1) >= 0
    for (; end < rows.length && target.order !== "single"; end++) {
      const earlier = previous?.[rows[end]!] ?? -1
      if (layouts[file.shapeOfRow[rows[end]!]!] !== layout || (needsDistinctKeys && earlier >= first)) break
      repeatsKeys ||= earlier >= 0
    }
    passes.push({ rows: rows.subarray(start, end), layout, isOrdered: true, repeatsKeys, onlyChecks: false })
  }
  return passes
}

/** A pass for each wave and layout. Wave -1 holds rows that are only checked. */
const inWaves = ({ file, rows }: Planning, layouts: ReadonlyArray<Layout>, waveOf?: Int32Array): Array<Pass> => {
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

/** Rows of which every column is given again by a later row with the same key. */
const supersededRows = ({ file, rows }: Planning, previous: Int32Array): Uint8Array => {
  const superseded = new Uint8Array(file.count)
  const visited = new Uint8Array(file.count)
  const given = new Uint8Array(file.fields.length)
  for (let index = rows.length - 1; index >= 0; index--) {
    if (visited[rows[index]!]) continue
    given.fill(0)
    for (let row = rows[index]!; row >= 0; row = previous[row]!) {
      visited[row] = 1
      superseded[row] = row === rows[index] ? 0 : 1
      const shape = shapeOf(file, row)
      for (let column = 0; column < given.length; column++) {
        if (shape[column] === absent || given[column]) continue
        given[column] = 1
        superseded[row] = 0
      }
    }
  }
  return superseded
}

/** Past this many waves a key is hot: each further wave is a statement, and a longer chain of row versions to walk. */
const mostPlainWaves = 3

/** The nth row of each key goes in the nth wave. For hot keys, rows that can't change the result share one wave. */
const planRepeats = (planning: Planning, layouts: ReadonlyArray<Layout>, previous: Int32Array): Plan => {
  const { file, target, rows } = planning
  const waveOf = new Int32Array(file.count)
  let lastWave = 0
  for (const row of rows) {
    waveOf[row] = previous[row]! < 0 ? 0 : waveOf[previous[row]!]! + 1
    lastWave = Math.max(lastWave, waveOf[row]!)
  }
  const reliesOn = new Set<number>()
  if (lastWave >= mostPlainWaves && target.judgesRowsAlone && target.onConflict === "nothing") {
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

const withoutRows = (previous: Int32Array, excluded: ReadonlyMap<number, unknown>): Int32Array => {
  const links = previous.slice()
  for (let row = 0; row < links.length; row++) if (excluded.has(links[row]!)) links[row] = links[links[row]!]!
  return links
}

export const planImport = (
  file: FrozenFile,
  keys: KeyIndex,
  { target, dialect }: { readonly target: Target; readonly dialect: Dialect },
  excluded: ReadonlyMap<number, unknown>,
): Plan => {
  const rows = excluded.size === 0 ? allRows(file) : allRows(file).filter((row) => !excluded.has(row))
  const previous = keys.previous && excluded.size > 0 ? withoutRows(keys.previous, excluded) : keys.previous
  const needsDistinctKeys = target.onConflict === "update" || target.tables.length > 1 || !dialect.keepsOrder
  const planning = { file, target, rows, previous, needsDistinctKeys }
  const plain = (passes: Array<Pass>): Plan => ({ passes, reliesOn: new Set() })
  if (rows.length === 0) return plain([])

  if (target.order !== "free" || !keys.isExact) {
    const runs = inRuns(planning, false)
    return plain(runs.length > 1 + rows.length / 50 ? inRuns(planning, true) : runs)
  }
  const layouts = layoutsOf(file, target, false)
  const isUniform = layouts.every((layout) => layout === layouts[0])
  if (previous) {
    return isUniform && !needsDistinctKeys ? plain(inRuns(planning, false)) : planRepeats(planning, layouts, previous)
  }
  if (!isUniform) return plain(inWaves(planning, layouts))
  return plain([{ rows, layout: layouts[0]!, isOrdered: false, repeatsKeys: false, onlyChecks: false }])
}
