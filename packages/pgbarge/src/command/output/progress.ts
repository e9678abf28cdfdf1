import { count, duration, grouped } from "./figures.ts"
import { harmless, isTerminal, paint, showStatus, tell } from "./terminal.ts"

export interface Reading {
  readonly rows: number
  /** From 0 to 1, where the size of the work is known. */
  readonly fraction?: number | undefined
  readonly rejected?: number
  readonly retries?: number
  /** What is being done, where the work has several steps. */
  readonly step?: string | undefined
  /** What holds the work up. */
  readonly retrying?: string | undefined
}

/** An atomic load goes through its rows twice: to keep them, and to publish them. */
export const readingOf = (
  progress: Omit<Reading, "rows"> & { readonly read: number; readonly publishing?: number | undefined },
  fraction?: number,
): Reading => {
  const { read, publishing } = progress
  if (publishing === undefined) return { ...progress, rows: read, fraction }
  return { ...progress, rows: Math.round(read * publishing), fraction: publishing, step: "publishing" }
}

export interface ProgressDisplay {
  /** Takes a reading now, so that a short spell of retries isn't missed. */
  tick(): void
  stop(): void
}

const intervalMs = isTerminal ? 100 : 5000
const windowMs = 10_000

const bar = (fraction: number, width: number): string => {
  const filled = Math.round(fraction * width)
  return `${paint("cyan", "█".repeat(filled))}${"░".repeat(width - filled)}`
}

/** Rates are of the last few seconds, so that rows committed by an earlier run don't count. */
const figures = (now: Reading, before: Reading, seconds: number): string[] => {
  const rate = Math.max(now.rows - before.rows, 0) / seconds
  const left = now.fraction && rate > 0 ? (now.rows / now.fraction - now.rows) / rate : undefined
  return [
    now.fraction === undefined ? "" : `${Math.floor(now.fraction * 100)}%`.padStart(isTerminal ? 4 : 0),
    count(now.rows, "row"),
    `${grouped(rate)}/s`,
    now.rejected === undefined ? "" : `${grouped(now.rejected)} rejected`,
    now.retries ? count(now.retries, "retry", "retries") : "",
    left === undefined || now.retrying ? "" : `${duration(left)} left`,
    now.step ?? "",
  ].filter(Boolean)
}

const fitted = (parts: ReadonlyArray<string>, fraction: number | undefined): string => {
  const room = (process.stderr.columns || 80) - 1
  const text = harmless(parts.join("  ")).slice(0, room)
  const width = Math.min(room - text.length - 1, Math.max(10, Math.min(30, room - 62)))
  return fraction === undefined || width < 5 ? text : `${bar(fraction, width)} ${text}`
}

/** A bar on a terminal, and elsewhere a plain line now and then. Each new cause of retries gets a line of its own. */
export const showProgress = (read: () => Reading): ProgressDisplay => {
  const history = [{ at: performance.now(), reading: read() }]
  let cause: string | undefined
  const tick = (): void => {
    const [at, reading] = [performance.now(), read()]
    if (reading.retrying && reading.retrying !== cause) tell(`Retrying: ${reading.retrying}`)
    cause = reading.retrying
    if (reading.rows < history.at(-1)!.reading.rows) history.splice(0, history.length, { at: at - intervalMs, reading })
    if (at - history.at(-1)!.at < intervalMs - 50) return
    while (history.length > 1 && at - history[1]!.at > windowMs) history.shift()
    const parts = figures(reading, history[0]!.reading, (at - history[0]!.at) / 1000)
    history.push({ at, reading })
    if (isTerminal) showStatus(fitted(parts, reading.fraction))
    else tell(parts.join(", "))
  }
  const timer = setInterval(tick, 100).unref()
  return {
    tick,
    stop: () => {
      clearInterval(timer)
      showStatus("")
    },
  }
}
