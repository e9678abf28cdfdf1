import type { LoadRecord } from "@pgbarge/core"
import { count } from "../output/figures.ts"
import { oneLine, print, printJson } from "../output/terminal.ts"
import type { Session } from "../session.ts"
import type { ConnectionFlags } from "../usage/flags.ts"
import { Lease } from "./lease.ts"
import { FeedRecords } from "./records.ts"
import { giveUpWaiting } from "./waiting.ts"

/** `pgbarge clean ID`, for a feed: only the rows that wait are given up. */
export const cleanFeed = async (
  session: Session,
  { processId, totals: { waiting = 0 } }: LoadRecord,
  flags: ConnectionFlags & { readonly dryRun?: boolean },
): Promise<number> => {
  const { dryRun = false } = flags
  const records = new FeedRecords(session, flags, processId)
  if ((await records.files("AND is_waiting LIMIT 1")).length === 0) {
    throw new Error(
      `Feed "${processId}" has no waiting rows, and its record is what keeps its files from being loaded twice.`,
    )
  }
  if (!dryRun) {
    const lease = new Lease(records)
    if (!(await lease.take())) throw new Error(`A process is at work on feed "${processId}". Stop it first.`)
    await giveUpWaiting(records, lease).finally(() => lease.release())
  }
  const line = `${dryRun ? "Would give" : "Gave"} up ${count(waiting, "waiting row")} of feed ${oneLine(processId)}.`
  if (flags.json) printJson({ dryRun, processId, objects: 0, bytes: 0, uploads: 0, records: 0, waiting })
  else print(`${line} The next run reads their files again.`)
  return 0
}
