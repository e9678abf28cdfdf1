import { isUtf8 } from "node:buffer"
import { pipeline } from "node:stream"
import { crc32, createInflateRaw } from "node:zlib"
import { messageOf } from "@pgbarge/core/internal"
import yauzl from "yauzl"
import { FormatError, shown } from "../format-error.ts"
import type { RandomAccess } from "./random-access.ts"

export interface Member {
  readonly path: string
  /** Unpacked. Reading fails as soon as there is more. */
  readonly size: number
  readonly crc: number
  /** Fails at its end unless the size and the checksum are right. */
  stream(): AsyncGenerator<Uint8Array>
}

const mostMembers = 100_000
const largestIndex = 64 * 1024 * 1024
const chunkSize = 256 * 1024
const leastRead = 128 * 1024
const largestRead = 8 * 1024 * 1024

const methods: Readonly<Record<number, string>> = { 9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "zstd", 95: "xz" }

/** yauzl reads the index a few bytes at a time, and each read may be a request. */
class BlockReader extends yauzl.RandomAccessReader {
  readonly #file: RandomAccess
  #block: { readonly start: number; readonly bytes: Uint8Array } = { start: 0, bytes: new Uint8Array() }
  /** The input's own failure, which mustn't pass for damage. */
  failure: unknown

  constructor(file: RandomAccess) {
    super()
    this.#file = file
  }

  async #bytes(start: number, end: number): Promise<Uint8Array> {
    if (end > this.#file.size) throw new Error("it ends too early")
    let block = this.#block
    if (start < block.start || end > block.start + block.bytes.length) {
      const range = this.#file.range(start, Math.min(Math.max(end, start + leastRead), this.#file.size))
      range.catch((cause) => {
        this.failure = cause
      })
      block = { start, bytes: await range }
      if (block.bytes.length <= leastRead) this.#block = block
    }
    return block.bytes.subarray(start - block.start, end - block.start)
  }

  async *pieces(start: number, end: number): AsyncGenerator<Uint8Array> {
    // The pieces grow, since many a reading stops after the header.
    for (let at = start, step = leastRead; at < end; at += step, step = Math.min(step * 4, largestRead)) {
      yield await this.#bytes(at, Math.min(at + step, end))
    }
  }

  override read(into: Buffer, at: number, length: number, start: number, done: (error: Error | null) => void): void {
    this.#bytes(start, start + length)
      .then((bytes) => into.set(bytes, at))
      .then(() => done(null), done)
  }
}

/** Many tools write UTF-8 without saying so. */
const pathOf = ({ generalPurposeBitFlag: flags, fileNameRaw, extraFields }: yauzl.Entry): string =>
  yauzl.getFileNameLowLevel(isUtf8(fileNameRaw) ? flags | 0x800 : flags, fileNameRaw, extraFields, false)

/** The archive's files, in its own order. */
export const readZip = async (file: RandomAccess): Promise<Member[]> => {
  const reader = new BlockReader(file)
  const refuse = (what: string): FormatError => new FormatError("Unreadable", `${file.name} ${what}.`)
  const fail = (cause: unknown): never => {
    if (cause instanceof FormatError) throw cause
    const message = `${file.name} is a truncated or damaged zip archive or Excel workbook (${messageOf(cause).split(". ")[0]}). Get a whole copy.`
    throw reader.failure ?? new FormatError("Unreadable", message, { cause })
  }
  const options = { autoClose: false, decodeStrings: false }
  const zip = await yauzl.fromRandomAccessReaderPromise(reader, file.size, options).catch(fail)

  async function* unpacked(entry: yauzl.Entry, path: string): AsyncGenerator<Uint8Array> {
    const { compressionMethod: method } = entry
    if (entry.isEncrypted()) throw refuse(`has a password on ${shown(path)}. Unpack it first`)
    if (method !== 0 && method !== 8) {
      throw refuse(`has ${shown(path)} compressed with ${methods[method] ?? `method ${method}`}. Unpack it first`)
    }
    try {
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true })
      const stored = reader.pieces(fileDataStart, fileDataStart + entry.compressedSize)
      let [size, crc] = [0, 0]
      for await (const chunk of method === 0 ? stored : pipeline(stored, createInflateRaw({ chunkSize }), () => {})) {
        size += chunk.length
        if (size > entry.uncompressedSize) throw new Error(`${shown(path)} is larger than the index says`)
        crc = crc32(chunk, crc)
        yield chunk
      }
      if (size !== entry.uncompressedSize || crc !== entry.crc32) throw new Error(`${shown(path)} fails its checksum`)
    } catch (cause) {
      fail(cause)
    }
  }

  const members: Member[] = []
  let indexBytes = 0
  try {
    for await (const entry of zip.eachEntry()) {
      indexBytes += entry.fileNameLength + entry.extraFieldLength + entry.fileCommentLength
      if (zip.entryCount > mostMembers || indexBytes > largestIndex) {
        throw refuse(`lists more than ${mostMembers} files, or ${largestIndex / 2 ** 20} MiB of names. Unpack it first`)
      }
      const path = pathOf(entry).replace(/\p{Cc}/gu, "?")
      if (path.endsWith("/")) continue
      members.push({ path, size: entry.uncompressedSize, crc: entry.crc32, stream: () => unpacked(entry, path) })
    }
  } catch (cause) {
    fail(cause)
  }
  return members
}
