import { createHash } from "node:crypto"
import { LoadError, type SourceBatch } from "@pgbarge/core"
import { literal } from "@pgbarge/core/internal"
import { openReader, type ReadOptions } from "@pgbarge/formats"
import { partsOf } from "../inputs/find-inputs.ts"
import { count } from "../output/figures.ts"
import { tell } from "../output/terminal.ts"
import type { Feed } from "./feed.ts"
import type { FedFile } from "./records.ts"
import type { Content } from "./source.ts"

// A large file may stop a feed after its first batches have committed. Mended, it has other bytes, so it is its rows
// that must show where to go on. They are summed up only when a file fails, which costs a good file nothing.

const recordText = (batch: SourceBatch, record: number): string => {
  if (batch.unreadable?.has(record)) return ""
  if (batch.kind === "objects") {
    return JSON.stringify(batch.rows[record], (_, value) => (typeof value === "bigint" ? `${value}` : value))
  }
  const bytes = Buffer.from(batch.bytes.buffer, batch.bytes.byteOffset, batch.bytes.length)
  const values = batch.fields.map((name, field) => {
    const at = (record * batch.fields.length + field) * 2
    return [name, batch.spans[at]! < 0 ? undefined : bytes.toString("utf8", batch.spans[at], batch.spans[at + 1])]
  })
  return JSON.stringify(Object.fromEntries(values))
}

/** Of the first `rows` records, but for those left out. Nothing if the file has fewer. */
const sumOfRows = async (
  { flags }: Feed,
  { input }: Content,
  options: ReadOptions,
  rows: number,
  leftOut: ReadonlySet<number>,
): Promise<string | undefined> => {
  const hash = createHash("sha256")
  let index = 0
  if (rows === 0) return hash.digest("hex")
  for (const part of (await partsOf(input, flags)).parts) {
    for await (const batch of (await openReader(part, { ...options, compact: false })).batches()) {
      for (let record = 0; record < batch.lines.length; record++) {
        if (!leftOut.has(index)) hash.update(`${recordText(batch, record)}\n`)
        if (++index === rows) return hash.digest("hex")
      }
    }
  }
  return undefined
}

/** Which of the file's committed records were rejected, counted from 0. */
const rejectedIn = async ({ records }: Feed, { endPosition, read }: FedFile): Promise<Set<number>> => {
  const rows = await records.query(`SELECT row_position FROM ${records.tables.reject}
    WHERE ${records.isOurs} AND row_position > ${endPosition - read} AND row_position <= ${endPosition}`)
  return new Set(rows.map((row) => Number(row.row_position) - (endPosition - read) - 1))
}

/** Notes what a file that has failed part way had loaded. `content` must be what those rows were read from. */
export const proveRows = async (feed: Feed, fed: FedFile, content: Content, options: ReadOptions): Promise<void> => {
  const { records } = feed
  const proof = await sumOfRows(feed, content, options, fed.read, await rejectedIn(feed, fed))
  await records.query(`UPDATE ${records.tables.feedFile} SET rows_proof = ${literal(proof)}
    WHERE ${records.isOurs} AND name = ${literal(fed.name)} AND rows_read = ${fed.read}`)
}

/** How many records of a mended file have committed. Those that were rejected may have been mended, or all removed. */
export const committedOf = async (
  feed: Feed,
  fed: FedFile,
  content: Content,
  options: ReadOptions,
): Promise<number> => {
  const path = feed.source.pathOf(fed.name)
  const rejected = await rejectedIn(feed, fed)
  const matches = async (rows: number, leftOut: ReadonlySet<number>): Promise<boolean> =>
    fed.rowsProof !== undefined && (await sumOfRows(feed, content, options, rows, leftOut)) === fed.rowsProof
  if (await matches(fed.read, rejected)) {
    if (rejected.size > 0) {
      tell(`${path}: ${count(rejected.size, "row")} that it had rejected by then won't be read again (see --rejects).`)
    }
    return fed.read
  }
  if (rejected.size > 0 && (await matches(fed.read - rejected.size, new Set()))) return fed.read - rejected.size
  const why = fed.rowsProof === undefined ? "it has changed since" : "it no longer starts with them"
  throw new LoadError({
    reason: "Input",
    message:
      `The first ${count(fed.read, "row")} of ${path} had committed, and ${why}.\n` +
      "Put it back as it was, or put its other rows in a file of another name. Renamed, all its rows would be loaded.",
  })
}
