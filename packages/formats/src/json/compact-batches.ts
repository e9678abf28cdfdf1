import type { ObjectBatch, SourceBatch } from "@pgbarge/core"
import type { Matcher } from "../columns/matcher.ts"
import { objectBatches } from "../columns/object-batches.ts"
import { FormatError } from "../format-error.ts"
import { reservedNames } from "../rejects/reserved.ts"
import type { ColumnReader } from "../values/column-reader.ts"
import type { Conventions } from "../values/conventions.ts"
import { JsonBlock, type ObjectBlock } from "./json-blocks.ts"
import { type ColumnOf, FlatScanner } from "./scan-flat.ts"
import { takerOf } from "./takers.ts"

/** Fewer plain records than this, between two that were left, aren't worth a batch. */
const shortestRun = 16

/** As `objectBatches`, but the records whose values all pass as they are written come as spans. */
export async function* compactBatches(
  source: string,
  blocks: AsyncIterable<ObjectBlock>,
  matcher: Matcher,
  conventions: Conventions,
): AsyncGenerator<SourceBatch> {
  const readers = new Map<string, ColumnReader>()
  const columnOf: ColumnOf = (key) => {
    if (reservedNames.has(key)) return undefined
    try {
      const column = matcher.resolve(key)
      if (column) readers.set(column.name, conventions.readerOf(column))
      return column?.name ?? null
    } catch (cause) {
      // It is thrown again with the line, if the record is a row.
      if (cause instanceof FormatError) return undefined
      throw cause
    }
  }
  const scanner = new FlatScanner(columnOf, (column) => takerOf(readers.get(column)!))
  const asObjects = (block: ObjectBlock): AsyncIterable<ObjectBatch> => {
    async function* one(): AsyncGenerator<ObjectBlock> {
      yield block
    }
    return objectBatches(source, one(), "json", matcher, conventions)
  }

  for await (const block of blocks) {
    if (!(block instanceof JsonBlock)) {
      yield* asObjects(block)
      continue
    }
    const { fields, bytes, spans, left } = scanner.scan(block.pieces)
    // A block is read whole before any of it is handed on, so that a fault in the first shows at opening.
    const batches: SourceBatch[] = []
    const addSpans = (from: number, to: number): void => {
      if (to === from) return
      const [lines, stride] = [block.lines.slice(from, to), fields.length * 2]
      batches.push({ kind: "text", source, lines, fields, bytes, spans: spans.subarray(from * stride, to * stride) })
    }
    let done = 0
    for (let index = 0; index < left.length; index++) {
      const from = left[index]!
      while (index + 1 < left.length && left[index + 1]! - left[index]! <= shortestRun) index++
      addSpans(done, from)
      done = left[index]! + 1
      for await (const batch of asObjects(block.slice(from, done))) batches.push(batch)
    }
    addSpans(done, block.lines.length)
    yield* batches
  }
}
