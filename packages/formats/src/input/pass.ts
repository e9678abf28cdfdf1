import { chunkBytes } from "./chunk-pool.ts"
import type { Input } from "./input.ts"
import { isZip } from "./kinds.ts"
import { head, Tape } from "./tape.ts"

/** How far a reader looks ahead in an input that it can't open again. */
export const windowBytes = 16 * 1024 * 1024

export async function* chunksOf(input: Pick<Input, "stream">): AsyncGenerator<Buffer> {
  for await (const chunk of input.stream()) {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength)
    for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes)
  }
}

// A stream that was sampled is read from its start again through the tape that holds the sample.
const streams = new WeakMap<Input, Tape<Buffer>>()

const tapeOf = (input: Input): Tape<Buffer> => {
  const tape = streams.get(input) ?? new Tape(chunksOf(input))
  if (input.once) streams.set(input, tape)
  return tape
}

/** Thrown where a sample stops short of its input's end, so that the record cut there isn't taken for a whole one. */
export class SampleEnd extends Error {}

/** The start of a stream, which stays to be read. A zip archive is whole, since its index is at its end. */
export const sampleOf = (input: Input, limit: number): Input => ({
  name: input.name,
  once: true,
  async *stream() {
    const tape = tapeOf(input)
    let left = isZip(await head(tape, 4)) ? Number.POSITIVE_INFINITY : limit
    for await (const chunk of tape.ahead()) {
      yield chunk.subarray(0, left)
      left -= chunk.length
      if (left < 0) throw new SampleEnd()
    }
    tape.rethrow()
  },
})

/** One reading of an input from its start: how far it has come and what it has found. */
export class Pass {
  readonly input: Input
  readonly detected: string[] = []
  onDetect: ((note: string) => void) | undefined
  bytesRead = 0
  blankRows = 0
  #tape: Tape<Buffer> | undefined

  constructor(input: Input) {
    this.input = input
  }

  note(note: string): void {
    if (this.detected.includes(note)) return
    this.detected.push(note)
    this.onDetect?.(note)
  }

  async *bytes(): AsyncGenerator<Buffer> {
    this.#tape = tapeOf(this.input)
    for await (const chunk of this.#tape) {
      this.bytesRead += chunk.length
      yield chunk
    }
  }

  /** The bytes of a part that is read in place of the whole input, such as the one file of an archive. */
  async *through(part: Pick<Input, "stream"> & { readonly size: number }): AsyncGenerator<Buffer> {
    const whole = this.input.size ?? this.bytesRead
    let done = 0
    this.#tape = new Tape(chunksOf(part))
    for await (const chunk of this.#tape) {
      done += chunk.length
      this.bytesRead = Math.round((whole * done) / part.size)
      yield chunk
    }
  }

  async close(): Promise<void> {
    const closed = this.#tape?.close().catch(() => {})
    // A pipe may be in the middle of a read that never ends.
    if (!this.input.once) await closed
  }
}
