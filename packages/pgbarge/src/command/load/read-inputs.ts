import type { Loader } from "@pgbarge/core"
import { changedInput } from "@pgbarge/core/internal"
import type { Input, Reader, ReadOptions } from "@pgbarge/formats"
import type { InputProof } from "../inputs/input-proof.ts"
import { ReaderNotes } from "./reader-notes.ts"

/** Reads the inputs in order, and hands the loader each record that it hasn't committed. */
export class InputReading {
  readonly #inputs: ReadonlyArray<Input>
  readonly #options: ReadOptions
  readonly #opened = new Map<Input, Reader>()
  readonly #size: number
  readonly #notes = new ReaderNotes()
  #records = 0
  #bytes = 0

  constructor(inputs: ReadonlyArray<Input>, options: ReadOptions) {
    this.#inputs = inputs
    this.#options = options
    this.#size = inputs.reduce((sum, { size = Number.NaN }) => sum + size, 0)
  }

  /** The share of the inputs' bytes that so many rows stand for, unless there is a pipe among them. */
  fraction(rows: number): number | undefined {
    if (!(this.#size > 0)) return undefined
    return this.#records === 0 ? 0 : Math.min(1, (rows / this.#records) * (this.#bytes / this.#size))
  }

  /** Checks the header and the first records of every input. Only the first and the pipes stay open. */
  async check(): Promise<void> {
    for (const [index, input] of this.#inputs.entries()) {
      const reader = await this.#notes.open(input, this.#options)
      if (index === 0 || input.once) this.#opened.set(input, reader)
      else await reader.close()
    }
  }

  async into(loader: Loader, proof: InputProof): Promise<void> {
    const { offset } = loader
    await proof.begin(loader.processId, loader.cursor)
    for (const input of this.#inputs) {
      const reader = this.#opened.get(input) ?? (await this.#notes.open(input, this.#options))
      const bytesBefore = this.#bytes
      this.#notes.begin(input, reader)
      for await (const batch of reader.batches()) {
        let start = Math.max(offset - this.#records, 0)
        this.#records += batch.lines.length
        this.#bytes = bytesBefore + reader.bytesRead
        if (start >= batch.lines.length) continue
        // The loader never splits a call that has a cursor, so the cursor goes with one record.
        const cursor = await proof.cursorFor(input, reader.bytesRead)
        if (cursor) await loader.insertBatch(batch, { start, end: ++start, cursor })
        await loader.insertBatch(batch, { start })
      }
      this.#bytes = bytesBefore + (input.size ?? 0)
      this.#notes.end(input, reader)
      const cursor = await proof.cursorAfter(input)
      if (cursor) await loader.insert([], { cursor })
    }
    if (this.#records < offset) throw changedInput(loader.processId)
  }

  async close(): Promise<void> {
    for (const reader of this.#opened.values()) await reader.close()
  }
}
