import { limits } from "@pgbarge/core"
import { lineEnd, type Scanned, type Syntax, scan } from "./scan.ts"

/** In place of a record's count of fields. */
export const tooLong = -2

const keptOfLongLine = 1024

const longRecord = (bytes: Buffer, syntax: Syntax, line: number): Scanned => {
  const firstLine = lineEnd(bytes.subarray(0, limits.rowBytes), 0)
  const kept = Buffer.from(bytes.subarray(0, firstLine < limits.rowBytes - 1 ? firstLine : keptOfLongLine))
  return {
    bytes: kept,
    escapes: syntax,
    count: 1,
    spans: new Int32Array(syntax.width * 2),
    quoting: new Uint8Array(syntax.width),
    fieldCounts: Int32Array.of(tooLong),
    bounds: Int32Array.of(0, kept.length),
    lines: Float64Array.of(line),
    nextLine: line + 1,
  }
}

/** Scans all that follows the first `skipped` bytes. The records don't depend on where the chunks are cut. */
export async function* scanStream(
  chunks: AsyncIterable<Buffer>,
  syntax: Syntax,
  skipped: number,
  firstLine: number,
): AsyncGenerator<Scanned> {
  let toSkip = skipped
  let line = firstLine
  let held: Buffer[] = []
  let heldBytes = 0
  let scanAt = 0
  let inLongLine = false

  function* drain(isLast: boolean): Generator<Scanned> {
    let bytes = held.length === 1 ? held[0]! : Buffer.concat(held, heldBytes)
    while (bytes.length > 0) {
      if (inLongLine) {
        const at = lineEnd(bytes, 0)
        const isCr = bytes[at] === 13
        inLongLine = at + (isCr ? 1 : 0) >= bytes.length
        bytes = bytes.subarray(inLongLine ? at : at + (isCr && bytes[at + 1] === 10 ? 2 : 1))
        if (inLongLine) break
        continue
      }
      const isOver = bytes.length > limits.rowBytes
      const block = scan(bytes.subarray(0, limits.rowBytes), syntax, line, isLast && !isOver)
      if (block.count > 0) {
        line = block.nextLine
        bytes = bytes.subarray(block.bytes.length)
        yield block
      } else if (isOver) {
        inLongLine = true
        yield longRecord(bytes, syntax, line++)
      } else break
    }
    held = bytes.length > 0 ? [bytes] : []
    heldBytes = bytes.length
    // A long record is scanned again only once it has doubled, which keeps the work linear.
    scanAt = heldBytes < 65536 ? 0 : Math.min(heldBytes * 2, limits.rowBytes + 1)
  }

  for await (const whole of chunks) {
    const chunk = whole.subarray(toSkip)
    toSkip -= whole.length - chunk.length
    // Finishing the held record first spares copying the rest of the chunk to join it.
    const cut = heldBytes > 0 ? chunk.indexOf(10) + 1 : 0
    for (const part of [chunk.subarray(0, cut), chunk.subarray(cut)]) {
      if (part.length === 0) continue
      held.push(part)
      heldBytes += part.length
      if (heldBytes >= scanAt) yield* drain(false)
    }
  }
  yield* drain(true)
}
