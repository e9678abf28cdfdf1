// A fresh buffer for each chunk of a large file makes V8 collect its whole heap every few megabytes.

export const chunkBytes = 512 * 1024

const mostFree = 4
const lent = new WeakSet<ArrayBufferLike>()
const free: ArrayBufferLike[] = []

/** Memory for a chunk of a local file. Giving it back is optional. */
export const takeChunk = (): Buffer => {
  const memory = free.pop() ?? Buffer.allocUnsafeSlow(chunkBytes).buffer
  lent.add(memory)
  return Buffer.from(memory)
}

/**
 * Passes batches on, and reuses each chunk once a batch lies in a later one. Records come in the file's order, so by
 * then nothing is left to read in it. The caller must be done with a batch when it asks for the next.
 */
export async function* reusingChunks<Batch extends object>(batches: AsyncIterable<Batch>): AsyncGenerator<Batch> {
  let current: ArrayBufferLike | undefined
  for await (const batch of batches) {
    const memory = "bytes" in batch && batch.bytes instanceof Uint8Array ? batch.bytes.buffer : undefined
    if (memory && memory !== current && lent.has(memory)) {
      if (current && lent.delete(current) && free.length < mostFree) free.push(current)
      current = memory
    }
    yield batch
  }
}
