import { absent, binary } from "../encode/fields.ts"
import { deleteByOf, fieldAt, shapeOf } from "../file/frozen-file.ts"
import type { Planning } from "./pass.ts"

/** Whether the client can see that `row` has no greater version than `later`. */
const versionOrder = ({ file, target }: Planning): ((row: number, later: number) => boolean) => {
  const { version } = target
  if (version === undefined) return () => true
  const upsertShapes = file.shapes.filter((_, index) => !file.deleteBy[index])
  const { codecName, column } = file.fields[version]!
  // Among rows of several shapes, one that is only checked could get in first and make an earlier one stale.
  const isComparable =
    upsertShapes.length === 1 &&
    upsertShapes[0]![version] === binary &&
    /^(int[248]|date|timestamp(tz)?)$/.test(codecName!)
  if (!isComparable || column.modifier !== -1) return () => false
  const versionOf = (row: number): number | bigint => {
    const at = fieldAt(file, row, version)
    const size = file.view.getInt32(at)
    return size === 8 ? file.view.getBigInt64(at + 4) : file.bytes.readIntBE(at + 4, size)
  }
  return (row, later) => versionOf(row) <= versionOf(later)
}

/** Rows of which every column is given again by a later row with the same key, whose versions never go back. */
export const supersededRows = (planning: Planning, previous: Int32Array): Uint8Array => {
  const { file, rows } = planning
  const isInOrder = versionOrder(planning)
  const superseded = new Uint8Array(file.count)
  const visited = new Uint8Array(file.count)
  const given = new Uint8Array(file.fields.length)
  for (let index = rows.length - 1; index >= 0; index--) {
    const last = rows[index]!
    if (visited[last]) continue
    let isSteady = true
    for (let row = last, later = -1; row >= 0; later = row, row = previous[row]!) {
      visited[row] = 1
      isSteady &&= !deleteByOf(file, row) && (later < 0 || isInOrder(row, later))
    }
    given.fill(0)
    for (let row = last; isSteady && row >= 0; row = previous[row]!) {
      superseded[row] = row === last ? 0 : 1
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
