import { StorageError } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import { Stalled, type Watchdog } from "./watchdog.ts"

export type Body = Iterable<Uint8Array> | AsyncIterable<Uint8Array>

const tinyBytes = 8 * 1024
const blockBytes = 256 * 1024

/** Tiny chunks are copied together, since each would cost an object and a write; the others pass untouched. */
async function* gather(body: Body, onProgress: () => void): AsyncGenerator<Uint8Array> {
  let block: Uint8Array = new Uint8Array(0)
  let filled = 0
  for await (const chunk of body) {
    onProgress()
    const tiny = chunk.byteLength < tinyBytes
    if (filled > 0 && (!tiny || filled + chunk.byteLength > block.byteLength)) {
      yield block.subarray(0, filled)
      block = block.subarray(filled)
      filled = 0
    }
    if (!tiny) {
      yield chunk
      continue
    }
    if (chunk.byteLength > block.byteLength) block = Buffer.allocUnsafe(blockBytes)
    block.set(chunk, filled)
    filled += chunk.byteLength
  }
  if (filled > 0) yield block.subarray(0, filled)
}

/** `body` in large chunks. A source that hangs holds up neither the watchdog nor an interruption. */
export async function* largeChunks(body: Body, url: string, guard: Watchdog): AsyncGenerator<Uint8Array> {
  const chunks = gather(body, guard.progress)
  try {
    for (let next = await guard.wait(chunks.next()); !next.done; next = await guard.wait(chunks.next())) {
      yield next.value
    }
  } catch (cause) {
    const reason = cause instanceof Stalled ? "Unavailable" : "Invalid"
    throw new StorageError({ reason, message: `Can't upload ${url}: its source failed: ${messageOf(cause)}` })
  } finally {
    chunks.return(undefined).catch(() => {})
  }
}
