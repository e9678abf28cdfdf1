import type { ColumnMetaData, PageHeader } from "hyparquet"
import { parquetHeader } from "hyparquet/src/column.js"
import { readerOf } from "./decompress.ts"

export type ReadRange = (start: number, end: number) => Promise<Buffer>

/** Early versions of parquet-mr left the dictionary's header out of a chunk's size. */
const slack = 100
const largestHeader = 16 * 1024 * 1024

/** Where a column's pages for one row group lie in the file. */
export const extentOf = (chunk: ColumnMetaData, fileSize: number): [start: number, end: number] => {
  const data = Number(chunk.data_page_offset)
  const start = Math.min(Number(chunk.dictionary_page_offset ?? 0) || data, data || fileSize)
  const end = start + Number(chunk.total_compressed_size)
  if (!(start >= 4 && end >= start && end <= fileSize)) throw new Error("a column lies outside the file")
  return [start, Math.min(end + slack, fileSize)]
}

/** Reads an extent of the file in order, a window ahead of its caller. */
export class ChunkBytes {
  readonly #read: ReadRange
  readonly #end: number
  readonly #window: number
  #next: number
  #held: Buffer = Buffer.alloc(0)
  #ahead: Promise<Buffer> | undefined

  constructor(read: ReadRange, [start, end]: readonly [number, number], window: number) {
    this.#read = read
    this.#next = start
    this.#end = end
    this.#window = window
    this.#readAhead()
  }

  /** The next page's header, and its size. A header has no length of its own, so it is tried on more and more bytes. */
  async header(): Promise<PageHeader & { readonly size: number }> {
    for (let wanted = 1; ; wanted = this.#held.length * 2) {
      await this.#hold(wanted)
      const reader = readerOf(this.#held)
      try {
        const header = parquetHeader(reader)
        this.#held = this.#held.subarray(reader.offset)
        if (header.compressed_page_size >= 0 && header.uncompressed_page_size >= 0) {
          return { ...header, size: reader.offset }
        }
      } catch {
        if (this.#ahead && this.#held.length < largestHeader) continue
      }
      throw new Error("a page's header is damaged or missing")
    }
  }

  async take(size: number): Promise<Buffer> {
    await this.#hold(1)
    if (size <= this.#held.length) return this.#cut(size)
    // Filled as the windows come, so that a large page isn't held twice.
    const bytes = Buffer.allocUnsafeSlow(size)
    for (let at = 0; at < size; ) {
      await this.#hold(1)
      if (this.#held.length === 0) throw new Error("a page runs past the end of its column")
      at += this.#cut(size - at).copy(bytes, at)
    }
    return bytes
  }

  #cut(most: number): Buffer {
    const bytes = this.#held.subarray(0, most)
    this.#held = this.#held.subarray(most)
    return bytes
  }

  async #hold(size: number): Promise<void> {
    const parts = this.#held.length > 0 ? [this.#held] : []
    for (let have = this.#held.length; have < size && this.#ahead; have += parts.at(-1)!.length) {
      parts.push(await this.#ahead)
      this.#readAhead()
    }
    this.#held = parts.length === 1 ? parts[0]! : Buffer.concat(parts)
  }

  #readAhead(): void {
    const start = this.#next
    this.#next = Math.min(start + this.#window, this.#end)
    this.#ahead = start < this.#end ? this.#read(start, this.#next) : undefined
    this.#ahead?.catch(() => {})
  }
}
