import type { AnyBatch, SourceBatch } from "@pgbarge/core"
import { checkOptions } from "./check-options.ts"
import { Matcher } from "./columns/matcher.ts"
import { objectBatches, put } from "./columns/object-batches.ts"
import { textBatches } from "./csv/text-batches.ts"
import { FormatError } from "./format-error.ts"
import { reusingChunks } from "./input/chunk-pool.ts"
import { withFolderValues } from "./input/folder-values.ts"
import type { Input } from "./input/input.ts"
import { Pass } from "./input/pass.ts"
import { Tape } from "./input/tape.ts"
import { compactBatches } from "./json/compact-batches.ts"
import type { ObjectBlock, Row } from "./json/json-blocks.ts"
import { openSource, type Source } from "./open-source.ts"
import type { ReadOptions } from "./options.ts"
import { columnBatches } from "./parquet/column-batches.ts"
import type { Reader } from "./reader.ts"
import { Conventions, cleanUpsOf } from "./values/conventions.ts"
import { withLookAhead } from "./values/look-ahead.ts"

const headerHint = " If the header wasn't found, see --delimiter and --header-line. If there is none, see --fields."

const batchesOf = (pass: Pass, source: Source, options: ReadOptions, matcher: Matcher): AsyncIterable<SourceBatch> => {
  const { name } = pass.input
  const { blocks, lookAhead } = withLookAhead(pass, source, options, matcher)
  const delimiter = source.dialect && String.fromCharCode(source.dialect.delimiter)
  const conventions = new Conventions(pass, options, lookAhead, delimiter)
  if (source.kind === "csv") {
    const columns = matcher.resolveAll(source.dialect.names, headerHint)
    return textBatches(name, blocks(source.blocks), columns, conventions, options.nulls)
  }
  if (options.compact && source.strings === "json" && source.format !== "parquet") {
    return compactBatches(name, blocks(source.blocks), matcher, conventions)
  }
  if (source.schema) matcher.resolveAll(source.schema.map((field) => field.name))
  const read = (given: AsyncIterable<ObjectBlock>) => objectBatches(name, given, source.strings, matcher, conventions)
  if (!options.compact || !source.vectors) return read(blocks(source.blocks))
  // `Reader` goes on promising the kinds that it gives without `compact`.
  return columnBatches(
    name,
    blocks(source.vectors),
    conventions,
    read,
  ) as AsyncIterable<AnyBatch> as AsyncIterable<SourceBatch>
}

const rowAt = (batch: AnyBatch, record: number): Row => {
  const fault = batch.unreadable?.get(record)
  if (fault) throw new FormatError("Unreadable", `${batch.source} line ${batch.lines[record]}: ${fault.reason}.`)
  if (batch.kind === "objects") return batch.rows[record] as Row
  if (batch.kind === "columns") {
    return Object.fromEntries(batch.fields.map((name, field) => [name, batch.vectors[field]!.value(record)]))
  }
  const bytes = Buffer.from(batch.bytes.buffer, batch.bytes.byteOffset, batch.bytes.length)
  const row: Row = {}
  for (const [field, name] of batch.fields.entries()) {
    const at = (record * batch.fields.length + field) * 2
    if (batch.spans[at] === -2) continue
    put(row, name, batch.spans[at]! < 0 ? null : bytes.toString("utf8", batch.spans[at], batch.spans[at + 1]))
  }
  return row
}

/** Detects how the input is written and checks its header. Fails with a `FormatError`. */
export const openReader = async (input: Input, given: ReadOptions = {}): Promise<Reader> => {
  const options = checkOptions(given)
  const matcher = new Matcher(input.name, options, Object.keys(input.partition ?? {}))
  const pass = new Pass(input)
  const close = (): Promise<void> => pass.close()
  try {
    const source = await openSource(pass, options, matcher)
    const own = batchesOf(pass, source, options, matcher)
    const fields = source.kind === "csv" ? source.dialect.names : (source.schema?.map(({ name }) => name) ?? [])
    const tape = new Tape(input.partition ? withFolderValues(pass, own, fields, options, matcher) : own)
    // Reading the first batch now brings its faults and findings to light before anything is loaded.
    if ((await tape.ahead().next()).done) tape.rethrow()
    pass.onDetect = options.onDetect

    async function* batches(): AsyncGenerator<SourceBatch> {
      try {
        yield* options.compact ? reusingChunks(tape) : tape
      } finally {
        await close()
      }
    }
    return {
      format: source.format,
      detected: pass.detected,
      get bytesRead() {
        return pass.bytesRead
      },
      get blankRows() {
        return pass.blankRows
      },
      get cleanUps() {
        return cleanUpsOf(pass)
      },
      batches,
      async *rows() {
        for await (const batch of batches()) {
          for (let record = 0; record < batch.lines.length; record++) {
            const row = rowAt(batch, record)
            yield batch.constants ? { ...batch.constants, ...row } : row
          }
        }
      },
      close,
      [Symbol.asyncDispose]: close,
    }
  } catch (cause) {
    await close()
    throw cause
  }
}
