import type { Cursor } from "@pgbarge/core"
import { changedInput } from "@pgbarge/core/internal"
import { FileChecksums, type FileMark } from "./checksum.ts"
import { CountedStream, type Mark } from "./counted-stream.ts"
import { type FoundInput, isRegularFile } from "./found-input.ts"

/** The command's cursor. */
type Marks = { readonly pipes: ReadonlyArray<Mark>; readonly files: FileMark | null }

/** A new load waits for the checksum of this much. */
const headBytes = 64 * 1024 * 1024

/**
 * Proves that a reopened load has the same input, with no pass over it before a new load starts. Sizes and the head's
 * checksum go in the load's fingerprint. The checksums of the rest, and of pipes, are saved as its cursor as they
 * grow, and always cover the rows that commit with them.
 */
export class InputProof {
  readonly #inputs: ReadonlyArray<FoundInput>
  readonly #pipes: ReadonlyArray<CountedStream>
  readonly #checksums: FileChecksums
  readonly #ended: Mark[] = []
  #processId = ""
  #saved: Marks = { pipes: [], files: null }
  /** Of the regular files that have been read to their ends. */
  #fileBytes = 0

  constructor(inputs: ReadonlyArray<FoundInput>) {
    this.#inputs = inputs
    this.#pipes = inputs.filter((input) => input instanceof CountedStream)
    this.#checksums = new FileChecksums(inputs.filter(isRegularFile).map(({ name }) => name))
  }

  /** No name or time is part of it, so a file may be moved or touched. */
  async content(): Promise<unknown> {
    const sizes = this.#inputs.map(({ version, size }) => version ?? size ?? "pipe")
    return [...sizes, (await this.#checksums.markAt(headBytes)).sum]
  }

  /** Throws unless the regular files are those that the cursor was saved with. */
  async checkFiles(processId: string, cursor: Cursor | undefined): Promise<void> {
    this.#processId = processId
    this.#saved = (cursor as Marks | undefined) ?? this.#saved
    const { files } = this.#saved
    if (files && (await this.#checksums.markAt(files.bytes)).sum !== files.sum) throw changedInput(processId)
  }

  /** Reads the pipes to their ends, to see that they hold what a finished load was given. */
  async checkFinishedPipes(): Promise<void> {
    for (const [index, pipe] of this.#pipes.entries()) {
      pipe.expect({ bytes: 0, crc: 0, ...this.#saved.pipes[index], ended: true })
      if (!(await pipe.matches(false))) throw changedInput(this.#processId)
    }
  }

  /** Call once the load is open: the staged files that it imported may have moved its cursor. */
  async begin(processId: string, cursor: Cursor | undefined): Promise<void> {
    await this.checkFiles(processId, cursor)
    for (const [index, pipe] of this.#pipes.entries()) pipe.expect(this.#saved.pipes[index])
  }

  /** The cursor to save with the next record of `input`, unless the last one will do. */
  async cursorFor(input: FoundInput, bytesRead: number): Promise<Marks | undefined> {
    if (input instanceof CountedStream) {
      if (!(await input.matches())) throw changedInput(this.#processId)
      return this.#ifNew([...this.#ended, input.mark])
    }
    if (isRegularFile(input)) await this.#checksums.reach(this.#fileBytes + bytesRead)
    return this.#ifNew(this.#saved.pipes)
  }

  /** The same, for when `input` has been read to its end. */
  async cursorAfter(input: FoundInput): Promise<Marks | undefined> {
    if (!(input instanceof CountedStream)) {
      const cursor = await this.cursorFor(input, input.size ?? 0)
      if (isRegularFile(input)) this.#fileBytes += input.size ?? 0
      return cursor
    }
    if (!(await input.matches())) throw changedInput(this.#processId)
    const known = this.#saved.pipes[this.#ended.length]
    this.#ended.push({ ...input.mark, ended: true })
    // After the last input, COMPLETED says as much.
    const isSaved = known?.ended || (known?.bytes === input.mark.bytes && input === this.#inputs.at(-1))
    return isSaved ? undefined : this.#ifNew([...this.#ended])
  }

  stop(): void {
    this.#checksums.stop()
  }

  #ifNew(pipes: ReadonlyArray<Mark>): Marks | undefined {
    const { newest } = this.#checksums
    const marks = { pipes, files: newest.bytes > headBytes ? newest : null }
    if (JSON.stringify(marks) === JSON.stringify(this.#saved)) return undefined
    this.#saved = marks
    return marks
  }
}
