import { setTimeout as sleep } from "node:timers/promises"
import { setFlagsFromString } from "node:v8"
import { SqlError, StorageError } from "@pgbarge/core"
import { explain, reasonOf } from "../failure.ts"
import { tell } from "../output/terminal.ts"
import { unlessStopped } from "../signals.ts"
import type { Feed } from "./feed.ts"
import type { Lease } from "./lease.ts"
import type { Rounds } from "./rounds.ts"

const defaultIntervalMs = 5000
const firstPauseMs = 250

/** Whether the database or the store is away, rather than something being wrong with the feed. */
const willPass = (error: unknown): boolean => {
  if (error instanceof SqlError || error instanceof StorageError) return error.isRetryable
  if (reasonOf(error) === "Timeout" || reasonOf(error) === "TakenOver") return true
  // Without a cause, it is the loader's finding that a failover has lost commits.
  return error instanceof Error && (error.cause === undefined ? reasonOf(error) === "Database" : willPass(error.cause))
}

/** Runs `round` again and again, until a signal or a fault that won't pass. It stands by while another process has the feed. */
export const follow = async (feed: Feed, lease: Lease, rounds: Rounds, round: () => Promise<void>): Promise<void> => {
  const { flags, signal, records } = feed
  const { interval = defaultIntervalMs, retryDelay = 10_000 } = flags
  // Over thousands of idle rounds, V8 would grow its heap by 100 MB, with nothing to keep there.
  setFlagsFromString("--semi-space-growth-factor=1 --heap-growing-percent=25")
  let hasLease = false
  let failures = 0
  let said: string | undefined
  const sayOnce = (line: string): void => {
    if (line !== said) tell(line)
    said = line
  }
  while (!signal.aborted) {
    try {
      if (!hasLease) {
        while (!(await unlessStopped(lease.take(signal), signal))) {
          sayOnce(`Another process has feed ${records.processId}. Standing by until it ends.`)
        }
        await unlessStopped(rounds.catchUp(), signal)
        hasLease = true
      }
      await round()
      sayOnce(`Following ${feed.source.place} every ${interval / 1000} s.`)
      failures = 0
    } catch (error) {
      if (signal.aborted) return
      // What has never answered is more likely a mistake than an outage.
      if (!willPass(error) || (hasLease && !rounds.hasLooked)) throw error
      sayOnce(`Retrying: ${explain(error)}`)
      hasLease = false
      failures++
    }
    const pause = failures > 0 ? Math.min(firstPauseMs * 2 ** (failures - 1), retryDelay) : interval
    await sleep(pause, undefined, { signal }).catch(() => {})
  }
}
