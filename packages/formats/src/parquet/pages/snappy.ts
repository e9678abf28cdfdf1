import { setImmediate } from "node:timers/promises"
import { snappyUncompressor } from "hysnappy"

// DuckDB's pages reach 100 MB, and one call for such a page holds the event loop for a quarter of a second. Snappy's
// compressors start afresh every 64 KiB, so a large page can nearly always be taken in slices.

const fragment = 65_536
const sliceBytes = 32 * fragment

let shared: ReturnType<typeof snappyUncompressor> | undefined

const uncompress = (bytes: Uint8Array, size: number): Uint8Array => {
  // Its memory never shrinks, so a large page gets one of its own.
  if (size > 8 * sliceBytes) return snappyUncompressor()(bytes, size)
  shared ??= snappyUncompressor()
  return shared(bytes, size)
}

/** Snappy's data starts with its size. */
const preamble = (size: number): Buffer => {
  const bytes: number[] = []
  for (; size >= 0x80; size >>>= 7) bytes.push((size & 0x7f) | 0x80)
  return Buffer.of(...bytes, size)
}

/** The end of the slice that starts at `at`, and its size uncompressed; undefined if it copies from before its start. */
const sliceFrom = (bytes: Buffer, at: number): [end: number, size: number] | undefined => {
  let size = 0
  while (at < bytes.length && (size < sliceBytes || size % fragment !== 0)) {
    const tag = bytes[at++]!
    const kind = tag & 3
    let length = (tag >> 2) + 1
    if (kind === 0) {
      const lengthBytes = length - 60
      if (lengthBytes > 0) length = bytes.readUIntLE(at, lengthBytes) + 1
      at += length + Math.max(lengthBytes, 0)
    } else {
      const back =
        kind === 1
          ? ((tag >> 5) << 8) | bytes[at]!
          : kind === 2
            ? bytes[at]! | (bytes[at + 1]! << 8)
            : bytes.readUInt32LE(at)
      if (back > size) return undefined
      if (kind === 1) length = ((tag >> 2) & 7) + 4
      at += kind === 3 ? 4 : kind
    }
    size += length
  }
  return [at, size]
}

/** Gives no bytes for data of another size than `size`. */
export const snappy = async (bytes: Buffer, size: number): Promise<Uint8Array> => {
  const head = preamble(size)
  if (!head.equals(bytes.subarray(0, head.length))) return new Uint8Array()
  if (size <= 4 * sliceBytes) return uncompress(bytes, size)
  const page = Buffer.allocUnsafeSlow(size)
  let done = 0
  for (let at = head.length; at < bytes.length; ) {
    const slice = sliceFrom(bytes, at)
    if (slice === undefined) return uncompress(bytes, size)
    const [end, length] = slice
    if (length > size - done) return new Uint8Array()
    page.set(uncompress(Buffer.concat([preamble(length), bytes.subarray(at, end)]), length), done)
    done += length
    at = end
    await setImmediate()
  }
  return page.subarray(0, done)
}
