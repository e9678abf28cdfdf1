import type { ColumnMetaData } from "hyparquet"
import { Unsupported } from "../unsupported.ts"
import { ChunkBytes, extentOf, type ReadRange } from "./chunk-bytes.ts"

/** What the pages that are open at one time may take up: a dictionary and a data page for each column. */
const pageBytes = 1024 * 1024 * 1024

/** Counts the bytes that the open pages of a row group take up. */
export class PageBudget {
  #held = 0

  change(bytes: number): void {
    this.#held += bytes
    if (this.#held <= pageBytes) return
    const need = `one page of each column must fit in ${pageBytes / 2 ** 20} MiB of memory, and its pages are larger`
    throw new Unsupported(`${need}. Write it again with smaller pages or row groups`)
  }
}

const sum = (numbers: ReadonlyArray<number>): number => numbers.reduce((total, each) => total + each, 0)

/** The least that a column needs at once, by the footer's count of its pages or, without one, by their headers. */
const needOf = async (chunk: ColumnMetaData, read: ReadRange, fileSize: number): Promise<number> => {
  const dataPages = sum(chunk.encoding_stats?.map((stat) => (/^DATA/.test(stat.page_type) ? stat.count : 0)) ?? [])
  if (dataPages > 0) return Number(chunk.total_uncompressed_size) / dataPages
  let [at, end] = extentOf(chunk, fileSize)
  let dictionary = 0
  let largest = 0
  for (let left = Number(chunk.num_values); left > 0; ) {
    const header = await new ChunkBytes(read, [at, end], 16_384).header()
    if (header.type === "DICTIONARY_PAGE") dictionary = header.uncompressed_page_size
    else largest = Math.max(largest, header.uncompressed_page_size)
    left -= (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0
    at += header.size + header.compressed_page_size
  }
  return dictionary + largest
}

/** Refuses a row group that won't fit, before any of it is read. */
export const checkPageSizes = async (
  chunks: ReadonlyArray<ColumnMetaData>,
  read: ReadRange,
  fileSize: number,
): Promise<void> => {
  if (sum(chunks.map((chunk) => Number(chunk.total_uncompressed_size))) <= pageBytes) return
  new PageBudget().change(sum(await Promise.all(chunks.map((chunk) => needOf(chunk, read, fileSize)))))
}
