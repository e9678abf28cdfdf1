import type { ColumnBatch, ObjectBatch, Unreadable, Vector } from "@pgbarge/core"
import { plainTest } from "../csv/plain.ts"
import type { ObjectBlock, Row } from "../json/json-blocks.ts"
import type { TargetColumn } from "../options.ts"
import type { Conventions } from "../values/conventions.ts"

type Stored = NonNullable<Vector["stored"]>

export interface SplitBlock {
  /** The fields that no column's reader would change. */
  readonly direct: ReadonlyArray<readonly [column: string, Vector]>
  /** The columns of the remaining fields. */
  readonly others: ReadonlyArray<string>
  othersAsObjects(): ObjectBlock
  /** A record's direct fields as text. */
  readable(record: number): NonNullable<Unreadable["readable"]>
}

/** A block of a file that is stored by column. */
export interface VectorBlock extends ObjectBlock {
  /** `passes` is asked about text that goes into a column of another type. */
  split(passes: (column: TargetColumn, text: Stored) => boolean): SplitBlock
}

async function* only<Item>(item: Item): AsyncGenerator<Item> {
  yield item
}

/** Hands on the direct vectors as they are. The other fields go through `read`, as the rows of any file do. */
export async function* columnBatches(
  source: string,
  blocks: AsyncIterable<VectorBlock>,
  conventions: Conventions,
  read: (blocks: AsyncIterable<ObjectBlock>) => AsyncIterable<ObjectBatch>,
): AsyncGenerator<ColumnBatch> {
  const passes = (column: TargetColumn, { bytes, spans }: Stored): boolean => {
    const reader = conventions.readerOf(column)
    // A column's first value decides what becomes of a later one that it can't read, so the reader must see it.
    if (!reader.hasValues && reader.family !== "other" && reader.family !== "json") return false
    const isPlain = plainTest(reader)
    for (let at = 0; at < spans.length; at += 2)
      if (spans[at]! >= 0 && !isPlain(bytes, spans[at]!, spans[at + 1]!)) return false
    return true
  }
  for await (const block of blocks) {
    const { direct, others, othersAsObjects, readable } = block.split(passes)
    const rows: Row[] = []
    const unreadable = new Map<number, Unreadable>()
    for await (const batch of others.length > 0 ? read(only(othersAsObjects())) : []) {
      for (const [at, fault] of batch.unreadable ?? []) {
        const record = rows.length + at
        unreadable.set(record, { ...fault, readable: { ...fault.readable, ...readable(record) } })
      }
      rows.push(...(batch.rows as Row[]))
    }
    yield {
      kind: "columns",
      source,
      lines: block.lines,
      fields: [...direct.map(([column]) => column), ...others],
      vectors: [
        ...direct.map(([, vector]) => vector),
        ...others.map((column): Vector => ({ value: (record) => rows[record]![column] })),
      ],
      ...(unreadable.size > 0 && { unreadable }),
    }
  }
}
