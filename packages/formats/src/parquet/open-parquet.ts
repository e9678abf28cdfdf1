import { messageOf } from "@pgbarge/core/internal"
import { parquetSchema } from "hyparquet"
import type { Matcher } from "../columns/matcher.ts"
import { FormatError, shown } from "../format-error.ts"
import type { Pass } from "../input/pass.ts"
import { inMemory, inPlace } from "../input/random-access.ts"
import { Tape } from "../input/tape.ts"
import type { ReadOptions } from "../options.ts"
import { Block, type MatchedField } from "./blocks.ts"
import type { VectorBlock } from "./column-batches.ts"
import { exactSchema } from "./exact-schema.ts"
import { fieldOf } from "./fields.ts"
import { readFooter, rowGroupsOf } from "./footer.ts"
import { bufferOf } from "./pages/decompress.ts"
import { fewAtOnce } from "./pages/file-ranges.ts"
import { checkPageSizes } from "./pages/page-budget.ts"
import { vectorsOf } from "./row-group.ts"
import { decodingFor } from "./types/decoding.ts"
import { meaningsOf } from "./types/writer-notes.ts"
import { Unsupported } from "./unsupported.ts"

export interface ParquetSource {
  readonly kind: "objects"
  readonly format: "parquet"
  readonly strings: "text"
  readonly schema: ReadonlyArray<{ readonly name: string; readonly type: string }>
  exactSchema(): Promise<ParquetSource["schema"]>
  readonly blocks: Tape<VectorBlock>
  readonly vectors: Tape<VectorBlock>
}

/** Reads a page of each column at a time. A record's line is its row's number. */
export const openParquet = async (
  pass: Pass,
  bytes: Tape<Buffer>,
  isPacked: boolean,
  options: ReadOptions,
  matcher: Matcher,
): Promise<ParquetSource> => {
  const { input } = pass
  const own = isPacked ? undefined : inPlace(input)
  if (own) await pass.close()
  const { size, range } = own ?? (await inMemory(input.name, "Parquet", bytes))
  const total = input.size ?? pass.bytesRead
  pass.bytesRead = 0

  // A store that fails says nothing about the file.
  const failedReads = new WeakSet<object>()
  const read = fewAtOnce((start, end) =>
    range(start, end).then(bufferOf, (cause) => {
      failedReads.add(Object(cause))
      throw cause
    }),
  )
  const explained = (cause: unknown): unknown => {
    if (cause instanceof FormatError || failedReads.has(Object(cause))) return cause
    // Damage that no check foresaw ends in a read past a buffer's end, or of a member that isn't there.
    const why =
      cause instanceof TypeError || cause instanceof RangeError ? "a part of it makes no sense" : messageOf(cause)
    const remedy = cause instanceof Unsupported ? "" : ". It is damaged or cut short: copy it or write it again"
    return new FormatError("Unreadable", `${input.name} can't be read as Parquet: ${why}${remedy}.`, {
      cause,
    })
  }

  try {
    const footer = await readFooter(read, size)
    const tops = parquetSchema(footer).children
    const keyValues = new Map(footer.key_value_metadata?.map(({ key, value }) => [key, value]))
    const meanings = meaningsOf(tops, keyValues)
    const fields: MatchedField[] = []
    const schema = tops.map((top) => {
      const { name } = top.element
      const column = matcher.find(name)
      if (column === undefined) return { name, type: "text" }
      const target = options.columns && column.type
      const field = fieldOf(top, target, (element, into) => decodingFor(element, meanings.get(element)!, into))
      for (const { decoding } of field.leaves) {
        if (decoding.note) pass.note(`${decoding.note} in ${shown(name)}`)
        if (decoding.isNewRule) options.onNewRule?.(`the type of the Parquet field ${shown(name)}`)
      }
      fields.push({ ...field, column })
      return { name, type: field.type }
    })
    const groups = rowGroupsOf(footer, fields)
    for (const { chunks } of groups) await checkPageSizes(chunks, read, size)
    const rows = groups.reduce((sum, group) => sum + group.rows, 0)

    async function* blocks(): AsyncGenerator<VectorBlock> {
      let done = 0
      try {
        for (const group of groups) {
          for await (const [count, vectors] of vectorsOf(group, fields, { size, read })) {
            const block = new Block(fields, vectors, count, done + 1)
            done += count
            pass.bytesRead = Math.round((total * done) / rows)
            yield block
          }
        }
      } catch (cause) {
        throw explained(cause)
      }
      pass.bytesRead = total
    }
    const tape = new Tape(blocks())
    return {
      kind: "objects",
      format: "parquet",
      strings: "text",
      schema,
      blocks: tape,
      vectors: tape,
      exactSchema: () => exactSchema(footer, fields, { size, read }).catch((cause) => Promise.reject(explained(cause))),
    }
  } catch (cause) {
    throw explained(cause)
  }
}
