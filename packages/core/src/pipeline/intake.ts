import * as Effect from "effect/Effect"
import type * as Fiber from "effect/Fiber"
import { jsonForm } from "../encode/json-form.ts"
import { RefusedValue } from "../encode/refused-value.ts"
import { LoadError, messageOf } from "../errors.ts"
import { OpenFile } from "../file/open-file.ts"
import type { AddRecord } from "../file/row-sorter.ts"
import type { BatchOptions, Cursor, DeleteOptions, Rows } from "../loader.ts"
import { withConstants } from "../rows/constants.ts"
import type { AnyBatch } from "../rows/source-batch.ts"
import type { Run } from "../run/run.ts"
import type { Pipeline } from "./pipeline.ts"

const fileBytes = 16 * 1024 * 1024
const largestCall = 1024 * 1024 * 1024
/** Encoding gives the event loop a turn after this many bytes: for the host's sake, and so that sockets stay fed. */
const sliceBytes = 128 * 1024

const inputError = (cause: unknown): LoadError =>
  cause instanceof LoadError ? cause : new LoadError({ reason: "Input", message: messageOf(cause), cause })

const cursorJson = (cursor: Cursor | undefined): string | undefined => {
  try {
    return cursor === undefined ? undefined : jsonForm(cursor)
  } catch (thrown) {
    throw thrown instanceof RefusedValue ? inputError(`The cursor can't be saved: ${thrown.reason}.`) : thrown
  }
}

/** Takes rows into the open file, and cuts it when it is full, flushed or old. Its caller makes one call at a time. */
export class Intake {
  readonly #run: Run
  readonly #pipeline: Pipeline
  #file: OpenFile | undefined
  #createdAt = new Date()
  #timer: Fiber.Fiber<unknown> | undefined
  #sequence: number
  #offset: number
  /** Set during a call with a cursor, whose rows must stay in one file. */
  #isHeld = false
  #isCutDue = false
  #pauseAt = sliceBytes
  #lastFileRows = 0

  constructor(run: Run, pipeline: Pipeline) {
    this.#run = run
    this.#pipeline = pipeline
    this.#sequence = run.totals.files
    this.#offset = run.totals.read
  }

  /** How many files the load has cut. */
  get files(): number {
    return this.#sequence
  }

  insert(rows: Rows<unknown>, cursor: Cursor | undefined): Effect.Effect<void, LoadError> {
    return this.#addRows("insert", rows, cursor, undefined)
  }

  delete(rows: Rows<unknown>, { by, cursor }: DeleteOptions): Effect.Effect<void, LoadError> {
    const findColumns = (): ReadonlyArray<number> => {
      const names = by === undefined ? undefined : [by].flat()
      if (names?.length === 0 || names?.some((name) => typeof name !== "string")) {
        throw inputError("The by of a delete must be a column name, or a list of them.")
      }
      return this.#run.parts.sorter.columnsOf(names)
    }
    return Effect.flatMap(Effect.try({ try: findColumns, catch: inputError }), (columns) =>
      this.#addRows("delete", rows, cursor, columns),
    )
  }

  insertBatch(
    batch: AnyBatch,
    { start = 0, end = batch.lines.length, cursor }: BatchOptions,
  ): Effect.Effect<void, LoadError> {
    const add = this.#run.parts.sorter.forBatch(withConstants(batch))
    return this.#addIndexed(start, Math.min(end, batch.lines.length), cursor, add)
  }

  /** Sends the open file on its way. */
  cut(): void {
    const file = this.#file
    this.#isCutDue = this.#isHeld
    if (!file || this.#isHeld) return
    this.#file = undefined
    this.#timer?.interruptUnsafe()
    this.#pauseAt -= file.size
    const frozen = file.freeze()
    if (file.inputRows === 0 && file.cursor === undefined) {
      this.#pipeline.buffers.give(frozen.bytes)
      return
    }
    this.#offset += file.inputRows
    this.#lastFileRows = frozen.count
    this.#pipeline.buffers.expect(frozen.starts.at(-1)!)
    this.#pipeline.submit(frozen, { sequence: ++this.#sequence, createdAt: this.#createdAt })
    this.#count()
    this.#run.reportProgress()
  }

  #addRows(
    call: string,
    rows: Rows<unknown>,
    cursor: Cursor | undefined,
    deleteBy: ReadonlyArray<number> | undefined,
  ): Effect.Effect<void, LoadError> {
    const { sorter } = this.#run.parts
    const addRow = (file: OpenFile, row: unknown): void => {
      file.setOrigin(null, 0)
      sorter.addObject(file, row, deleteBy)
    }
    if (Array.isArray(rows)) return this.#addIndexed(0, rows.length, cursor, (file, index) => addRow(file, rows[index]))
    const refuse = (message: string): Effect.Effect<never, LoadError> => Effect.fail(inputError(message))
    if (typeof rows !== "object" || rows === null || !(Symbol.iterator in rows || Symbol.asyncIterator in rows)) {
      return refuse(
        `${call} takes an array, an iterable or an async iterable of rows. For one row, write ${call}([row]).`,
      )
    }
    if (cursor !== undefined)
      return refuse(`${call} with a cursor takes an array, since those rows must commit together.`)
    return this.#addIterated(rows, addRow)
  }

  #addIndexed(start: number, end: number, cursor: Cursor | undefined, add: AddRecord): Effect.Effect<void, LoadError> {
    const { batchSize } = this.#run.parts.limits
    let index = start
    /** The file that this call began in, and how many rows it had then. */
    const first = this.#file
    const rowsBefore = first?.inputRows ?? 0
    const addSlice = (): void => {
      const file = this.#open()
      const most = this.#isHeld ? Number.POSITIVE_INFINITY : batchSize
      const stopAt = this.#isHeld ? this.#pauseAt : Math.min(this.#pauseAt, fileBytes)
      do add(file, index++)
      while (index < end && file.inputRows < most && file.size < stopAt)
      if (file.size > largestCall)
        throw inputError("The rows of one call with a cursor may take up 1 GiB. Make smaller calls.")
    }
    return Effect.gen({ self: this }, function* () {
      const json = yield* Effect.try({ try: () => cursorJson(cursor), catch: inputError })
      if (json !== undefined) {
        if (rowsBefore + end - start > batchSize) this.cut()
        yield* this.#pause()
        this.#open()
        this.#isHeld = true
      }
      while (index < end) {
        if (this.#mustPause()) yield* this.#pause()
        yield* Effect.try({ try: addSlice, catch: inputError })
        if (!this.#isHeld) this.#cutIfFull()
      }
      if (json === undefined) return
      this.#file!.cursor = json
      this.#isHeld = false
      this.#cutIfFull()
    }).pipe(
      Effect.onError(() =>
        Effect.sync(() => {
          // A call that fails leaves none of its rows in the open file, so that no row is saved without its cursor.
          this.#file?.truncate(this.#file === first ? rowsBefore : 0)
          this.#isHeld = false
          this.cut()
        }),
      ),
      Effect.ensuring(Effect.sync(() => this.#count())),
    )
  }

  #addIterated(rows: Rows<unknown>, addRow: (file: OpenFile, row: unknown) => void): Effect.Effect<void, LoadError> {
    const add = (row: unknown): boolean => {
      addRow(this.#open(), row)
      this.#cutIfFull()
      return this.#mustPause()
    }
    // One promise for the whole loop: a source's rows shouldn't each pay for a step of the Effect runtime.
    const pump = async (stop: AbortSignal): Promise<void> => {
      const pause = (): Promise<void> => {
        this.#count()
        return Effect.runPromise(this.#pause(), { signal: stop })
      }
      if (this.#mustPause()) await pause()
      if (Symbol.asyncIterator in rows) {
        for await (const row of rows) {
          if (this.#mustPause()) await pause()
          if (stop.aborted) return
          if (add(row)) await pause()
        }
      } else for (const row of rows) if (add(row)) await pause()
      this.#count()
    }
    return Effect.tryPromise({ try: pump, catch: inputError })
  }

  #open(): OpenFile {
    if (this.#file) return this.#file
    const { encoder, limits } = this.#run.parts
    this.#file = new OpenFile(encoder, this.#offset, this.#pipeline.buffers.take(), this.#lastFileRows)
    this.#createdAt = new Date()
    this.#timer = this.#pipeline.background(
      Effect.map(Effect.sleep(limits.flushIntervalMs), () => {
        this.#timer = undefined
        this.cut()
      }),
    )
    return this.#file
  }

  #cutIfFull(): void {
    const file = this.#file!
    if (this.#isCutDue || file.inputRows >= this.#run.parts.limits.batchSize || file.size >= fileBytes) this.cut()
  }

  #mustPause(): boolean {
    return this.#file ? this.#file.size >= this.#pauseAt : this.#pauseAt <= 0 || !this.#pipeline.hasRoom
  }

  /** Lets the event loop run, then waits for room if a new file is to start. */
  #pause(): Effect.Effect<void> {
    return Effect.gen({ self: this }, function* () {
      if ((this.#file?.size ?? 0) >= this.#pauseAt) {
        yield* Effect.yieldNow
        this.#pauseAt = (this.#file?.size ?? 0) + sliceBytes
      }
      if (!this.#file) yield* this.#pipeline.room
    })
  }

  #count(): void {
    this.#run.taken = this.#offset + (this.#file?.inputRows ?? 0)
  }
}
