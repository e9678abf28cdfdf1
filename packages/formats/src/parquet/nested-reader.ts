import { put } from "../columns/object-batches.ts"
import type { Row } from "../json/json-blocks.ts"
import type { DecodedLeaf, Shape } from "./fields.ts"
import type { FieldReader } from "./flat-reader.ts"
import type { Entries, LeafReader } from "./pages/leaf-reader.ts"
import { keyText } from "./printable.ts"
import { Unfit } from "./types/decoding.ts"
import { Unsupported } from "./unsupported.ts"

/** Roughly what a value in a list takes up, beyond its own bytes. */
const entryBytes = 16
const enoughBytes = 1024 * 1024
/** Past this a row could only be rejected, if it fitted in memory at all. */
const largestRow = 256 * 1024 * 1024

const disagree = (): Error => new Error("the columns of a nested field don't agree")

/** A leaf's entries, read as far as some whole rows, and a place among them. */
class Queue {
  readonly #leaf: DecodedLeaf
  readonly #reader: LeafReader
  readonly #queued: Entries[] = []
  /** The place is in the first of `#queued`. */
  #entries: Entries | undefined
  #at = 0
  /** How many bytes the leaf had come to at the start of each row that is queued. */
  #rowStarts: number[] = []
  #bytes = 0

  constructor(leaf: DecodedLeaf, reader: LeafReader) {
    this.#leaf = leaf
    this.#reader = reader
  }

  get definition(): number {
    return this.#entries?.definitions?.[this.#at] ?? this.#leaf.maxDefinition
  }

  get repetition(): number {
    return this.#entries?.repetitions?.[this.#at] ?? 0
  }

  /** Gives the entry's value, and moves on. */
  next(): unknown {
    if (this.#entries === undefined) throw disagree()
    const { bytes, spans } = this.#entries
    const at = this.#at++ * 2
    if (at + 2 === spans.length) {
      this.#queued.shift()
      this.#entries = this.#queued[0]
      this.#at = 0
    }
    return spans[at]! < 0 ? null : this.#leaf.decoding.read(bytes, spans[at]!, spans[at + 1]!)
  }

  /** Gives the number of whole rows. A row is known to be whole when the next one starts. */
  async fill(wanted: number): Promise<number> {
    for (;;) {
      const whole = this.#rowStarts.length - (this.#leaf.maxRepetition > 0 ? 1 : 0)
      const size = this.#bytes - (this.#rowStarts[0] ?? this.#bytes)
      if (whole >= wanted || (whole > 0 && size >= enoughBytes)) return whole
      if (size > largestRow) {
        throw new Unsupported(`a row holds more than ${largestRow / 2 ** 20} MiB in one list or map. Split that row`)
      }
      const count = await this.#reader.ready()
      if (count === 0) return this.#rowStarts.length
      this.#add(this.#reader.take(count))
    }
  }

  /** Forgets the rows that were assembled. */
  drop(rows: number): void {
    if (this.repetition > 0) throw disagree()
    this.#rowStarts = this.#rowStarts.slice(rows)
  }

  #add(entries: Entries): void {
    const { repetitions, spans } = entries
    if (repetitions?.[0] && this.#rowStarts.length === 0) throw new Error("a column starts in the middle of a list")
    let bytes = this.#bytes
    for (let at = 0; at < spans.length; at += 2) {
      if (!repetitions?.[at >> 1]) this.#rowStarts.push(bytes)
      bytes += entryBytes + spans[at + 1]! - spans[at]!
    }
    this.#bytes = bytes
    this.#queued.push(entries)
    this.#entries = this.#queued[0]
  }
}

/** Puts lists, maps and structs together again from the levels of their leaves. */
export const nestedReader = (
  top: Shape,
  leaves: ReadonlyArray<DecodedLeaf>,
  readers: ReadonlyArray<LeafReader>,
): FieldReader => {
  const queues = leaves.map((leaf, index) => new Queue(leaf, readers[index]!))
  let fault: string | undefined

  const skip = <Value>({ from, to }: Shape, value: Value): Value => {
    for (let leaf = from; leaf < to; leaf++) queues[leaf]!.next()
    return value
  }

  const leafValue = (queue: Queue): unknown => {
    const value = queue.next()
    if (typeof value === "object" && value instanceof Unfit) fault ??= value.reason
    return value
  }

  const assemble = (shape: Shape): unknown => {
    const first = queues[shape.from]!
    switch (shape.kind) {
      case "leaf":
        return leafValue(first)
      case "optional":
        return first.definition < shape.definition ? skip(shape, null) : assemble(shape.content)
      case "list": {
        if (first.definition < shape.definition) return skip(shape, [])
        const { item, repetition } = shape
        // A leaf gives its own NULLs.
        const isLeaf = (item.kind === "optional" ? item.content : item).kind === "leaf"
        const items: unknown[] = []
        do items.push(isLeaf ? leafValue(first) : assemble(item))
        while (first.repetition === repetition)
        return items
      }
      case "struct": {
        const row: Row = {}
        for (const [name, member] of shape.members) put(row, name, assemble(member))
        return row
      }
      case "map": {
        const row: Row = {}
        for (const entry of assemble(shape.entries) as Row[]) {
          const [key, value] = Object.values(entry)
          put(row, keyText(key), value)
        }
        return row
      }
      case "variant":
        fault ??= "a VARIANT value can't be read. Write the column as JSON"
        for (const queue of queues.slice(shape.from, shape.to)) {
          // It may hold lists of its own, whose entries repeat at a deeper level than anything around it.
          do queue.next()
          while (queue.repetition > shape.repetition)
        }
        return "(VARIANT)"
    }
  }

  return {
    ready: async (wanted) => {
      let rows = wanted
      for (const queue of queues) rows = Math.min(rows, await queue.fill(rows))
      return rows
    },
    take: (count) => {
      const values = Array.from({ length: count }, () => {
        fault = undefined
        const value = assemble(top)
        return fault === undefined ? value : new Unfit(fault, value)
      })
      for (const queue of queues) queue.drop(count)
      return { isPlain: false, value: (record) => values[record] }
    },
  }
}
