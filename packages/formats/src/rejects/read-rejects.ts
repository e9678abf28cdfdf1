import { deleteMark } from "@pgbarge/core/internal"
import { put } from "../columns/object-batches.ts"
import { type CsvBlock, rawAt } from "../csv/records.ts"
import { valueAt } from "../csv/text-batches.ts"
import type { ObjectBlock, Row } from "../json/json-blocks.ts"
import { reserved, unguardFormula } from "./reserved.ts"

const noteOf = (row: Row): { readonly missing: unknown[]; readonly deleteBy?: unknown[] } | undefined => {
  try {
    const note = JSON.parse((row[reserved.missing] as string | null) ?? "[]")
    if (Array.isArray(note)) return { missing: note }
    return Array.isArray(note.deleteBy) ? { missing: [], deleteBy: note.deleteBy } : undefined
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
      const note = noteOf(row)
      if (note?.deleteBy) row[deleteMark] = note.deleteBy
      if (note === undefined) {
        unreadable.set(record, {
          reason: `${reserved.missing} isn't a JSON list of columns`,
          raw: rawAt(block, record),
        })
      }
      for (const name of note?.missing ?? []) if (row[String(name)] === null) delete row[String(name)]
      return unreadable.has(record) ? {} : row
    })
    yield { rows, lines: block.lines, unreadable, size: block.bytes.length, raw: (record) => rawAt(block, record) }
  }
}
