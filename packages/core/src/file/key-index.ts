import * as Effect from "effect/Effect"
import { absent, binary } from "../encode/fields.ts"
import type { Target } from "../table/target.ts"
import { type Exactness, exactnessOf } from "./exact-keys.ts"
import { type FrozenFile, fieldAt, hasDeletes, shapeOf } from "./frozen-file.ts"

const rowsPerStep = 8192

/** Whether a delete by these columns removes one key's row at most. */
export const coversKey = (by: ReadonlyArray<number>, key: ReadonlyArray<number>): boolean =>
  key.length > 0 && key.every((column) => by.includes(column))

/** The client's idea of which rows share a key. Equal bytes are always the same key; `isExact` says that no others are. */
export class KeyIndex {
  isExact: boolean
  /** By row: the nearest earlier row with the same key, or -1. Absent where no key repeats. */
  previous: Int32Array | undefined
  /** Whether it has deletes that may affect rows of any key. */
  readonly #reachesAll: boolean
  readonly #file: FrozenFile
  readonly #key: ReadonlyArray<number>
  readonly #exactness: ReadonlyArray<Exactness>
  /** Whether every row has a key, greater than the last. Then the first and last rows mostly tell all. */
  ascends = false
  /** Open addressing. A slot holds a row's number plus one, then its hash. */
  #slots: Int32Array | undefined

  private constructor(file: FrozenFile, { key, keyNames, keyIndex, deletesAlone }: Target) {
    this.#reachesAll = file.deleteBy.some((by) => by && !(deletesAlone && coversKey(by, key)))
    this.#file = file
    this.#key = key
    this.#exactness = key.map((column) => exactnessOf(file.fields[column]!, keyIndex?.nullsAreEqual ?? false))
    this.isExact = keyNames.length === 0 || (key.length > 0 && !!keyIndex?.isDeterministic)
  }

  /** In steps, so that a large file doesn't hold the host's event loop. */
  static of(file: FrozenFile, target: Target): Effect.Effect<KeyIndex> {
    return Effect.gen(function* () {
      const index = new KeyIndex(file, target)
      const count = target.key.length > 0 ? file.count : 0
      index.ascends = count > 0
      for (let start = 0; start < count && index.ascends; start += rowsPerStep) {
        if (start > 0) yield* Effect.yieldNow
        index.ascends = index.#ascendsIn(start, Math.min(start + rowsPerStep, count))
      }
      if (index.ascends) return index
      index.#slots = slotsFor(count)
      for (let start = 0; start < count; start += rowsPerStep) {
        if (start > 0) yield* Effect.yieldNow
        index.#fill(index.#slots, start, Math.min(start + rowsPerStep, count))
      }
      return index
    })
  }

  /** The rows that the earlier file's could affect. Its buffer must still be its own. */
  rowsAfter(earlier: KeyIndex): ReadonlyArray<number> | "all" {
    if (this.#reachesAll || earlier.#reachesAll) return "all"
    const areExact = this.isExact && earlier.isExact
    // An upsert would meet the other's row at its lock. A delete, or a look-up that leaves a row out, would pass it by.
    if (!areExact && (this.isExact || hasDeletes(this.#file))) return "all"
    if (this.ascends && earlier.ascends && (earlier.#endsBefore(this) || this.#endsBefore(earlier))) return []
    const [slots, theirs] = [this.#hashed(), earlier.#hashed()]
    const shared: Array<number> = []
    for (let slot = 0; slot < slots.length; slot += 2) {
      const last = slots[slot]! - 1
      if (last < 0 || theirs[earlier.#find(theirs, this.#file, last, slots[slot + 1]!)] === 0) continue
      for (let row = last; row >= 0; row = this.previous?.[row] ?? -1) shared.push(row)
      if (!areExact || shared.length > this.#file.count / 2) return "all"
    }
    return shared
  }

  #endsBefore(other: KeyIndex): boolean {
    return this.#compare(this.#file.count - 1, other.#file, 0) < 0
  }

  #ascendsIn(start: number, end: number): boolean {
    const file = this.#file
    for (let row = start; row < end; row++) {
      if (!this.#inspect(row) || (row > 0 && this.#compare(row - 1, file, row) >= 0)) return false
    }
    return true
  }

  #hashed(): Int32Array {
    if (!this.#slots) {
      this.#slots = slotsFor(this.#file.count)
      this.#fill(this.#slots, 0, this.#file.count)
    }
    return this.#slots
  }

  #fill(slots: Int32Array, start: number, end: number): void {
    const file = this.#file
    for (let row = start; row < end; row++) {
      if (!this.#inspect(row)) continue
      const hash = this.#hash(row)
      const slot = this.#find(slots, file, row, hash)
      if (slots[slot] !== 0) {
        this.previous ??= new Int32Array(file.count).fill(-1)
        this.previous[row] = slots[slot]! - 1
      }
      slots[slot] = row + 1
      slots[slot + 1] = hash
    }
  }

  /** Notes whether the row's key is exact, and says whether the row gives all of it. */
  #inspect(row: number): boolean {
    const file = this.#file
    for (let part = 0; part < this.#key.length; part++) {
      const exactness = this.#exactness[part]!
      const form = shapeOf(file, row)[this.#key[part]!]
      const start = fieldAt(file, row, this.#key[part]!) + 4
      const size = form === absent ? -1 : file.view.getInt32(start - 4)
      if (size < 0) {
        this.isExact &&= form === absent ? exactness.whenAbsent : exactness.whenNull
        return false
      }
      this.isExact &&= form === binary && exactness.whenBinary(file.bytes, start, start + size)
    }
    return true
  }

  #hash(row: number): number {
    const { bytes, view } = this.#file
    let hash = 0
    for (let part = 0; part < this.#key.length; part++) {
      let at = fieldAt(this.#file, row, this.#key[part]!) + 4
      const end = at + view.getInt32(at - 4)
      for (; at + 4 <= end; at += 4) hash = mix(hash, view.getInt32(at))
      for (; at < end; at++) hash = mix(hash, bytes[at]!)
    }
    return hash
  }

  /** The slot of that row's key, or the empty one where it would go. */
  #find(slots: Int32Array, file: FrozenFile, row: number, hash: number): number {
    const mask = slots.length - 2
    let slot = (hash << 1) & mask
    while (slots[slot] !== 0 && !(slots[slot + 1] === hash && this.#compare(slots[slot]! - 1, file, row) === 0)) {
      slot = (slot + 2) & mask
    }
    return slot
  }

  /** An order of our own, by form, length and bytes. Ids and times ascend in it as they do in the server's. */
  #compare(ownRow: number, file: FrozenFile, row: number): number {
    const own = this.#file
    for (let part = 0; part < this.#key.length; part++) {
      const column = this.#key[part]!
      let order = shapeOf(own, ownRow)[column]! - shapeOf(file, row)[column]!
      let a = fieldAt(own, ownRow, column)
      let b = fieldAt(file, row, column)
      const end = a + 4 + own.view.getInt32(a)
      for (; order === 0 && a + 4 <= end; a += 4, b += 4) order = own.view.getUint32(a) - file.view.getUint32(b)
      for (; order === 0 && a < end; a++, b++) order = own.bytes[a]! - file.bytes[b]!
      if (order !== 0) return order
    }
    return 0
  }
}

const slotsFor = (rows: number): Int32Array => new Int32Array(2 ** Math.ceil(Math.log2(rows * 3 + 2)))

const mix = (hash: number, word: number): number => {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1)
  return mixed ^ (mixed >>> 15)
}
