import { limits } from "@pgbarge/core"
import { FormatError } from "../format-error.ts"

/** One record's text. Of one that is too long, only the start. */
export interface Piece {
  readonly bytes: Buffer
  readonly line: number
  readonly isTooLong: boolean
}

export interface Splitter {
  /** The records that end in this chunk. */
  add(chunk: Buffer): Piece[]
  end(): Piece[]
}

/** Gathers a record across chunks, in bounded memory. */
class Gatherer {
  #parts: Buffer[] = []
  size = 0

  add(part: Buffer): void {
    const wasWithin = this.size <= limits.rowBytes
    this.size += part.length
    if (wasWithin && part.length > 0) this.#parts.push(part)
    if (wasWithin && this.size > limits.rowBytes) this.#parts = [Buffer.concat(this.#parts, 1024)]
  }

  take(last: Buffer, line: number): Piece {
    this.add(last)
    const bytes = this.#parts.length === 1 ? this.#parts[0]! : Buffer.concat(this.#parts)
    const piece = { bytes, line, isTooLong: this.size > limits.rowBytes }
    this.#parts = []
    this.size = 0
    return piece
  }
}

export const splitLines = (lineBreak: number): Splitter => {
  const gatherer = new Gatherer()
  let line = 1
  return {
    add(chunk) {
      const pieces: Piece[] = []
      let start = 0
      for (let at = chunk.indexOf(lineBreak); at >= 0; at = chunk.indexOf(lineBreak, start)) {
        pieces.push(gatherer.take(chunk.subarray(start, at), line++))
        start = at + 1
      }
      gatherer.add(chunk.subarray(start))
      return pieces
    },
    end: () => (gatherer.size > 0 ? [gatherer.take(Buffer.alloc(0), line)] : []),
  }
}

/** Splits the elements of an array, or objects that follow one another over several lines each. */
export const splitValues = (name: string, lineBreak: number): Splitter => {
  const gatherer = new Gatherer()
  let line = 1
  let inArray = false
  /** The line on which the open record started, or 0 between records. */
  let opened = 0
  let depth = 0
  let inString = false
  let isEscaped = false
  return {
    add(chunk) {
      const pieces: Piece[] = []
      let start = 0
      const close = (end: number): void => {
        pieces.push(gatherer.take(chunk.subarray(start, end), opened))
        opened = 0
      }
      for (let at = 0; at < chunk.length; at++) {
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
      if (opened > 0) gatherer.add(chunk.subarray(start))
      return pieces
    },
    end() {
      if (!inArray && depth === 0 && !inString) return opened > 0 ? [gatherer.take(Buffer.alloc(0), opened)] : []
      const what = opened > 0 ? `the record that starts on line ${opened}` : "its array"
      throw new FormatError(
        "Unreadable",
        `${name} ends inside ${what}: it is truncated, or a quote or bracket is missing.`,
      )
    },
  }
}
