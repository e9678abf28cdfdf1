import { pipeline } from "node:stream"
import * as zlib from "node:zlib"
import { messageOf } from "@pgbarge/core/internal"
import { FormatError } from "../format-error.ts"

// The frames are walked here, as RFC 8878 lays them out: some releases of Node end without a word at a cut, or
// after the first of several frames.

/** The most that a frame may ask a decoder to hold, which is the zstd command's own default. */
const largestWindow = 128 * 1024 * 1024

/** A frame's header, each of its blocks, and its checksum if it has one. */
type Frame = AsyncIterable<Buffer>

async function* natively(frame: Frame): AsyncGenerator<Buffer> {
  yield* pipeline(frame, zlib.createZstdDecompress({ chunkSize: 256 * 1024 }), () => {})
}

/** For Node before 22.15. */
async function* inJavaScript(frame: Frame, hasChecksum: boolean): AsyncGenerator<Buffer> {
  const hash = (await (await import("xxhash-wasm")).default()).create64()
  const blocks: Buffer[] = []
  const decoder = new (await import("fzstd")).Decompress((block) => {
    hash.update(block)
    if (block.length > 0) blocks.push(Buffer.from(block))
  })
  let last: Buffer = Buffer.alloc(0)
  for await (const piece of frame) {
    decoder.push(piece)
    last = piece
    yield* blocks.splice(0)
  }
  decoder.push(new Uint8Array(), true)
  yield* blocks
  if (hasChecksum && BigInt(last.readUInt32LE()) !== BigInt.asUintN(32, hash.digest()))
    throw new Error("wrong checksum")
}

const windowOf = (header: Buffer, sizeBytes: number): number => {
  if ((header[4]! & 0x20) === 0) return 2 ** (10 + (header[5]! >> 3)) * (1 + (header[5]! & 7) / 8)
  return header.subarray(header.length - sizeBytes).reduceRight((size, byte) => size * 256 + byte, 0)
}

export async function* unzstd(name: string, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const source = chunks[Symbol.asyncIterator]()
  let held: Buffer = Buffer.alloc(0)
  /** What went wrong before the decoder, which mustn't pass for damage. */
  let failure: unknown

  const has = async (count: number): Promise<boolean> => {
    while (held.length < count) {
      const next = await source.next().catch((cause) => {
        failure = cause
        throw cause
      })
      if (next.done) return false
      held = held.length === 0 ? next.value : Buffer.concat([held, next.value])
    }
    return true
  }
  const peek = async (count: number): Promise<Buffer> => {
    if (await has(count)) return held.subarray(0, count)
    failure = new FormatError("Unreadable", `${name} is a truncated zstd file. Get a whole copy.`)
    throw failure
  }
  const take = async (count: number): Promise<Buffer> => {
    const bytes = await peek(count)
    held = held.subarray(count)
    return bytes
  }

  async function* frameOf(header: Buffer, hasChecksum: boolean): Frame {
    yield header
    for (let isLast = false; !isLast; ) {
      const bits = (await peek(3)).readUIntLE(0, 3)
      const isOneByteRepeated = (bits & 6) === 2
      isLast = (bits & 1) === 1
      yield await take(3 + (isOneByteRepeated ? 1 : bits >> 3))
    }
    if (hasChecksum) yield await take(4)
  }

  try {
    while (await has(1)) {
      const start = await peek(5)
      if (start.readUInt32LE() >>> 4 === 0x184d2a5) {
        for (let left = (await take(8)).readUInt32LE(4); left > 0; left -= 65536) await take(Math.min(left, 65536))
        continue
      }
      if (start.readUInt32LE() !== 0xfd2fb528) throw new Error("something else follows a frame")
      const flags = start[4]!
      const isOneSegment = (flags & 0x20) !== 0
      const sizeBytes = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6]!
      const header = await take(5 + (isOneSegment ? 0 : 1) + [0, 1, 2, 4][flags & 3]! + sizeBytes)
      if (windowOf(header, sizeBytes) > largestWindow) {
        const why = `takes more than ${largestWindow / 2 ** 20} MiB of memory to unpack`
        failure = new FormatError("Unreadable", `${name} ${why}. Pipe it in through zstd -dc --long=31.`)
        throw failure
      }
      const hasChecksum = (flags & 4) !== 0
      yield* ("createZstdDecompress" in zlib ? natively : inJavaScript)(frameOf(header, hasChecksum), hasChecksum)
    }
  } catch (cause) {
    const message = `${name} is a damaged zstd file (${messageOf(cause)}). Get a whole copy.`
    throw failure ?? new FormatError("Unreadable", message, { cause })
  }
}
