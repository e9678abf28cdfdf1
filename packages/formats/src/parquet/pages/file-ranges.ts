import type { ReadRange } from "./chunk-bytes.ts"

const mostAtOnce = 16

/** A table may have a thousand columns, and each reads ahead. */
export const fewAtOnce = (read: ReadRange): ReadRange => {
  const lanes: Array<Promise<unknown>> = Array.from({ length: mostAtOnce }, () => Promise.resolve())
  let turn = 0
  return (start, end) => {
    const lane = turn++ % mostAtOnce
    const bytes = lanes[lane]!.then(() => read(start, end))
    lanes[lane] = bytes.then(
      () => {},
      () => {},
    )
    return bytes
  }
}

const smallGroup = 8 * 1024 * 1024

/** A small row group is fetched whole, and not in a request for each column. */
export const together = (read: ReadRange, extents: ReadonlyArray<readonly [number, number]>): ReadRange => {
  const first = extents.reduce((least, [start]) => Math.min(least, start), Number.POSITIVE_INFINITY)
  const last = extents.reduce((most, [, end]) => Math.max(most, end), 0)
  if (last - first > smallGroup) return read
  let whole: Promise<Buffer> | undefined
  return async (start, end) => {
    whole ??= read(first, last)
    return (await whole).subarray(start - first, end - first)
  }
}
