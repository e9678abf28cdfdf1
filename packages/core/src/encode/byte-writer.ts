/** The most that a codec may write for one field without calling `reserve`. */
export const smallField = 24

/** A growing buffer. Callers write at `length`, after making room. */
export class ByteWriter {
  bytes: Buffer
  view: DataView
  length = 0
  /** Room that `reserve` always leaves, so that a row's small fields need no check of their own. */
  readonly #spare: number
  #source: Uint8Array | undefined
  #sourceView: DataView | undefined

  constructor(bytes: Buffer, columns: number) {
    this.bytes = bytes
    this.view = viewOf(bytes)
    this.#spare = (columns + 1) * smallField
  }

  reserve(size: number): void {
    const needed = this.length + size + this.#spare
    if (needed <= this.bytes.length) return
    const larger = Buffer.allocUnsafeSlow(Math.max(needed, this.bytes.length * 2))
    this.bytes.copy(larger, 0, 0, this.length)
    this.bytes = larger
    this.view = viewOf(larger)
  }

  int32(value: number): void {
    this.view.setInt32(this.length, value)
    this.length += 4
  }

  /** Starts a field of `size` bytes, and gives the place of its content. */
  field(size: number): number {
    const start = this.length + 4
    this.view.setInt32(this.length, size)
    this.length = start + size
    return start
  }

  /** Ends the field whose length belongs at `start`. */
  closeField(start: number): void {
    this.view.setInt32(start, this.length - start - 4)
  }

  /** Many fields in a row come from one buffer, so its view is kept. */
  viewOfSource(source: Uint8Array): DataView {
    if (source !== this.#source) {
      this.#source = source
      this.#sourceView = viewOf(source)
    }
    return this.#sourceView!
  }

  append(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start)
    const { bytes } = this
    let at = this.length
    // A native copy has a fixed cost that a short loop beats.
    if (end - start > 64) bytes.set(new Uint8Array(source.buffer, source.byteOffset + start, end - start), at)
    else for (let index = start; index < end; index++) bytes[at++] = source[index]!
    this.length += end - start
  }
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
