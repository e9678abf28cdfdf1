import { binary } from "../encode/fields.ts"
import { exactnessOf } from "../file/exact-keys.ts"
import type { FrozenFile } from "../file/frozen-file.ts"
import { deleteByOf, fieldAt, shapeOf } from "../file/frozen-file.ts"
import { coversKey } from "../file/key-index.ts"
import type { Planning } from "./pass.ts"

/** The row's values in those columns as bytes, unless the index could call other bytes equal to them. */
const exactBytes = (file: FrozenFile, row: number, columns: ReadonlyArray<number>): string | undefined => {
  let bytes = ""
  for (const column of columns) {
    if (shapeOf(file, row)[column] !== binary) return undefined
    const at = fieldAt(file, row, column)
    const end = at + 4 + file.view.getInt32(at)
    if (end < at + 4 || !exactnessOf(file.fields[column]!, false).whenBinary(file.bytes, at + 4, end)) return undefined
    bytes += file.bytes.toString("latin1", at, end)
  }
  return bytes
}

/**
 * Waves for a file with deletes by something other than the key. Such a delete goes after the rows that it might remove,
 * and before all later ones. Where it names part of the key, it can share a wave with those before it.
 */
export const wavesAroundGroups = ({ file, target: { key }, rows, previous }: Planning): Int32Array => {
  const waveOf = new Int32Array(file.count)
  let [groupsWave, lastWave] = [0, 0]
  /** The rows after the newest wave of such deletes, and what they have in the columns that each kind of delete names. */
  let since: Array<number> = []
  let seen = new Map<ReadonlyArray<number>, { count: number; values: Set<string | undefined> }>()

  const mayRemoveOne = (row: number, by: ReadonlyArray<number>): boolean => {
    const columns = by.filter((column) => key.includes(column))
    const known = seen.get(by) ?? seen.set(by, { count: 0, values: new Set() }).get(by)!
    while (known.count < since.length) known.values.add(exactBytes(file, since[known.count++]!, columns))
    const own = exactBytes(file, row, columns)
    return since.length > 0 && (own === undefined || known.values.has(own) || known.values.has(undefined))
  }

  for (const row of rows) {
    const by = deleteByOf(file, row)
    if (by && !coversKey(by, key)) {
      if (mayRemoveOne(row, by)) [groupsWave, since, seen] = [lastWave + 1, [], new Map()]
      waveOf[row] = groupsWave
    } else {
      const earlier = previous?.[row] ?? -1
      waveOf[row] = Math.max(groupsWave, earlier < 0 ? 0 : waveOf[earlier]!) + 1
      since.push(row)
    }
    lastWave = Math.max(lastWave, waveOf[row]!)
  }
  return waveOf
}
