/** Made once: taking a stack for each close tells on thousands of small files. */
const closed = { cause: new Error("The reader was closed.") }

/** A sequence that is read once, and can be looked at ahead of where it is being read. */
export class Tape<Item> {
  readonly #iterator: AsyncIterator<Item>
  readonly #queue: Item[] = []
  #pulling: Promise<void> | undefined
  #ended = false
  #failure: { cause: unknown } | undefined

  constructor(items: AsyncIterable<Item>) {
    this.#iterator = items[Symbol.asyncIterator]()
  }

  async #pull(): Promise<void> {
    try {
      const next = await this.#iterator.next()
      if (next.done) this.#ended = true
      else if (!this.#ended) this.#queue.push(next.value)
    } catch (cause) {
      this.#ended = true
      this.#failure ??= { cause }
    }
  }

  /** Whether there is an item this far ahead. Callers that overlap share one pull. */
  async #reaches(index: number): Promise<boolean> {
    while (index >= this.#queue.length && !this.#ended) {
      this.#pulling ??= this.#pull().finally(() => {
        this.#pulling = undefined
      })
      await this.#pulling
    }
    return index < this.#queue.length
  }

  /** The items to come, which stay on the tape. It ends early at a failure, which is thrown in its turn. */
  async *ahead(): AsyncGenerator<Item> {
    for (let index = 0; await this.#reaches(index); index++) yield this.#queue[index]!
  }

  /** For one who looked ahead to the end, and must know that it was the true end. */
  rethrow(): void {
    if (this.#failure) throw this.#failure.cause
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Item> {
    while (await this.#reaches(0)) yield this.#queue.shift()!
    this.rethrow()
  }

  async close(): Promise<void> {
    // To a reader that is still at work this must not look like the end, where a cut record passes for a whole one.
    this.#failure ??= closed
    this.#ended = true
    this.#queue.length = 0
    await this.#iterator.return?.()
  }
}

/** The first bytes, until `isEnough` or `limit` is reached. It may give more than either. */
export const head = async (
  tape: Tape<Buffer>,
  limit: number,
  isEnough?: (bytes: Buffer) => boolean,
): Promise<Buffer> => {
  let bytes: Buffer = Buffer.alloc(0)
  for await (const chunk of tape.ahead()) {
    bytes = bytes.length === 0 ? chunk : Buffer.concat([bytes, chunk])
    if (bytes.length >= limit || isEnough?.(bytes)) return bytes
  }
  tape.rethrow()
  return bytes
}
