import type { TextBatch } from "@pgbarge/core"
import { type RefusedField, refusedRecord } from "../columns/refused-record.ts"
import type { TargetColumn } from "../options.ts"
import { unsettled } from "../values/column-reader.ts"
import type { Conventions } from "../values/conventions.ts"
import { Refusal } from "../values/refusal.ts"
import { nextUnplain } from "./plain.ts"
import { type CsvBlock, rawAt } from "./records.ts"
import { Quoting, textAt } from "./scan.ts"

/** A field's text, or null for an empty field or a `--null` marker. */
export const valueAt = (block: CsvBlock, slot: number, nulls: ReadonlyArray<string> | undefined): string | null => {
  const text = textAt(block, slot)
  return text !== null && block.quoting[slot] === Quoting.none && nulls?.includes(text) ? null : text
}

const project = (spans: Int32Array, count: number, width: number, fields: ReadonlyArray<number>): Int32Array => {
  const kept = new Int32Array(count * fields.length * 2)
  for (let record = 0, to = 0; record < count; record++) {
    for (const field of fields) {
      kept[to++] = spans[(record * width + field) * 2]!
      kept[to++] = spans[(record * width + field) * 2 + 1]!
    }
  }
  return kept
}

/** Passes plain fields through as they stand. Others are rewritten after the block's bytes. */
export async function* textBatches(
  source: string,
  blocks: AsyncIterable<CsvBlock>,
  columns: ReadonlyArray<TargetColumn | undefined>,
  conventions: Conventions,
  nulls: ReadonlyArray<string> | undefined,
): AsyncGenerator<TextBatch> {
  const width = columns.length
  const used = [...columns.keys()].filter((field) => columns[field] !== undefined)
  const fields = used.map((field) => columns[field]!.name)
  const markerLengths = (nulls ?? []).reduce((bits, marker) => bits | (1 << Buffer.byteLength(marker)), 0)
  for await (const block of blocks) {
    const { lines } = block
    const unreadable = new Map(block.unreadable)
    const refused = new Map<number, RefusedField[]>()
    const rewritten: string[] = []
    let size = block.bytes.length
    // The block itself stays as it was read, for looking ahead.
    let spans = block.spans
    for (const field of used) {
      const reader = conventions.readerOf(columns[field]!)
      const next = (from: number): number => nextUnplain(block, width, field, from, reader, markerLengths)
      for (let record = next(0); record < lines.length; record = next(record + 1)) {
        const slot = record * width + field
        const text = valueAt(block, slot, nulls)
        if (text === null) reader.count("nulls")
        let value = text === null ? null : reader.read(text)
        while (value === unsettled) {
          await conventions.settle(reader, lines[record]!)
          value = reader.read(text!)
        }
        if (typeof value === "string") value = reader.guard?.(text) ?? value
        if (value instanceof Refusal) {
          refused.set(record, [...(refused.get(record) ?? []), { column: reader.column.name, refusal: value, text }])
          continue
        }
        if (value !== null && value === text && block.quoting[slot] !== Quoting.doubled) continue
        if (spans === block.spans) spans = spans.slice()
        spans[slot * 2] = value === null ? -1 : size
        if (value === null) continue
        rewritten.push(value)
        size += Buffer.byteLength(value)
        spans[slot * 2 + 1] = size
      }
    }
    const bytes = rewritten.length === 0 ? block.bytes : Buffer.concat([block.bytes, Buffer.from(rewritten.join(""))])
    for (const [record, own] of refused) {
      const others = used.flatMap((field, at) => {
        if (own.some(({ column }) => column === fields[at])) return []
        const [start, end] = spans.subarray((record * width + field) * 2)
        return [[fields[at]!, start! < 0 ? null : bytes.toString("utf8", start, end)] as const]
      })
      unreadable.set(record, refusedRecord(rawAt(block, record), own, others))
    }
    yield {
      kind: "text",
      source,
      lines,
      fields,
      bytes,
      spans: used.length === width ? spans : project(spans, lines.length, width, used),
      ...(unreadable.size > 0 && { unreadable }),
    }
  }
}
