import { open, stat } from "node:fs/promises"
import { crc32 } from "node:zlib"

/** Of a regular file's content. A pipe has none, and neither has a path that can't be read: its reader says why. */
export const checksumOf = async (path: string): Promise<string | undefined> => {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return undefined
  const file = await open(path).catch(() => undefined)
  if (!file) return undefined
  try {
    const buffer = Buffer.allocUnsafe(1 << 20)
    let [bytes, crc] = [0, 0]
    for (let read = await file.read(buffer); read.bytesRead > 0; read = await file.read(buffer)) {
      crc = crc32(buffer.subarray(0, read.bytesRead), crc)
      bytes += read.bytesRead
    }
    return `${bytes}:${crc}`
  } finally {
    await file.close()
  }
}

export const checksumsOf = async (paths: ReadonlyArray<string>): Promise<Array<string | undefined>> => {
  const checksums = []
  for (const path of paths) checksums.push(await checksumOf(path))
  return checksums
}
