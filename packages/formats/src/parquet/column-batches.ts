import type { ColumnBatch, ObjectBatch, Unreadable, Vector } from "@pgbarge/core"
import type { ObjectBlock, Row } from "../json/json-blocks.ts"

/** A block of a file that is stored by column. */
export interface VectorBlock extends ObjectBlock {
  /** By column: the fields that are of its own type. */
  readonly direct: ReadonlyArray<readonly [column: string, Vector]>
  /** The columns of the remaining fields. */
  readonly others: ReadonlyArray<string>
  othersAsObjects(): ObjectBlock
  /** What is sure of a record, whatever is wrong with the rest of it. */
  readable(record: number): NonNullable<Unreadable["readable"]>
}

async function* only<Item>(item: Item): AsyncGenerator<Item> {
  yield item
}

/** Hands on the direct vectors as they are. The other fields go through `read`, as the rows of any file do. */
export async function* columnBatches(
  source: string,
  blocks: AsyncIterable<VectorBlock>,
  read: (blocks: AsyncIterable<ObjectBlock>) => AsyncIterable<ObjectBatch>,
): AsyncGenerator<ColumnBatch> {
  for await (const block of blocks) {
    const { lines, direct, others } = block
    const rows: Row[] = []
    const unreadable = new Map<number, Unreadable>()
    for await (const batch of others.length > 0 ? read(only(block.othersAsObjects())) : []) {
      for (const [at, fault] of batch.unreadable ?? []) {
        const record = rows.length + at
        unreadable.set(record, { ...fault, readable: { ...fault.readable, ...block.readable(record) } })
      }
      rows.push(...(batch.rows as Row[]))
    }
    yield {
      kind: "columns",
      source,
      lines,
      fields: [...direct.map(([column]) => column), ...others],
      vectors: [
        ...direct.map(([, vector]) => vector),
        ...others.map((column): Vector => ({ value: (record) => rows[record]![column] })),
      ],
      ...(unreadable.size > 0 && { unreadable }),
    }
  }
}
