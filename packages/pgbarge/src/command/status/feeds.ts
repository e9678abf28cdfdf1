import { literal } from "@pgbarge/core/internal"
import { isHeld } from "../feed/lease.ts"
import type { FedFile, FeedRecord, FeedRecords } from "../feed/records.ts"
import { count, moment } from "../output/figures.ts"
import { table } from "../output/table.ts"
import { print } from "../output/terminal.ts"
import type { LoadView } from "./loads.ts"

const shownFiles = 10
const pageSize = 5000

/** A feed's state is its own: its load is open only while there are files to load, and there is none before the first. */
export const withFeed = async (
  records: FeedRecords,
  feed: FeedRecord,
  load: LoadView | undefined,
): Promise<LoadView> => {
  const [row] = await records.query(`SELECT count(*) AS files FROM ${records.tables.feedFile}
    WHERE ${records.isOurs} AND is_whole AND NOT is_waiting`)
  const { processId, table, source, startedAt, lookedAt = null, loadedAt = null, error = null } = feed
  const isRunning = feed.holder !== undefined
  return {
    ...{ processId, table, loader: "pgbarge", startedAt, strategy: null, storage: null },
    ...{ read: 0, loaded: 0, skipped: 0, rejected: 0, deleted: 0, waiting: 0, files: 0 },
    ...load,
    status: isRunning ? "RUNNING" : error === null ? "COMPLETED" : "FAILED",
    alive: isRunning ? isHeld(feed) : null,
    updatedAt: feed.beatAt,
    error,
    feed: { source, files: Number(row!.files), lookedAt, loadedAt },
  }
}

const viewOf = ({ name, size, read, rejected, isWhole, isWaiting, loadedAt }: FedFile) => ({
  name,
  status: isWaiting ? "WAITING" : isWhole ? "LOADED" : "PARTIAL",
  size,
  read,
  rejected,
  loadedAt,
})

/** In the order of their names. */
export async function* feedFiles(records: FeedRecords): AsyncGenerator<ReturnType<typeof viewOf>> {
  for (let after = ""; ; ) {
    const page = await records.files(`AND name > ${literal(after)} ORDER BY name LIMIT ${pageSize}`)
    yield* page.map(viewOf)
    if (page.length < pageSize) return
    after = page.at(-1)!.name
  }
}

/** The newest files, and any that are unfinished. */
export const printFeedFiles = async (records: FeedRecords, loaded: number): Promise<void> => {
  const files = await records.files(`ORDER BY is_whole, end_position DESC LIMIT ${shownFiles}`)
  if (files.length === 0) return
  const views = files.reverse().map(viewOf)
  const rows = views.map(({ name, status, read, rejected, loadedAt }) => [
    name,
    status,
    read,
    rejected,
    moment(loadedAt),
  ])
  print(`\n${table(["FILE", "STATUS", "ROWS", "REJECTED", "COMMITTED (UTC)"], rows)}`)
  const hidden = loaded - views.filter(({ status }) => status === "LOADED").length
  if (hidden > 0) print(`… and ${count(hidden, "earlier file")}; --json lists all.`)
}
