import { setImmediate as turn } from "node:timers/promises"
import { LoadError, type Loader } from "@pgbarge/core"
import { FormatError, type ReadOptions } from "@pgbarge/formats"
import { reasonOf } from "../failure.ts"
import { partsOf } from "../inputs/find-inputs.ts"
import { ReaderNotes } from "../load/reader-notes.ts"
import { count } from "../output/figures.ts"
import { tell } from "../output/terminal.ts"
import { BadFile, type Feed, type NewFile } from "./feed.ts"
import type { Marks, Sending } from "./marks.ts"
import { committedOf } from "./mended.ts"
import type { Content } from "./source.ts"

const filesInOneTurn = 64
const defaultBatchSize = 100_000

/** Each file with its content, in order, and a few opened ahead. The caller hears of a fault when it awaits one. */
function* opened({ source }: Feed, files: ReadonlyArray<NewFile>) {
  const ahead: Array<Promise<Content | undefined>> = []
  for (const [index, file] of files.entries()) {
    for (const { listed } of files.slice(index + ahead.length, index + source.readsAhead)) {
      ahead.push(source.open(listed))
      ahead.at(-1)!.catch(() => {})
    }
    yield { file, opening: ahead.shift()! }
  }
}

/** Hands a loader the rows of new files, and keeps track of whose they are. */
export class Sender {
  /** In order. */
  readonly sent: Sending[] = []
  readonly #feed: Feed
  readonly #files: ReadonlyArray<NewFile>
  readonly #options: ReadOptions
  readonly #marks: Marks | undefined
  readonly #notes = new ReaderNotes()
  readonly #size: number
  #bytes = 0
  #position = 0

  constructor(feed: Feed, files: ReadonlyArray<NewFile>, options: ReadOptions, marks: Marks | undefined) {
    this.#feed = feed
    this.#files = files
    this.#options = options
    this.#marks = marks
    this.#size = files.reduce((sum, { listed }) => sum + listed.size, 0)
  }

  get fraction(): number {
    return Math.min(1, this.#bytes / (this.#size || 1))
  }

  async into(loader: Loader): Promise<void> {
    this.#position = loader.offset
    for (const { file, opening } of opened(this.#feed, this.#files)) {
      this.#feed.signal.throwIfAborted()
      try {
        const content = await opening
        if (content) await this.#send(loader, file, content)
      } catch (error) {
        const isOfFile = error instanceof FormatError || reasonOf(error) === "Input"
        throw isOfFile ? new BadFile(file.listed.name, error as Error) : error
      }
      if (this.sent.length % filesInOneTurn === 0) await turn()
    }
    // A file may have no rows, or prove to have ended only after its last batch was marked.
    if (this.sent.length > 0) await loader.insert([], { cursor: this.sent.length })
  }

  async #send(loader: Loader, { listed, begun, isMended }: NewFile, content: Content): Promise<void> {
    const { flags, source, signal } = this.#feed
    const { name, size, stamp } = listed
    const path = source.pathOf(name)
    const before = begun && isMended ? await committedOf(this.#feed, begun, content, this.#options) : (begun?.read ?? 0)
    if (begun) tell(`Going on with ${path} after ${count(before, "committed row")}.`)
    const [start, bytesBefore] = [this.#position, this.#bytes]
    const sending = { name, size, stamp, checksum: content.checksum, before, start, end: start, hasEnded: false }
    this.sent.push(sending)
    this.#marks?.add(sending)
    const checkUnchanged = (): void => {
      if (content.isUnchanged()) return
      const message = `${path} changed while it was being loaded. Have files written under a temporary name, or raise --settle.`
      throw new LoadError({ reason: "Input", message })
    }

    let records = 0
    for (const part of (await partsOf(content.input, flags)).parts) {
      const reader = await this.#notes.open(part, this.#options)
      this.#notes.begin(part, reader)
      for await (const batch of reader.batches()) {
        const [first, rows] = [Math.max(before - records, 0), batch.lines.length]
        records += rows
        this.#bytes = bytesBefore + Math.min(reader.bytesRead, size)
        if (first >= rows) continue
        signal.throwIfAborted()
        checkUnchanged()
        this.#position = sending.end += rows - first
        // The loader never splits a call that has a cursor, so a small file commits whole or not at all.
        const isKeptWhole = records === rows && rows <= (flags.batchSize ?? defaultBatchSize)
        await loader.insertBatch(batch, isKeptWhole ? { start: first, cursor: this.sent.length } : { start: first })
      }
      this.#notes.end(part, reader)
    }
    checkUnchanged()
    sending.hasEnded = true
    this.#bytes = bytesBefore + size
  }
}
