import { promisify } from "node:util"
import * as zlib from "node:zlib"
import type { CompressionCodec } from "hyparquet"
import { snappy } from "./snappy.ts"

type Decompress = (bytes: Buffer, size: number) => Uint8Array | Promise<Uint8Array>

export const readerOf = (bytes: Uint8Array): { view: DataView; offset: number } => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
})

export const bufferOf = (bytes: ArrayBufferView): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)

/** zlib works off the event loop. */
const native =
  (run: (bytes: Buffer, options: object, done: zlib.CompressCallback) => void): Decompress =>
  (bytes, size) =>
    promisify(run)(bytes, { maxOutputLength: size, chunkSize: size + 64 })

const lz4: Decompress = async (bytes, size) => (await import("hyparquet-compressors")).decompressLz4Raw(bytes, size)

/** Under one name, Hadoop writes blocks that each start with their two sizes, and others write one bare block. */
const hadoopLz4: Decompress = async (bytes, size) => {
  const blocks: Array<[stored: Buffer, size: number]> = []
  let at = 0
  let total = 0
  while (at + 8 <= bytes.length) {
    const start = at + 8
    const blockSize = bytes.readUInt32BE(at)
    at = start + bytes.readUInt32BE(at + 4)
    total += blockSize
    blocks.push([bytes.subarray(start, at), blockSize])
  }
  if (at !== bytes.length || total !== size) return lz4(bytes, size)
  return Buffer.concat(await Promise.all(blocks.map((block) => lz4(...block))))
}

const codecs: Partial<Record<CompressionCodec, Decompress>> = {
  UNCOMPRESSED: (bytes) => new Uint8Array(bytes),
  SNAPPY: snappy,
  GZIP: native(zlib.gunzip),
  BROTLI: native(zlib.brotliDecompress),
  // Node has zstd from 22.15 on.
  ZSTD: zlib.zstdDecompress
    ? native(zlib.zstdDecompress)
    : async (bytes, size) => (await import("fzstd")).decompress(bytes, new Uint8Array(size)),
  LZ4: hadoopLz4,
  LZ4_RAW: lz4,
}

export const isReadable = (codec: CompressionCodec): boolean => codec in codecs

/** Gives bytes that the caller may change. */
export const decompress = async (codec: CompressionCodec, bytes: Buffer, size: number): Promise<Buffer> => {
  if (size === 0) return Buffer.alloc(0)
  const page = await codecs[codec]!(bytes, size)
  if (page.length !== size) throw new Error("a page isn't of the size that its header gives")
  return bufferOf(page)
}
