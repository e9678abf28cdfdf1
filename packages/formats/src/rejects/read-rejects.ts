import { put } from "../columns/object-batches.ts"
import { type CsvBlock, rawAt } from "../csv/records.ts"
import { valueAt } from "../csv/text-batches.ts"
import type { ObjectBlock, Row } from "../json/json-blocks.ts"
import { reserved, unguardFormula } from "./reserved.ts"

const missingOf = (row: Row): unknown[] | undefined => {
  try {
    const names: unknown = JSON.parse((row[reserved.missing] as string | null) ?? "[]")
    return Array.isArray(names) ? names : undefined
  } catch {
    return undefined
  }
}

/** A CSV file of rejects as objects, since its rows may lack keys. A key that has been filled in is there. */
export async function* rejectBlocks(
  blocks: AsyncIterable<CsvBlock>,
  names: ReadonlyArray<string | undefined>,
  nulls: ReadonlyArray<string> | undefined,
): AsyncGenerator<ObjectBlock> {
  for await (const block of blocks) {
    const unreadable = new Map(block.unreadable)
    const rows = Array.from(block.lines, (_, record) => {
      const row: Row = {}
      for (const [field, name] of names.entries()) {
        const text = valueAt(block, record * names.length + field, nulls)
        if (name !== undefined) put(row, unguardFormula(name), text && unguardFormula(text))
      }
      const missing = missingOf(row)
      if (missing === undefined) {
        unreadable.set(record, {
          reason: `${reserved.missing} isn't a JSON list of columns`,
          raw: rawAt(block, record),
        })
      }
      for (const name of missing ?? []) if (row[String(name)] === null) delete row[String(name)]
      return unreadable.has(record) ? {} : row
    })
    yield { rows, lines: block.lines, unreadable, size: block.bytes.length, raw: (record) => rawAt(block, record) }
  }
}
