import type { ColumnMetaData } from "hyparquet"
import { blockRecords } from "../json/json-blocks.ts"
import type { Field } from "./fields.ts"
import { type FieldVector, flatReader } from "./flat-reader.ts"
import { nestedReader } from "./nested-reader.ts"
import { ChunkBytes, extentOf, type ReadRange } from "./pages/chunk-bytes.ts"
import { together } from "./pages/file-ranges.ts"
import { LeafReader } from "./pages/leaf-reader.ts"
import { PageBudget } from "./pages/page-budget.ts"

export interface ParquetFile {
  readonly size: number
  readonly read: ReadRange
}

export interface RowGroup {
  readonly rows: number
  /** For each leaf of the fields that are read, in order. */
  readonly chunks: ReadonlyArray<ColumnMetaData>
}

/** Shared among the columns, each of which reads ahead by its part. */
const readAheadBytes = 32 * 1024 * 1024
const blockValues = 100_000

/** Gives a vector for each field, for as many rows at a time as the open pages of all of them hold. */
export async function* vectorsOf(
  { rows, chunks }: RowGroup,
  fields: ReadonlyArray<Field>,
  file: ParquetFile,
): AsyncGenerator<[count: number, vectors: FieldVector[]]> {
  const extents = chunks.map((chunk) => extentOf(chunk, file.size))
  const read = together(file.read, extents)
  const window = Math.ceil(readAheadBytes / Math.max(chunks.length, 8))
  const budget = new PageBudget()
  let next = 0
  const readers = fields.map(({ leaves, shape }) => {
    const own = leaves.map(
      (leaf) => new LeafReader(leaf, chunks[next]!, new ChunkBytes(read, extents[next++]!, window), budget),
    )
    return shape ? nestedReader(shape, leaves, own) : flatReader(leaves[0]!, own[0]!)
  })
  for (let left = rows; left > 0; ) {
    let count = Math.min(left, blockRecords, Math.ceil(blockValues / chunks.length))
    for (const reader of readers) count = Math.min(count, await reader.ready(count))
    if (count === 0) throw new Error("a column is shorter than its row group")
    left -= count
    yield [count, readers.map((reader) => reader.take(count))]
  }
  for (const reader of readers)
    if ((await reader.ready(1)) > 0) throw new Error("a column is longer than its row group")
}
