import { limits } from "@pgbarge/core"
import { FormatError } from "../format-error.ts"
import { plainTextEnd } from "./tokens.ts"

/** Records that follow one another in `bytes`. Of one that is too long, which stands alone, only the start. */
export interface Pieces {
  readonly bytes: Buffer
  /** A start and an end for each record. */
  readonly bounds: ReadonlyArray<number>
  readonly lines: ReadonlyArray<number>
  readonly isTooLong: boolean
}

export interface Splitter {
  /** The records that end in this chunk. */
  add(chunk: Buffer): Pieces[]
  end(): Pieces[]
}

const mostRecords = 2000

/** Collects a chunk's records, and gathers one that crosses chunks in bounded memory. */
class Collector {
  #held: Buffer[] = []
  heldBytes = 0
  #done: Pieces[] = []
  #bounds: number[] = []
  #lines: number[] = []

  /** The start of a record that a later chunk ends. */
  hold(part: Buffer): void {
    const wasWithin = this.heldBytes <= limits.rowBytes
    this.heldBytes += part.length
    if (wasWithin && part.length > 0) this.#held.push(part)
    if (wasWithin && this.heldBytes > limits.rowBytes) this.#held = [Buffer.concat(this.#held, 1024)]
  }

  close(chunk: Buffer, start: number, end: number, line: number): void {
    if (this.heldBytes > 0) {
      this.hold(chunk.subarray(start, end))
      const bytes = Buffer.concat(this.#held)
      this.#done.push({ bytes, bounds: [0, bytes.length], lines: [line], isTooLong: this.heldBytes > limits.rowBytes })
      this.#held = []
      this.heldBytes = 0
      return
    }
    this.#bounds.push(start, end)
    if (this.#lines.push(line) === mostRecords) this.#seal(chunk)
  }

  take(chunk: Buffer): Pieces[] {
    this.#seal(chunk)
    return this.#done.splice(0)
  }

  /** The held record, which the file's end closes. */
  takeLast(line: number): Pieces[] {
    const none = Buffer.alloc(0)
    if (this.heldBytes > 0) this.close(none, 0, 0, line)
    return this.take(none)
  }

  #seal(bytes: Buffer): void {
    if (this.#lines.length === 0) return
    this.#done.push({ bytes, bounds: this.#bounds, lines: this.#lines, isTooLong: false })
    this.#bounds = []
    this.#lines = []
  }
}

export const splitLines = (lineBreak: number): Splitter => {
  const collector = new Collector()
  let line = 1
  return {
    add(chunk) {
      let start = 0
      for (let at = chunk.indexOf(lineBreak); at >= 0; at = chunk.indexOf(lineBreak, start)) {
        collector.close(chunk, start, at, line++)
        start = at + 1
      }
      collector.hold(chunk.subarray(start))
      return collector.take(chunk)
    },
    end: () => collector.takeLast(line),
  }
}

/** Splits the elements of an array, or objects that follow one another over several lines each. */
export const splitValues = (name: string, lineBreak: number): Splitter => {
  const collector = new Collector()
  let line = 1
  let inArray = false
  /** The line on which the open record started, or 0 between records. */
  let opened = 0
  let depth = 0
  let inString = false
  let isEscaped = false
  return {
    add(chunk) {
      let start = 0
      const close = (end: number): void => {
        collector.close(chunk, start, end, opened)
        opened = 0
      }
      const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length)
      for (let at = 0; at < chunk.length; at++) {
        if (inString && !isEscaped) at = plainTextEnd(chunk, view, at, chunk.length - 1)
        const byte = chunk[at]!
        if (byte === lineBreak) line++
        if (inString) {
          inString = isEscaped || byte !== 34
          isEscaped = !isEscaped && byte === 92
          continue
        }
        if (opened > 0 && depth === 0 && (byte === 44 || byte === 93 || byte === lineBreak)) close(at)
        if (opened === 0) {
          if (byte <= 32 || byte === 44) continue
          if (byte === (inArray ? 93 : 91)) {
            inArray = !inArray
            continue
          }
          opened = line
          start = at
        }
        if (byte === 34) inString = true
        else if (byte === 91 || byte === 123) depth++
        else if ((byte === 93 || byte === 125) && depth > 0 && --depth === 0) close(at + 1)
      }
      if (opened > 0) collector.hold(chunk.subarray(start))
      return collector.take(chunk)
    },
    end() {
      if (!inArray && depth === 0 && !inString) return collector.takeLast(opened)
      const what = opened > 0 ? `the record that starts on line ${opened}` : "its array"
      throw new FormatError(
        "Unreadable",
        `${name} ends inside ${what}: it is truncated, or a quote or bracket is missing.`,
      )
    },
  }
}
