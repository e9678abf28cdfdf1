import type { Vector } from "@pgbarge/core"
import type { DecodedLeaf } from "./fields.ts"
import type { Entries, LeafReader } from "./pages/leaf-reader.ts"
import { holdsUtf8 } from "./pages/page-values.ts"
import type { Decoding } from "./types/decoding.ts"

export interface FieldVector extends Vector {
  /** Whether no value is `Unfit` and none is nested. */
  readonly isPlain: boolean
}

/** Reads one field of a row group. */
export interface FieldReader {
  /** How many rows `take` can give now, where `wanted` would do. It is 0 only at the end. */
  ready(wanted: number): Promise<number>
  take(count: number): FieldVector
}

const storedOf = ({ stored: type, narrow }: Decoding, { bytes, spans }: Entries): Vector["stored"] => {
  if (!type || !narrow) return type && { type, bytes, spans }
  const halves = new Int32Array(spans.length)
  const places = new Int32Array(spans.length)
  for (let at = 0; at < spans.length; at += 2) {
    const value = spans[at]! < 0 ? 0 : narrow(bytes, spans[at]!, spans[at + 1]!)
    if (Number.isNaN(value)) return undefined
    halves[at] = value | 0
    halves[at + 1] = Math.floor(value / 2 ** 32)
    places[at] = spans[at]! < 0 ? -1 : at * 4
    places[at + 1] = at * 4 + 8
  }
  return { type, bytes: new Uint8Array(halves.buffer), spans: places }
}

/** For a field that is one value. Its vectors point into the page, and make a value only when asked. */
export const flatReader = ({ decoding }: DecodedLeaf, leaf: LeafReader): FieldReader => ({
  ready: () => leaf.ready(),
  take: (count) => {
    const entries = leaf.take(count)
    const { values, bytes, spans } = entries
    const { read } = decoding
    const isPlain = decoding.stored?.name === "text" ? holdsUtf8(values) : !decoding.mayBeUnfit
    return {
      isPlain,
      stored: isPlain ? storedOf(decoding, entries) : undefined,
      value: (record) => (spans[record * 2]! < 0 ? null : read(bytes, spans[record * 2]!, spans[record * 2 + 1]!)),
    }
  },
})
