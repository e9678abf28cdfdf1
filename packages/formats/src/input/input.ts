import { createReadStream } from "node:fs"
import { open, stat } from "node:fs/promises"
import { messageOf } from "@pgbarge/core/internal"
import { FormatError } from "../format-error.ts"
import { takeChunk } from "./chunk-pool.ts"

/** Bytes to read: a file, a pipe, an object in a store. */
export interface Input {
  /** For messages and rejects. Its extension is a hint of the format. */
  readonly name: string
  readonly size?: number | undefined
  /** `stream` can be called only once. Otherwise it may be called again while an earlier stream is still open. */
  readonly once?: boolean | undefined
  /** What the `key=value` folders of its path say of every row. They fill the columns that the file itself lacks. */
  readonly partition?: Readonly<Record<string, string | null>> | undefined
  /** The bytes from the start. A chunk must not be changed once it has been yielded. */
  stream(): AsyncIterable<Uint8Array>
  /** The bytes from `start` up to, not including, `end`. With `size`, it spares holding Parquet or zip in memory. */
  range?(start: number, end: number): Promise<Uint8Array>
}

const causes: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file. Check the path",
  EACCES: "permission is denied. Check the file's owner and mode",
}

const cannotRead = (path: string, cause: unknown): FormatError => {
  const why = causes[(cause as NodeJS.ErrnoException).code ?? ""] ?? messageOf(cause)
  return new FormatError("Unreadable", `Can't read ${path}: ${why}.`, { cause })
}

/** Reads a chunk ahead. On a large file this takes a fifth of the time that a read stream does. */
async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  const file = await open(path)
  const read = async (): Promise<Uint8Array> => {
    const { buffer, bytesRead } = await file.read(takeChunk())
    return buffer.subarray(0, bytesRead)
  }
  try {
    for (let chunk = await read(); chunk.length > 0; ) {
      const next = read()
      next.catch(() => {})
      yield chunk
      chunk = await next
    }
  } finally {
    await file.close()
  }
}

const rangeOf = async (path: string, start: number, end: number): Promise<Uint8Array> => {
  const bytes = Buffer.allocUnsafeSlow(Math.max(end - start, 0))
  const file = await open(path)
  try {
    for (let filled = 0; filled < bytes.length; ) {
      const { bytesRead } = await file.read(bytes, filled, bytes.length - filled, start + filled)
      if (bytesRead === 0) return Buffer.from(bytes.subarray(0, filled))
      filled += bytesRead
    }
    return bytes
  } finally {
    await file.close()
  }
}

export const fileInput = async (path: string): Promise<Input> => {
  const stats = await stat(path).catch((cause) => Promise.reject(cannotRead(path, cause)))
  if (stats.isDirectory()) throw new FormatError("Unreadable", `${path} is a folder. Name the files in it.`)
  async function* stream(): AsyncGenerator<Uint8Array> {
    try {
      yield* stats.isFile() ? chunksOf(path) : createReadStream(path)
    } catch (cause) {
      throw cannotRead(path, cause)
    }
  }
  const range = (start: number, end: number): Promise<Uint8Array> =>
    rangeOf(path, start, Math.min(end, stats.size)).catch((cause) => Promise.reject(cannotRead(path, cause)))
  if (!stats.isFile()) return { name: path, once: true, stream }
  return { name: path, size: stats.size, stream, range }
}

export const streamInput = (name: string, stream: AsyncIterable<Uint8Array>): Input => ({
  name,
  once: true,
  stream: () => stream,
})
