import { put } from "../columns/object-batches.ts"
import type { Row } from "../json/json-blocks.ts"
import type { DecodedLeaf, Shape } from "./fields.ts"
import type { FieldReader } from "./flat-reader.ts"
import type { LeafReader } from "./pages/leaf-reader.ts"
import { keyText } from "./printable.ts"
import { Unfit } from "./types/decoding.ts"
import { Unsupported } from "./unsupported.ts"

/** Roughly what a value in a list takes up, beyond its own bytes. */
const entryBytes = 16
const enoughBytes = 1024 * 1024
/** Past this a row could only be rejected, if it fitted in memory at all. */
const largestRow = 256 * 1024 * 1024

/** A leaf's entries, decoded as far as some whole rows. */
class Queue {
  definitions: number[] = []
  repetitions: number[] = []
  values: unknown[] = []
  /** The next entry to assemble. */
  at = 0
  readonly #leaf: DecodedLeaf
  readonly #reader: LeafReader
  /** How many bytes the leaf had come to at the start of each row that is queued. */
  #rowStarts: number[] = []
  #bytes = 0

  constructor(leaf: DecodedLeaf, reader: LeafReader) {
    this.#leaf = leaf
    this.#reader = reader
  }

  /** Gives the number of whole rows. A row is known to be whole when the next one starts. */
  async fill(wanted: number): Promise<number> {
    for (;;) {
      const whole = this.#rowStarts.length - (this.#leaf.maxRepetition > 0 ? 1 : 0)
      const size = this.#bytes - (this.#rowStarts[0] ?? this.#bytes)
      if (whole >= wanted || (whole > 0 && size >= enoughBytes)) return whole
      if (size > largestRow)
        throw new Unsupported(`a row holds more than ${largestRow / 2 ** 20} MiB in one list or map. Split that row`)
      const count = await this.#reader.ready()
      if (count === 0) return this.#rowStarts.length
      this.#add(count)
    }
  }

  /** Forgets the rows that were assembled. */
  drop(rows: number): void {
    if (this.repetitions[this.at]) throw new Error("the columns of a nested field don't agree")
    this.definitions = this.definitions.slice(this.at)
    this.repetitions = this.repetitions.slice(this.at)
    this.values = this.values.slice(this.at)
    this.#rowStarts = this.#rowStarts.slice(rows)
    this.at = 0
  }

  #add(count: number): void {
    const { definitions, repetitions, spans, bytes } = this.#reader.take(count)
    const { read } = this.#leaf.decoding
    for (let entry = 0; entry < count; entry++) {
      const start = spans[entry * 2]!
      const end = spans[entry * 2 + 1]!
      const repetition = repetitions ? repetitions[entry]! : 0
      if (repetition === 0) this.#rowStarts.push(this.#bytes)
      else if (this.#rowStarts.length === 0) throw new Error("a column starts in the middle of a list")
      this.definitions.push(definitions ? definitions[entry]! : this.#leaf.maxDefinition)
      this.repetitions.push(repetition)
      this.values.push(start < 0 ? null : read(bytes, start, end))
      this.#bytes += entryBytes + end - start
    }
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
    for (let leaf = from; leaf < to; leaf++) queues[leaf]!.at++
    return value
  }

  const assemble = (shape: Shape): unknown => {
    const first = queues[shape.from]!
    switch (shape.kind) {
      case "leaf": {
        const value = first.values[first.at++]
        if (value === undefined) throw new Error("the columns of a nested field don't agree")
        if (value instanceof Unfit) fault ??= value.reason
        return value
      }
      case "optional":
        return first.definitions[first.at]! < shape.definition ? skip(shape, null) : assemble(shape.content)
      case "list": {
        if (first.definitions[first.at]! < shape.definition) return skip(shape, [])
        const items: unknown[] = []
        do items.push(assemble(shape.item))
        while (first.repetitions[first.at] === shape.repetition)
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
          do queue.at++
          while (queue.repetitions[queue.at]! > shape.repetition)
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
