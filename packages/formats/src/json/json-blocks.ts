import { isUtf8 } from "node:buffer"
import { JsonText, limits, type ObjectBatch, type Unreadable } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import { invalidUtf8 } from "../input/decode.ts"
import type { Pass } from "../input/pass.ts"
import { parseExact } from "./parse-exact.ts"
import type { Piece, Splitter } from "./split.ts"

export type Row = Record<string, unknown>

/** Objects with the file's own keys. */
export interface ObjectBlock extends Pick<ObjectBatch, "lines"> {
  readonly rows: ReadonlyArray<Row>
  readonly unreadable: ReadonlyMap<number, Unreadable>
  /** Roughly what the block takes up. */
  readonly size: number
  raw(record: number): string
}

export const blockRecords = 2000

/** The row, or what is wrong with it. */
const parse = (piece: Piece, text: string): Row | string => {
  if (piece.isTooLong) return `is longer than ${limits.rowBytes / 2 ** 20} MiB`
  if (text.includes("\ufffd") && !isUtf8(piece.bytes)) return invalidUtf8
  try {
    const value = parseExact(text)
    const isRow = typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof JsonText)
    return isRow ? (value as Row) : "isn't a JSON object"
  } catch (cause) {
    return cause instanceof RangeError
      ? cause.message
      : `isn't valid JSON: ${messageOf(cause).replace(/\p{Cc}+/gu, " ")}`
  }
}

function* blocksOf(pass: Pass, pieces: ReadonlyArray<Piece>, exact: boolean | undefined): Generator<ObjectBlock> {
  for (let from = 0; from < pieces.length; from += blockRecords) {
    const rows: Row[] = []
    const lines: number[] = []
    const texts: string[] = []
    const unreadable = new Map<number, Unreadable>()
    let size = 0
    for (const piece of pieces.slice(from, from + blockRecords)) {
      // Files that were joined may have a byte-order mark on any line, which trim takes too.
      const text = piece.bytes.toString().trim()
      if ((text === "" || text === "\x1a") && !piece.isTooLong && !exact) {
        pass.blankRows++
        continue
      }
      const row = parse(piece, text)
      if (typeof row === "string") unreadable.set(rows.length, { reason: `the row ${row}`, raw: text })
      rows.push(typeof row === "string" ? {} : row)
      lines.push(piece.line)
      texts.push(text)
      size += text.length
    }
    if (rows.length > 0) yield { rows, lines, unreadable, size, raw: (record) => texts[record]! }
  }
}

export async function* jsonBlocks(
  pass: Pass,
  text: AsyncIterable<Buffer>,
  splitter: Splitter,
  exact: boolean | undefined,
): AsyncGenerator<ObjectBlock> {
  for await (const chunk of text) yield* blocksOf(pass, splitter.add(chunk), exact)
  yield* blocksOf(pass, splitter.end(), exact)
}
