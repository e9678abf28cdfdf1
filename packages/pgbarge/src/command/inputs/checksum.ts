import { createCipheriv } from "node:crypto"
import { open } from "node:fs/promises"

/** The checksum of the files' first bytes, taken end to end. */
export type FileMark = { readonly bytes: number; readonly sum: string }

const blockBytes = 4 * 1024 * 1024

/** GMAC with a public key is no signature, but as a checksum it is 128 bits wide and four times as fast as CRC-32. */
const chained = (sum: string, block: Uint8Array): string => {
  const mac = createCipheriv("aes-128-gcm", Buffer.alloc(16), Buffer.alloc(12)).setAAD(Buffer.from(sum)).setAAD(block)
  mac.final()
  return mac.getAuthTag().toString("hex")
}

/** Reads regular files in the background, well ahead of the load, and keeps a mark for each block. */
export class FileChecksums {
  readonly #marks: FileMark[] = [{ bytes: 0, sum: "" }]
  readonly #scan: Promise<void>
  #advance = (): void => {}
  #isOver = false

  constructor(paths: ReadonlyArray<string>) {
    this.#scan = this.#read(paths).finally(() => this.stop())
    this.#scan.catch(() => {})
  }

  get newest(): FileMark {
    return this.#marks.at(-1)!
  }

  /** Waits until that many bytes are read, or all. One caller at a time. */
  async reach(bytes: number): Promise<void> {
    while (this.newest.bytes < bytes && !this.#isOver) await new Promise<void>((resolve) => (this.#advance = resolve))
    if (this.#isOver) await this.#scan
  }

  /** The first mark that covers that many bytes, or the last. */
  async markAt(bytes: number): Promise<FileMark> {
    await this.reach(bytes)
    return this.#marks.find((mark) => mark.bytes >= bytes) ?? this.newest
  }

  stop(): void {
    this.#isOver = true
    this.#advance()
  }

  async #read(paths: ReadonlyArray<string>): Promise<void> {
    const buffer = Buffer.allocUnsafe(blockBytes)
    for (const path of paths) {
      if (this.#isOver) return
      const file = await open(path)
      try {
        while (!this.#isOver) {
          // Marks must fall in the same places in every run, and a read may end short.
          let filled = 0
          for (let got = 1; got > 0 && filled < blockBytes; filled += got) {
            got = (await file.read(buffer, filled, blockBytes - filled)).bytesRead
          }
          if (filled === 0) break
          const { bytes, sum } = this.newest
          this.#marks.push({ bytes: bytes + filled, sum: chained(sum, buffer.subarray(0, filled)) })
          this.#advance()
        }
      } finally {
        await file.close()
      }
    }
  }
}
