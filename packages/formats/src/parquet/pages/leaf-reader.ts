import { setImmediate } from "node:timers/promises"
import * as zlib from "node:zlib"
import type { ColumnMetaData, Encoding, PageHeader, SchemaElement } from "hyparquet"
import { Unsupported } from "../unsupported.ts"
import type { ChunkBytes } from "./chunk-bytes.ts"
import { decompress } from "./decompress.ts"
import type { PageBudget } from "./page-budget.ts"
import { decodeValues, type PageValues } from "./page-values.ts"
import { Runs } from "./runs.ts"

/** A column as Parquet stores it: a primitive at the end of a path through the schema. */
export interface Leaf {
  readonly element: SchemaElement
  /** How many fields on the path may be missing, and how many repeat. */
  readonly maxDefinition: number
  readonly maxRepetition: number
}

/** Consecutive entries of a leaf, each a value or a NULL at some depth. */
export interface Entries {
  /** Left out where every entry is a value. */
  readonly definitions?: Int32Array | undefined
  readonly repetitions: Int32Array | undefined
  /** What `bytes` is part of. */
  readonly values: PageValues
  readonly bytes: Buffer
  /** A start and an end in `bytes` for each entry, or a start of -1. */
  readonly spans: Int32Array
}

interface Levels {
  readonly repetitions: Buffer
  readonly definitions: Buffer
}

/** How much the values of one `take` may come to, since a dictionary can repeat a long one many times. */
const takenBytes = 8 * 1024 * 1024

const runsOf = (bytes: Buffer, max: number): Runs => new Runs(bytes, 32 - Math.clz32(max))

const mostTaken = 2048
const scratch = new Int32Array(mostTaken)

const countIn = (levels: Int32Array, max: number): number => {
  let count = 0
  for (let at = 0; at < levels.length; at++) {
    if (levels[at] === max) count++
    else if (levels[at]! > max) throw new Error("a page has a level that its column can't have")
  }
  return count
}

/** How many of a page's entries are values. */
const countValues = (definitions: Runs, max: number, entries: number): number => {
  let count = 0
  for (let left = entries; left > 0; left -= mostTaken) {
    const some = Math.min(left, mostTaken)
    count += definitions.skip(max, some) ? some : countIn(definitions.read(scratch.subarray(0, some)), max)
  }
  return count
}

const evenSpans = new Map<number, Int32Array>()

/** Consecutive values need no spans of their own, which spares the collector most of its work. */
const stretchOf = (
  { bytes, spans, width }: PageValues,
  first: number,
  count: number,
): Pick<Entries, "bytes" | "spans"> => {
  if (spans) return { bytes, spans: spans.subarray(first * 2, (first + count) * 2) }
  const even = evenSpans.get(width) ?? Int32Array.from({ length: mostTaken * 2 }, (_, at) => ((at + 1) >> 1) * width)
  if (width <= 32) evenSpans.set(width, even)
  return { bytes: bytes.subarray(first * width), spans: even.subarray(0, count * 2) }
}

/** Reads a leaf of one row group, holding one page at a time. */
export class LeafReader {
  readonly #leaf: Leaf
  readonly #chunk: ColumnMetaData
  readonly #bytes: ChunkBytes
  readonly #budget: PageBudget
  #leftInChunk: number
  #leftInPage = 0
  #pageBytes = 0
  #dictionary: PageValues | undefined
  #repetitions!: Runs
  #definitions!: Runs
  #values!: PageValues
  /** Set where `#values` is the dictionary. */
  #indexes: Runs | undefined
  #nextValue = 0

  constructor(leaf: Leaf, chunk: ColumnMetaData, bytes: ChunkBytes, budget: PageBudget) {
    this.#leaf = leaf
    this.#chunk = chunk
    this.#bytes = bytes
    this.#budget = budget
    this.#leftInChunk = Number(chunk.num_values)
  }

  /** How many entries `take` can give now. It is 0 only at the end. */
  async ready(): Promise<number> {
    while (this.#leftInPage === 0) {
      if (this.#leftInChunk <= 0) return 0
      await this.#readPage()
    }
    return Math.min(this.#leftInPage, mostTaken, Math.ceil(takenBytes / (this.#values.width || 1)))
  }

  take(count: number): Entries {
    const { maxDefinition, maxRepetition } = this.#leaf
    const values = this.#values
    const repetitions = maxRepetition > 0 ? this.#repetitions.read(new Int32Array(count)) : undefined
    const isFull = this.#definitions.skip(maxDefinition, count)
    const definitions = isFull ? undefined : this.#definitions.read(new Int32Array(count))
    const present = definitions ? countIn(definitions, maxDefinition) : count
    const first = this.#nextValue
    this.#nextValue += present
    this.#leftInPage -= count
    if (isFull && !this.#indexes) return { repetitions, values, ...stretchOf(values, first, count) }

    const indexes = this.#indexes?.read(scratch.subarray(0, present))
    const { bytes, spans: places, width, count: known } = values
    const spans = new Int32Array(count * 2)
    for (let entry = 0, next = indexes ? 0 : first; entry < count; entry++) {
      if (definitions && definitions[entry] !== maxDefinition) {
        spans[entry * 2] = -1
        continue
      }
      const index = indexes ? indexes[next++]! : next++
      if (index < 0 || index >= known) throw new Error("a page refers to a value that isn't there")
      spans[entry * 2] = places ? places[index * 2]! : index * width
      spans[entry * 2 + 1] = places ? places[index * 2 + 1]! : (index + 1) * width
    }
    return { definitions, repetitions, values, bytes, spans }
  }

  readonly #claim = (bytes: number): void => {
    this.#pageBytes += bytes
    this.#budget.change(bytes)
  }

  async #readPage(): Promise<void> {
    const header = await this.#bytes.header()
    const size = header.uncompressed_page_size
    this.#claim(Math.max(size, header.compressed_page_size) - this.#pageBytes)
    const stored = await this.#bytes.take(header.compressed_page_size)
    // Many columns turn their pages at the same row, and together they would hold the event loop.
    if (size > 65_536) await setImmediate()
    if (header.crc !== undefined && zlib.crc32(stored) !== header.crc >>> 0) {
      throw new Error("a page doesn't match its checksum")
    }
    if (header.type === "DICTIONARY_PAGE") {
      const page = await decompress(this.#chunk.codec, stored, size)
      const count = header.dictionary_page_header!.num_values
      this.#dictionary = decodeValues(page, "PLAIN", count, this.#leaf.element, this.#claim)
      // Its share of the budget is never given back.
      this.#pageBytes = 0
    } else if (header.type === "DATA_PAGE")
      this.#openVersion1(header, await decompress(this.#chunk.codec, stored, size))
    else if (header.type === "DATA_PAGE_V2") await this.#openVersion2(header, stored)
  }

  #openVersion1({ data_page_header: header }: PageHeader, page: Buffer): void {
    let at = 0
    const levels = (max: number, encoding: Encoding): Buffer => {
      if (max === 0) return page.subarray(0, 0)
      if (encoding === "BIT_PACKED") throw new Unsupported("its levels have an obsolete encoding. Write it again")
      const start = at + 4
      at = start + page.readUInt32LE(at)
      return page.subarray(start, at)
    }
    const repetitions = levels(this.#leaf.maxRepetition, header!.repetition_level_encoding)
    const definitions = levels(this.#leaf.maxDefinition, header!.definition_level_encoding)
    this.#open(header!.num_values, header!.encoding, { repetitions, definitions }, page.subarray(at))
  }

  /** Here the levels are outside the compression. */
  async #openVersion2({ data_page_header_v2, uncompressed_page_size }: PageHeader, stored: Buffer): Promise<void> {
    const header = data_page_header_v2!
    const middle = header.repetition_levels_byte_length
    const end = middle + header.definition_levels_byte_length
    const codec = header.is_compressed === false ? "UNCOMPRESSED" : this.#chunk.codec
    const page = await decompress(codec, stored.subarray(end), uncompressed_page_size - end)
    const levels = { repetitions: stored.subarray(0, middle), definitions: stored.subarray(middle, end) }
    this.#open(header.num_values, header.encoding, levels, page)
  }

  #open(entries: number, encoding: Encoding, { repetitions, definitions }: Levels, page: Buffer): void {
    const { maxDefinition, maxRepetition, element } = this.#leaf
    if (!(entries >= 0 && entries <= this.#leftInChunk)) throw new Error("a page has more values than its column")
    this.#repetitions = runsOf(repetitions, maxRepetition)
    this.#definitions = runsOf(definitions, maxDefinition)
    if (encoding === "RLE_DICTIONARY" || encoding === "PLAIN_DICTIONARY") {
      this.#indexes = new Runs(page.subarray(1), page[0] ?? 1)
      this.#values = this.#dictionary ?? { bytes: page, count: 0, width: 0 }
    } else {
      const count = countValues(runsOf(definitions, maxDefinition), maxDefinition, entries)
      this.#indexes = undefined
      this.#values = decodeValues(page, encoding, count, element, this.#claim)
    }
    this.#nextValue = 0
    this.#leftInPage = entries
    this.#leftInChunk -= entries
  }
}
