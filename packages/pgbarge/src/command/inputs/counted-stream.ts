import { crc32 } from "node:zlib"
import type { Input } from "@pgbarge/formats"

/** How much of a stream had been read, and its checksum. `ended`: all of it, and every record was taken. */
export type Mark = { readonly bytes: number; readonly crc: number; readonly ended?: boolean }

/**
 * A pipe can't be checked before it is read. So each batch is saved with a mark, and a reopened load proves that the
 * stream starts with the same bytes before it takes a new row.
 */
export class CountedStream implements Input {
  readonly name: string
  readonly once = true
  readonly partition: Input["partition"]
  readonly #source: Input
  #chunks: AsyncIterator<Uint8Array> | undefined
  /** Counted, and not yet handed to the reader. */
  readonly #ahead: Uint8Array[] = []
  #pulling: Promise<void> | undefined
  #hasEnded = false
  #bytes = 0
  #crc = 0
  /** What was read before `expect`: the start, which the reader holds too. */
  #uncounted: Uint8Array[] | undefined = []
  #wanted: Mark | undefined
  #crcAtWanted = 0

  constructor(source: Input) {
    this.name = source.name
    this.partition = source.partition
    this.#source = source
  }

  get mark(): Mark {
    return { bytes: this.#bytes, crc: this.#crc }
  }

  /** Sets the mark to check, which is known only once the load is open. */
  expect(mark: Mark | undefined): void {
    this.#wanted = mark
    for (const chunk of this.#uncounted ?? []) this.#count(chunk)
    this.#uncounted = undefined
  }

  /** Reads ahead to the expected mark. `keeps` is false where no reader will follow. */
  async matches(keeps = true): Promise<boolean> {
    const wanted = this.#wanted
    if (!wanted) return true
    while (!this.#hasEnded && this.#bytes < wanted.bytes + (wanted.ended ? 1 : 0)) {
      await this.#pull()
      if (!keeps) this.#ahead.length = 0
    }
    const hasLength = wanted.ended ? this.#bytes === wanted.bytes : this.#bytes >= wanted.bytes
    return hasLength && this.#crcAtWanted === wanted.crc
  }

  async *stream(): AsyncGenerator<Uint8Array> {
    while (this.#ahead.length > 0 || !this.#hasEnded) {
      if (this.#ahead.length > 0) yield this.#ahead.shift()!
      else await this.#pull()
    }
  }

  #pull(): Promise<void> {
    this.#chunks ??= this.#source.stream()[Symbol.asyncIterator]()
    this.#pulling ??= this.#chunks.next().then((next) => {
      this.#pulling = undefined
      if (next.done) this.#hasEnded = true
      else {
        this.#ahead.push(next.value)
        if (this.#uncounted) this.#uncounted.push(next.value)
        else this.#count(next.value)
      }
    })
    return this.#pulling
  }

  #count(chunk: Uint8Array): void {
    const toWanted = (this.#wanted?.bytes ?? 0) - this.#bytes
    if (toWanted > 0 && toWanted <= chunk.length) this.#crcAtWanted = crc32(chunk.subarray(0, toWanted), this.#crc)
    if (chunk.length > 0) this.#crc = crc32(chunk, this.#crc)
    this.#bytes += chunk.length
  }
}
