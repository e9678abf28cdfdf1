export interface CopySink {
  write(chunk: Uint8Array, written: (error?: Error | null) => void): unknown
  end(): unknown
  destroy(error: Error): unknown
}

const bytesBetweenReads = 256 * 1024

/**
 * Writes one chunk at a time, until `outcome` settles. Both libraries leave write callbacks uncalled after an error,
 * and can crash on a write that follows one, so `stream.pipeline` won't do.
 */
export const pumpCopy = async (
  sink: CopySink,
  chunks: Iterable<Uint8Array>,
  outcome: Promise<number>,
): Promise<number> => {
  let settled = false
  let wake = (): void => {}
  const stop = (): void => {
    settled = true
    wake()
  }
  outcome.then(stop, stop)
  let unread = 0
  try {
    for (const chunk of chunks) {
      await new Promise<void>((resolve) => {
        wake = resolve
        sink.write(chunk, (error) => error || resolve())
      })
      unread += chunk.length
      if (unread >= bytesBetweenReads) {
        // A server that has refused discards data as fast as we write it, so its error would never be read.
        unread = 0
        await new Promise((resolve) => setImmediate(resolve))
      }
      if (settled) return outcome
    }
    sink.end()
  } catch (cause) {
    if (!settled) sink.destroy(cause as Error)
  }
  return outcome
}
