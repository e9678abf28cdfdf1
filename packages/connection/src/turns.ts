/** Waits for a turn, and gives the function that ends it. */
export type TakeTurn = (signal: AbortSignal) => Promise<() => void>

/** Lets `size` callers in at once, first come first served. */
export const makeTurns = (size: number): TakeTurn => {
  let free = size
  const waiting = new Set<() => void>()
  const end = (): void => {
    const [next] = waiting
    if (!next) return void free++
    waiting.delete(next)
    next()
  }
  return (signal) => {
    if (free > 0) {
      free--
      return Promise.resolve(end)
    }
    return new Promise((resolve, reject) => {
      const enter = (): void => resolve(end)
      waiting.add(enter)
      signal.addEventListener("abort", () => waiting.delete(enter) && reject(signal.reason), { once: true })
    })
  }
}
