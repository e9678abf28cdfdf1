const firstSize = 64 * 1024
/** A buffer that one huge row has blown up isn't worth keeping. */
const largestKept = 32 * 1024 * 1024

/** Files reuse each other's buffers; left to the garbage collector, many dead ones would pile up between its runs. */
export class BufferPool {
  readonly #free: Array<Buffer> = []
  #usualSize = firstSize

  take(): Buffer {
    return this.#free.pop() ?? Buffer.allocUnsafeSlow(this.#usualSize)
  }

  /** Nothing may read the buffer afterwards. */
  give(buffer: Buffer): void {
    if (buffer.length <= largestKept) this.#free.push(buffer)
  }

  /** Spares the next new buffer from growing step by step to hold about this much. */
  expect(size: number): void {
    this.#usualSize = Math.min(firstSize + Math.ceil(size * 1.125), largestKept)
  }
}
