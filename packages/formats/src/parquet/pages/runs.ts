/**
 * Reads Parquet's mix of repeated and bit-packed runs, a few values at a time: ten bytes of it can stand for a billion.
 * It holds levels, dictionary indexes and booleans.
 */
export class Runs {
  readonly #bytes: Uint8Array
  readonly #width: number
  #next = 0
  #left = 0
  /** The value of a repeated run, or -1 in a packed one. */
  #repeated = 0
  /** In a packed run, the byte and the bit at which the next value starts. */
  #byte = 0
  #bit = 0

  constructor(bytes: Uint8Array, width: number) {
    if (!(width <= 32)) throw new Error("a page has a bit width past 32")
    this.#bytes = bytes
    this.#width = width
    if (width === 0) this.#left = Number.MAX_SAFE_INTEGER
  }

  /** Passes over the next `count` values if they are one run of `value`. */
  skip(value: number, count: number): boolean {
    if (count > 0) while (this.#left === 0) this.#startRun()
    if (this.#repeated !== value || this.#left < count) return false
    this.#left -= count
    return true
  }

  /** Fills `values`. */
  read(values: Int32Array): Int32Array {
    const count = values.length
    for (let at = 0; at < count; ) {
      while (this.#left === 0) this.#startRun()
      const end = at + Math.min(this.#left, count - at)
      if (this.#repeated < 0) this.#unpack(values, at, end)
      else values.fill(this.#repeated, at, end)
      this.#left -= end - at
      at = end
    }
    return values
  }

  #startRun(): void {
    const bytes = this.#bytes
    let header = 0
    for (let factor = 1, byte = 0x80; byte >= 0x80; factor *= 0x80) {
      if (this.#next >= bytes.length || factor > 2 ** 28) throw new Error("a page ends before its values do")
      byte = bytes[this.#next++]!
      header += (byte & 0x7f) * factor
    }
    const length = Math.floor(header / 2)
    const start = this.#next
    if (header % 2 === 1) {
      // The last run may lack its padding.
      this.#left = Math.min(length * 8, Math.floor(((bytes.length - start) * 8) / this.#width))
      this.#repeated = -1
      this.#byte = start
      this.#bit = 0
      this.#next += length * this.#width
      return
    }
    this.#next += (this.#width + 7) >> 3
    this.#left = this.#next <= bytes.length ? length : 0
    this.#repeated = 0
    for (let at = this.#next - 1; at >= start; at--) this.#repeated = this.#repeated * 256 + bytes[at]!
  }

  #unpack(values: Int32Array, from: number, to: number): void {
    const bytes = this.#bytes
    const width = this.#width
    const mask = width === 32 ? -1 : (2 ** width - 1) | 0
    let byte = this.#byte
    let bit = this.#bit
    for (let at = from; at < to; at++) {
      let value = bytes[byte]! >> bit
      for (let have = 8 - bit, next = byte + 1; have < width; have += 8) value |= bytes[next++]! << have
      values[at] = value & mask
      bit += width
      byte += bit >> 3
      bit &= 7
    }
    this.#byte = byte
    this.#bit = bit
  }
}
