import type { ObjectBatch, Unreadable } from "@pgbarge/core"
import { deleteMark } from "@pgbarge/core/internal"
import { shown } from "../format-error.ts"
import type { ObjectBlock, Row } from "../json/json-blocks.ts"
import { reserved, reservedNames } from "../rejects/reserved.ts"
import { type ColumnReader, unsettled } from "../values/column-reader.ts"
import type { Conventions } from "../values/conventions.ts"
import { Refusal } from "../values/refusal.ts"
import { type Strings, serverText } from "../values/walk.ts"
import type { Matcher } from "./matcher.ts"
import { type RefusedField, refusedRecord } from "./refused-record.ts"

/** Sets a key, even one named __proto__. */
export const put = (row: Row, key: string, value: unknown): void => {
  if (key !== "__proto__") row[key] = value
  else Object.defineProperty(row, key, { value, enumerable: true, writable: true, configurable: true })
}

const withRefusals = (
  raw: string,
  refused: RefusedField[],
  row: Row,
  readers: ReadonlyArray<ColumnReader>,
): Unreadable => {
  const others = readers.flatMap((reader) => {
    const column = reader.column.name
    const text = serverText(row[column], reader.type)
    if (text !== undefined) return [[column, text] as const]
    refused.push({ column, refusal: new Refusal("the value has no text form"), text: null })
    return []
  })
  return refusedRecord(raw, refused, others)
}

/** Renames each row's keys to their columns, and reads what a column's type has a say in. */
export async function* objectBatches(
  source: string,
  blocks: AsyncIterable<ObjectBlock>,
  strings: Strings,
  matcher: Matcher,
  conventions: Conventions,
): AsyncGenerator<ObjectBatch> {
  const readers = new Map<string, ColumnReader | undefined>()
  const readerOf = (key: string, line: number): ColumnReader | undefined => {
    const known = readers.get(key)
    if (known !== undefined || readers.has(key)) return known
    const column = matcher.resolve(key, line)
    // A file whose every row has new keys must not fill the memory.
    if (readers.size > 10_000) readers.clear()
    readers.set(key, column && conventions.readerOf(column))
    return readers.get(key)
  }

  for await (const block of blocks) {
    const { lines } = block
    const unreadable = new Map(block.unreadable)
    const rows: Row[] = []
    for (const [record, given] of block.rows.entries()) {
      const row: Row = {}
      let refused: RefusedField[] | undefined
      // A file of rejects holds each value's text form.
      const isReject = Object.hasOwn(given, reserved.reason)
      const kind = isReject && strings === "json" ? "text" : strings
      for (const key of Object.keys(given)) {
        const reader = isReject && reservedNames.has(key) ? undefined : readerOf(key, lines[record]!)
        if (reader === undefined) continue
        const { name } = reader.column
        let value = reader.readValue(given[key], kind)
        while (value === unsettled) {
          await conventions.settle(reader, lines[record]!)
          value = reader.readValue(given[key], kind)
        }
        if (isReject) value = reader.rereadPoint(given[key], value)
        if (value !== null) value = reader.guard?.(given[key]) ?? value
        if (Object.hasOwn(row, name))
          value = new Refusal(`the row has two keys for one column; the second is ${shown(key)}`)
        if (value instanceof Refusal) {
          refused = [
            ...(refused ?? []),
            { column: name, refusal: value, text: serverText(given[key], reader.type) ?? null },
          ]
        } else put(row, name, value)
      }
      if (refused && !unreadable.has(record)) {
        const own = Object.keys(row).map((name) => conventions.readerNamed(name))
        unreadable.set(record, withRefusals(block.raw(record), refused, row, own))
      }
      if (
        isReject &&
        typeof given[reserved.raw] === "string" &&
        Object.keys(row).length === 0 &&
        !unreadable.has(record)
      ) {
        const reason = `the row hasn't been mended: move its values from ${reserved.raw} into their columns`
        unreadable.set(record, { reason, raw: given[reserved.raw] as string })
      }
      if (isReject && given[deleteMark] !== undefined) {
        const mark = JSON.stringify(given[deleteMark])
        const fault = unreadable.get(record)
        if (fault) unreadable.set(record, { ...fault, readable: { ...fault.readable, [deleteMark]: mark } })
        row[deleteMark] = mark
      }
      rows.push(row)
    }
    yield { kind: "objects", source, lines, rows, ...(unreadable.size > 0 && { unreadable }) }
  }
}
