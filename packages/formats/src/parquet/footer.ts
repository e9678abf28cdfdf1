import { type FileMetaData, parquetMetadata } from "hyparquet"
import type { Field } from "./fields.ts"
import type { ReadRange } from "./pages/chunk-bytes.ts"
import { isReadable } from "./pages/decompress.ts"
import type { RowGroup } from "./row-group.ts"
import { Unsupported } from "./unsupported.ts"

/** Parsed, a footer takes up some ten times its size. */
const largestFooter = 64 * 1024 * 1024

const encrypted = (): Error => new Unsupported("it is encrypted. Decrypt it with the tool that wrote it")

export const readFooter = async (read: ReadRange, size: number): Promise<FileMetaData> => {
  let tail = await read(Math.max(size - 65_536, 0), size)
  const magic = tail.toString("latin1", Math.max(tail.length - 4, 0))
  if (magic === "PARE") throw encrypted()
  if (magic !== "PAR1" || size < 12) throw new Error("it doesn't end with Parquet's footer")
  const length = tail.readUInt32LE(tail.length - 8) + 8
  if (length > size) throw new Error("its footer is longer than the file")
  if (length > largestFooter) {
    throw new Unsupported(
      `its footer is larger than ${largestFooter / 2 ** 20} MiB. Write it again in fewer row groups`,
    )
  }
  if (length > tail.length) tail = await read(size - length, size)
  try {
    return parquetMetadata(new Uint8Array(tail).buffer, { geoparquet: false })
  } catch (cause) {
    throw new Error("its footer makes no sense", { cause })
  }
}

/** The row groups that have rows, each with the chunks of these fields. */
export const rowGroupsOf = ({ schema, row_groups }: FileMetaData, fields: ReadonlyArray<Field>): RowGroup[] => {
  const wanted = fields.flatMap(({ leaves }) => leaves.map(({ element }) => element))
  const places = new Map(
    schema.filter(({ type, num_children }) => type && !num_children).map((leaf, place) => [leaf, place]),
  )
  return row_groups
    .filter((group) => group.num_rows > 0)
    .map((group) => ({
      rows: Number(group.num_rows),
      chunks: wanted.map((leaf) => {
        const { meta_data: chunk, crypto_metadata, file_path } = group.columns[places.get(leaf)!] ?? {}
        if (crypto_metadata) throw encrypted()
        if (file_path) throw new Unsupported("it only sums up other files. Load those")
        if (chunk === undefined || chunk.type !== leaf.type) throw new Error("a row group doesn't match the schema")
        if (isReadable(chunk.codec)) return chunk
        throw new Unsupported(
          `it is compressed with ${chunk.codec ?? "an unknown codec"}. Write it again with snappy or zstd`,
        )
      }),
    }))
}
