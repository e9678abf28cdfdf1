import { numericScale } from "../encode/codecs/numeric.ts"
import { absent, binary, type Field } from "../encode/fields.ts"
import type { Target } from "../table/target.ts"
import { type FrozenFile, fieldAt, shapeOf } from "./frozen-file.ts"

/** Whether the index calls this value equal only to values with the same bytes. */
type ExactTest = (bytes: Buffer, start: number, end: number) => boolean

const always: ExactTest = () => true
const never: ExactTest = () => false
const space = 0x20

const exactTest = ({ column: { type, modifier }, codecName }: Field): ExactTest => {
  if (type.isEnum) return always
  if (!type.isBuiltIn) return never
  if (/^(int[248]|bool|uuid|date|bytea)$/.test(type.name)) return always
  if (type.name.startsWith("timestamp")) return modifier === -1 || modifier === 6 ? always : never
  // Bit 10 of the modifier is the sign of the scale; a negative scale rounds whole numbers.
  if (type.name === "numeric" && (modifier === -1 || ((modifier - 4) & 0x400) === 0)) {
    return (bytes, start) => numericScale(bytes, start) === 0
  }
  if (codecName !== "text") return never
  const dropsSpaces = type.name === "bpchar" || modifier !== -1
  return dropsSpaces ? (bytes, start, end) => start === end || bytes[end - 1] !== space : always
}

const makesFreshValues = (expression: string): boolean => /^nextval\(|^(\w+\.)?\w*uuid\w*\(\)$/.test(expression)

/** The client's idea of which rows share a key. Equal bytes are always the same key; `isExact` says that no others are. */
export class KeyIndex {
  isExact: boolean
  /** By row: the nearest earlier row with the same key, or -1. Absent where no key repeats. */
  previous: Int32Array | undefined
  readonly #file: FrozenFile
  readonly #key: ReadonlyArray<number>
  /** Open addressing. A slot holds a row's number plus one, then its hash. */
  readonly #slots: Int32Array

  constructor(file: FrozenFile, target: Target) {
    this.#file = file
    this.#key = target.key
    this.isExact = target.keyNames.length === 0 || (target.key.length > 0 && !!target.keyIndex?.isDeterministic)
    this.#slots = new Int32Array(target.key.length > 0 ? 2 ** Math.ceil(Math.log2(file.count * 3 + 2)) : 0)
    if (target.key.length > 0) this.#build(target)
  }

  /** The other file's buffer must still be its own. */
  sharesKeyWith(other: KeyIndex): boolean {
    const slots = this.#slots
    for (let slot = 0; slot < slots.length; slot += 2) {
      const row = slots[slot]! - 1
      if (row >= 0 && other.#slots[other.#find(this.#file, row, slots[slot + 1]!)] !== 0) return true
    }
    return false
  }

  #build({ key, keyIndex }: Target): void {
    const file = this.#file
    const { bytes, view, count, fields } = file
    const tests = key.map((column) => exactTest(fields[column]!))
    const exactWhenNull = key.map((column) => fields[column]!.column.notNull || !keyIndex?.nullsAreEqual)
    const exactWhenAbsent = key.map((column, part) => {
      const fill = fields[column]!.column.default
      return fill === undefined ? exactWhenNull[part]! : makesFreshValues(fill)
    })
    rows: for (let row = 0; row < count; row++) {
      let hash = 0
      for (let part = 0; part < key.length; part++) {
        const form = shapeOf(file, row)[key[part]!]
        const start = fieldAt(file, row, key[part]!) + 4
        const size = form === absent ? -1 : view.getInt32(start - 4)
        if (size < 0) {
          this.isExact &&= (form === absent ? exactWhenAbsent : exactWhenNull)[part]!
          continue rows
        }
        const end = start + size
        this.isExact &&= form === binary && tests[part]!(bytes, start, end)
        let at = start
        for (; at + 4 <= end; at += 4) hash = mix(hash, view.getInt32(at))
        for (; at < end; at++) hash = mix(hash, bytes[at]!)
      }
      const slot = this.#find(file, row, hash)
      if (this.#slots[slot] !== 0) {
        this.previous ??= new Int32Array(count).fill(-1)
        this.previous[row] = this.#slots[slot]! - 1
      }
      this.#slots[slot] = row + 1
      this.#slots[slot + 1] = hash
    }
  }

  /** The slot of that row's key, or the empty one where it would go. */
  #find(file: FrozenFile, row: number, hash: number): number {
    const slots = this.#slots
    const mask = slots.length - 2
    let slot = (hash << 1) & mask
    while (slots[slot] !== 0 && !(slots[slot + 1] === hash && this.#sameKey(slots[slot]! - 1, file, row))) {
      slot = (slot + 2) & mask
    }
    return slot
  }

  #sameKey(ownRow: number, file: FrozenFile, row: number): boolean {
    const own = this.#file
    return this.#key.every((column) => {
      if (shapeOf(own, ownRow)[column] !== shapeOf(file, row)[column]) return false
      const [a, b] = [fieldAt(own, ownRow, column), fieldAt(file, row, column)]
      for (let index = 0, size = 4 + own.view.getInt32(a); index < size; index++) {
        if (own.bytes[a + index] !== file.bytes[b + index]) return false
      }
      return true
    })
  }
}

const mix = (hash: number, word: number): number => {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1)
  return mixed ^ (mixed >>> 15)
}
