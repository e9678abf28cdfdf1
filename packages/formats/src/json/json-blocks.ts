import { isUtf8 } from "node:buffer"
import { JsonText, limits, type ObjectBatch, type Unreadable } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import { invalidUtf8 } from "../input/decode.ts"
import type { Pass } from "../input/pass.ts"
import { parseExact } from "./parse-exact.ts"
import type { Pieces, Splitter } from "./split.ts"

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
const parse = (text: string): Row | string => {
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

/** Records as they stand in the file, which become objects only for those who ask. */
export class JsonBlock implements ObjectBlock {
  readonly pieces: Pieces
  #parsed: Pick<ObjectBlock, "rows" | "unreadable"> | undefined

  constructor(pieces: Pieces) {
    this.pieces = pieces
  }

  get lines(): ReadonlyArray<number> {
    return this.pieces.lines
  }

  get size(): number {
    return this.pieces.bounds.at(-1)! - this.pieces.bounds[0]!
  }

  get rows(): ObjectBlock["rows"] {
    return this.#parse().rows
  }

  get unreadable(): ObjectBlock["unreadable"] {
    return this.#parse().unreadable
  }

  raw(record: number): string {
    const { bytes, bounds } = this.pieces
    // Files that were joined may have a byte-order mark on any line, which trim takes too.
    return bytes.toString("utf8", bounds[record * 2], bounds[record * 2 + 1]).trim()
  }

  slice(from: number, to: number): JsonBlock {
    const { bounds, lines } = this.pieces
    return new JsonBlock({ ...this.pieces, bounds: bounds.slice(from * 2, to * 2), lines: lines.slice(from, to) })
  }

  #parse(): Pick<ObjectBlock, "rows" | "unreadable"> {
    if (this.#parsed) return this.#parsed
    const { bytes, bounds, lines, isTooLong } = this.pieces
    const unreadable = new Map<number, Unreadable>()
    const rows = lines.map((_, record) => {
      const raw = this.raw(record)
      const isInvalid = raw.includes("\ufffd") && !isUtf8(bytes.subarray(bounds[record * 2], bounds[record * 2 + 1]))
      const row = isTooLong ? `is longer than ${limits.rowBytes / 2 ** 20} MiB` : isInvalid ? invalidUtf8 : parse(raw)
      if (typeof row !== "string") return row
      unreadable.set(record, { reason: `the row ${row}`, raw })
      return {}
    })
    this.#parsed = { rows, unreadable }
    return this.#parsed
  }
}

const withoutBlanks = (block: JsonBlock): JsonBlock => {
  const { bytes, bounds, lines, isTooLong } = block.pieces
  const hasText = (record: number): boolean =>
    isTooLong || bytes[bounds[record * 2]!] === 123 || !["", "\x1a"].includes(block.raw(record))
  if (lines.every((_, record) => hasText(record))) return block
  const kept = [...lines.keys()].filter(hasText)
  return new JsonBlock({
    ...block.pieces,
    bounds: kept.flatMap((record) => bounds.slice(record * 2, record * 2 + 2)),
    lines: kept.map((record) => lines[record]!),
  })
}

function* blocksOf(pass: Pass, all: ReadonlyArray<Pieces>, exact: boolean | undefined): Generator<JsonBlock> {
  for (const pieces of all) {
    const block = exact ? new JsonBlock(pieces) : withoutBlanks(new JsonBlock(pieces))
    pass.blankRows += pieces.lines.length - block.lines.length
    if (block.lines.length > 0) yield block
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
