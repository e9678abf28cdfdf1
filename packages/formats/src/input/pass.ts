import { chunkBytes, type Input } from "./input.ts"
import { Tape } from "./tape.ts"

/** How far a reader looks ahead in an input that it can't open again. */
export const windowBytes = 16 * 1024 * 1024

async function* chunksOf(input: Input): AsyncGenerator<Buffer> {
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

/** The start of a stream, which stays to be read. */
export const sampleOf = (input: Input, limit: number): Input => ({
  name: input.name,
  once: true,
  async *stream() {
    const tape = tapeOf(input)
    let left = limit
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

  async close(): Promise<void> {
    const closed = this.#tape?.close().catch(() => {})
    // A pipe may be in the middle of a read that never ends.
    if (!this.input.once) await closed
  }
}
