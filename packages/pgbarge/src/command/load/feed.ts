import type { Loader } from "@pgbarge/core"
import { changedInput } from "@pgbarge/core/internal"
import { type Input, openReader, type Reader, type ReadOptions } from "@pgbarge/formats"
import { CountedStream, type Mark } from "../inputs/counted-stream.ts"
import { count } from "../output/figures.ts"
import { tell } from "../output/terminal.ts"

/** Reads the inputs in order, and hands the loader each record that it hasn't committed. */
export class Feed {
  readonly #inputs: ReadonlyArray<Input>
  readonly #options: ReadOptions
  readonly #streams: ReadonlyArray<CountedStream>
  readonly #opened = new Map<number, Reader>()
  readonly #size: number
  #described = ""
  #records = 0
  #bytes = 0

  constructor(inputs: ReadonlyArray<Input>, options: ReadOptions) {
    this.#inputs = inputs
    this.#options = options
    this.#streams = inputs.filter((input) => input instanceof CountedStream)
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
      const reader = await this.#open(input)
      if (index === 0 || input.once) this.#opened.set(index, reader)
      else await reader.close()
    }
  }

  /** Reads the pipes to their ends, to see that they hold what a finished load was given. */
  async checkFinished(processId: string, cursor: string | undefined): Promise<void> {
    const marks: Mark[] = JSON.parse(cursor ?? "[]")
    for (const [index, stream] of this.#streams.entries()) {
      stream.expect({ bytes: 0, crc: 0, ...marks[index], ended: true })
      if (!(await stream.matches(false))) throw changedInput(processId)
    }
  }

  async into(loader: Loader, batchSize: number = Number.POSITIVE_INFINITY): Promise<void> {
    const { offset } = loader
    const earlier = (loader.cursor ?? []) as Mark[]
    for (const [index, stream] of this.#streams.entries()) stream.expect(earlier[index])
    const ended: Mark[] = []
    for (const [index, input] of this.#inputs.entries()) {
      const reader = this.#opened.get(index) ?? (await this.#open(input))
      const stream = input instanceof CountedStream ? input : undefined
      const bytesBefore = this.#bytes
      let saved: Mark | undefined
      this.#describe(input, reader)
      for await (const batch of reader.batches()) {
        const [first, { length }] = [this.#records, batch.lines]
        this.#records += length
        this.#bytes = bytesBefore + reader.bytesRead
        let start = Math.max(offset - first, 0)
        if (start >= length) continue
        if (!stream) {
          await loader.insertBatch(batch, { start })
          continue
        }
        if (!saved && !(await stream.matches())) throw changedInput(loader.processId)
        saved = stream.mark
        // The loader never splits a call that has a cursor.
        for (let end = 0; start < length; start = end) {
          end = Math.min(length, start + batchSize - ((first + start - offset) % batchSize))
          await loader.insertBatch(batch, { start, end, cursor: [...ended, saved] })
        }
      }
      this.#bytes = bytesBefore + (input.size ?? 0)
      if (reader.blankRows > 0)
        tell(`${input.name}: dropped ${count(reader.blankRows, "blank row")} (--exact keeps them)`)
      if (!stream) continue
      if (!(await stream.matches())) throw changedInput(loader.processId)
      const known = saved ?? earlier[ended.length]
      ended.push({ ...stream.mark, ended: true })
      // After the last input, COMPLETED says as much.
      const isSaved = known?.ended || (known?.bytes === stream.mark.bytes && index === this.#inputs.length - 1)
      if (!isSaved) await loader.insert([], { cursor: [...ended] })
    }
    if (this.#records < offset) throw changedInput(loader.processId)
  }

  #open(input: Input): Promise<Reader> {
    return openReader(input, { ...this.#options, onDetect: (note) => tell(`${input.name}: ${note}`) })
  }

  /** A file that is written like the one before it gets no line. */
  #describe(input: Input, reader: Reader): void {
    const detected = reader.detected.join(", ")
    if (detected !== this.#described) tell(`${input.name}: ${detected}`)
    this.#described = detected
  }
}
