import type { Matcher } from "../columns/matcher.ts"
import type { CsvBlock } from "../csv/records.ts"
import { valueAt } from "../csv/text-batches.ts"
import { Pass, windowBytes } from "../input/pass.ts"
import type { ObjectBlock } from "../json/json-blocks.ts"
import { openSource, type Source } from "../open-source.ts"
import type { ReadOptions } from "../options.ts"
import type { LookAhead } from "./conventions.ts"

type Block = CsvBlock | ObjectBlock

const windowLines = 100_000

/** Gives the blocks of `source` to read, and a way to look ahead of them. */
export const withLookAhead = (pass: Pass, source: Source, options: ReadOptions, matcher: Matcher) => {
  const names = source.kind === "csv" ? source.dialect.names : []
  const columnOf = new Map<string, string | undefined>()
  const nameOf = (key: string): string | undefined => {
    if (!columnOf.has(key) && columnOf.size < 10_000) columnOf.set(key, matcher.find(key)?.name)
    return columnOf.get(key)
  }

  function* valuesOf(block: Block, columns: ReadonlySet<string>, lastLine: number): Generator<[string, unknown]> {
    const fields = [...names.keys()].filter((field) => names[field] !== undefined && columns.has(nameOf(names[field])!))
    for (let record = 0; record < block.lines.length && block.lines[record]! <= lastLine; record++) {
      if ("rows" in block) {
        for (const [key, value] of Object.entries(block.rows[record]!)) {
          if (value !== null && columns.has(nameOf(key)!)) yield [nameOf(key)!, value]
        }
        continue
      }
      for (const field of fields) {
        const text = valueAt(block, record * names.length + field, options.nulls)
        if (text !== null) yield [nameOf(names[field]!)!, text]
      }
    }
  }

  let current: Block | undefined
  async function* blocks<Kind extends Block>(tape: AsyncIterable<Kind>): AsyncGenerator<Kind> {
    for await (const block of tape) {
      current = block
      yield block
    }
  }

  const inWindow: LookAhead = async function* (columns, line) {
    const lastLine = line + windowLines
    yield valuesOf(current!, columns, lastLine)
    let left = windowBytes * 2
    for await (const block of source.blocks.ahead()) {
      yield valuesOf(block, columns, lastLine)
      left -= "rows" in block ? block.size : block.bytes.length
      if (left < 0 || block.lines[block.lines.length - 1]! >= lastLine) return
    }
  }

  const inFile: LookAhead = async function* (columns) {
    const again = new Pass(pass.input)
    try {
      for await (const block of (await openSource(again, options, matcher)).blocks) {
        yield valuesOf(block, columns, Number.POSITIVE_INFINITY)
      }
    } finally {
      await again.close()
    }
  }

  return { blocks, lookAhead: pass.input.once ? inWindow : inFile }
}
