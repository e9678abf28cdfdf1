export class Stalled extends Error {}

export interface Watchdog {
  /** Aborts on a stall, on `abort`, and with the outer signal during a wait. */
  readonly signal: AbortSignal
  /** Says that something moved. */
  progress(): void
  /** Waits for `work`, unless nothing moves for too long. Time between two waits doesn't count. */
  wait<A>(work: Promise<A>): Promise<A>
  abort(reason?: unknown): void
}

export const watchdog = (stallTimeoutMs: number, outer?: AbortSignal): Watchdog => {
  const controller = new AbortController()
  const abort = (reason?: unknown): void => controller.abort(reason)
  const { signal } = controller
  let timer: NodeJS.Timeout | undefined

  const wait = async <A>(work: Promise<A>): Promise<A> => {
    let giveUp = (): void => {}
    const follow = (): void => abort(outer?.reason)
    timer = setTimeout(() => abort(new Stalled(`nothing moved for ${stallTimeoutMs / 1000} s`)), stallTimeoutMs)
    try {
      return await new Promise<A>((resolve, reject) => {
        giveUp = () => reject(signal.reason)
        work.then(resolve, reject)
        signal.addEventListener("abort", giveUp)
        outer?.addEventListener("abort", follow)
        if (outer?.aborted) follow()
        if (signal.aborted) giveUp()
      })
    } finally {
      clearTimeout(timer)
      timer = undefined
      signal.removeEventListener("abort", giveUp)
      outer?.removeEventListener("abort", follow)
    }
  }
  return { signal, progress: () => void timer?.refresh(), wait, abort }
}
