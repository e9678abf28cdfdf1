import { tell } from "./output/terminal.ts"

/** Gives `work` a signal that aborts at the first SIGINT or SIGTERM. A second one ends the process at once. */
export const stoppable = async <A>(work: (signal: AbortSignal) => Promise<A>): Promise<A> => {
  const controller = new AbortController()
  const stop = (name: NodeJS.Signals): void => {
    if (controller.signal.aborted) {
      // Unlike process.exit, the default action waits for no thread.
      process.removeAllListeners(name).kill(process.pid, name)
      return
    }
    tell("Stopping. Interrupt again to end at once.")
    controller.abort(new Error(`Stopped by ${name}.`))
  }
  process.on("SIGINT", stop).on("SIGTERM", stop)
  try {
    return await work(controller.signal)
  } finally {
    process.off("SIGINT", stop).off("SIGTERM", stop)
  }
}

/** Gives up on `work`, which can't be cancelled, once `signal` aborts. */
export const unlessStopped = <A>(work: Promise<A>, signal: AbortSignal): Promise<A> =>
  new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason)
    if (signal.aborted) stop()
    signal.addEventListener("abort", stop)
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop))
  })
