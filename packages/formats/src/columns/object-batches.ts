import { JsonText, type ObjectBatch } from "@pgbarge/core"
import { shown } from "../format-error.ts"
import type { ObjectBlock, Row } from "../json/json-blocks.ts"
import { reserved, reservedNames } from "../rejects/reserved.ts"
import { type ColumnReader, Refusal, unsettled } from "../values/column-reader.ts"
import type { Conventions } from "../values/conventions.ts"
import type { Matcher } from "./matcher.ts"

/** What a string is: a JSON string, a typed file's text, or a CSV field that may be written in any way. */
export type Strings = "json" | "text" | "csv"

/** Sets a key, even one named __proto__. */
export const put = (row: Row, key: string, value: unknown): void => {
  if (key !== "__proto__") row[key] = value
  else Object.defineProperty(row, key, { value, enumerable: true, writable: true, configurable: true })
}

const asJson = (value: unknown): unknown => (typeof value === "string" ? new JsonText(JSON.stringify(value)) : value)

const convert = (reader: ColumnReader, value: unknown, strings: Strings): unknown => {
  const { family, column } = reader
  if (typeof value === "string") {
    if (family === "json" && strings === "json") return asJson(value)
    return strings === "csv" || (family === "date" && !/^(\d{4}-|\s*$)/.test(value)) ? reader.read(value) : value
  }
  if (family === "integer" && value instanceof JsonText) {
    // 12.0 and 1e3 are whole, though an integer column refuses them as written.
    const [, digits, exponent = 0] = /^(-?\d{1,40})(?:\.0+)?(?:[eE]\+?(\d\d?))?$/.exec(value.text) ?? []
    if (digits === undefined) return value
    const whole = BigInt(digits) * 10n ** BigInt(exponent)
    return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole
  }
  const isJsonArray = column.type === "_json" || column.type === "_jsonb"
  return isJsonArray && strings === "json" && Array.isArray(value) ? value.map(asJson) : value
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
      const refuse = (reason: string, column: string): void => {
        if (!unreadable.has(record)) unreadable.set(record, { reason, column, raw: block.raw(record) })
      }
      // A file of rejects holds each value's text form.
      const isReject = Object.hasOwn(given, reserved.reason)
      const kind = isReject && strings === "json" ? "text" : strings
      for (const key of Object.keys(given)) {
        const reader = isReject && reservedNames.has(key) ? undefined : readerOf(key, lines[record]!)
        if (reader === undefined) continue
        const { name } = reader.column
        let value = convert(reader, given[key], kind)
        if (value === unsettled) {
          await conventions.settle(reader, given[key] as string, lines[record]!)
          value = convert(reader, given[key], kind)
        }
        if (value !== null) value = reader.guard?.(given[key]) ?? value
        if (value instanceof Refusal) refuse(value.reason, name)
        else if (Object.hasOwn(row, name))
          refuse(`the row has two keys for one column; the second is ${shown(key)}`, name)
        else put(row, name, value)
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
      rows.push(row)
    }
    yield { kind: "objects", source, lines, rows, ...(unreadable.size > 0 && { unreadable }) }
  }
}
