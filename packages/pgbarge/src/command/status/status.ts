import { requireLoad } from "@pgbarge/core/internal"
import { inFlags } from "../failure.ts"
import { FeedRecords, readFeeds } from "../feed/records.ts"
import { count, moment } from "../output/figures.ts"
import { type Cell, table } from "../output/table.ts"
import { print, printJson } from "../output/terminal.ts"
import { type Session, withSession } from "../session.ts"
import type { ConnectionFlags } from "../usage/flags.ts"
import { withFeed } from "./feeds.ts"
import { readLiveness } from "./liveness.ts"
import { type LoadView, otherLoads, statusOf, viewOf } from "./loads.ts"
import { printLoad, printLoadJson } from "./one-load.ts"

const shownLoads = 50

type Columns = Record<string, (load: LoadView) => Cell>

const shortened = (text: string): string => (text.length > 80 ? `${text.slice(0, 79)}…` : text)

const printLoads = (loads: ReadonlyArray<LoadView>): void => {
  const shown = loads.slice(0, shownLoads)
  const ifAny = (isSaid: (load: LoadView) => unknown, columns: Columns): Columns => (shown.some(isSaid) ? columns : {})
  const columns: Columns = {
    ID: (load) => load.processId,
    TABLE: (load) => load.table,
    STATUS: statusOf,
    "STARTED (UTC)": (load) => moment(load.startedAt),
    LOADED: (load) => load.loaded,
    SKIPPED: (load) => load.skipped,
    REJECTED: (load) => load.rejected,
    ...ifAny((load) => load.waiting, { WAITING: (load) => load.waiting }),
    ...ifAny((load) => load.deleted, { DELETED: (load) => load.deleted }),
    BATCHES: (load) => load.files,
    ...ifAny((load) => load.feed, {
      FILES: ({ feed }) => feed?.files,
      "LOOKED (UTC)": ({ feed }) => feed?.lookedAt && moment(feed.lookedAt),
    }),
    CAUSE: (load) => shortened(inFlags(load.error ?? "")),
  }
  const rows = shown.map((load) => Object.values(columns).map((cellOf) => cellOf(load)))
  print(table(Object.keys(columns), rows))
  if (loads.length > shownLoads) print(`… and ${count(loads.length - shownLoads, "older load")}; --json lists all.`)
}

/** Our own loads and feeds: all, or the one of that id. */
const ownLoads = async (session: Session, flags: ConnectionFlags, processId?: string): Promise<LoadView[]> => {
  const { store } = session
  const loads =
    processId === undefined
      ? await session.ask(store.list)
      : [await session.ask(store.read(processId))].filter((load) => load !== undefined)
  const isAlive = await readLiveness(session, flags, loads)
  const views = new Map(loads.map((load) => [load.processId, viewOf(load, isAlive(load))]))
  for (const feed of await readFeeds(session, flags, processId)) {
    const records = new FeedRecords(session, flags, feed.processId)
    views.set(feed.processId, await withFeed(records, feed, views.get(feed.processId)))
  }
  return [...views.values()]
}

const findLoad = async (session: Session, processId: string, flags: ConnectionFlags): Promise<LoadView> => {
  const [own] = await ownLoads(session, flags, processId)
  if (own) return own
  const other = (await otherLoads(session, flags.checkpointSchema)).find((load) => load.processId === processId)
  return other ?? viewOf(await session.run(requireLoad(processId)), null)
}

export const status = (processId: string | undefined, flags: ConnectionFlags): Promise<number> =>
  withSession(flags, async (session) => {
    if (processId !== undefined) {
      await (flags.json ? printLoadJson : printLoad)(session, await findLoad(session, processId, flags), flags)
      return 0
    }
    const own = await ownLoads(session, flags)
    const loads = [...own, ...(await otherLoads(session, flags.checkpointSchema))]
    loads.sort((a, b) => b.startedAt.getTime() - a.startedAt.getTime())
    if (flags.json) printJson(loads)
    else if (loads.length === 0) print("No load is recorded in this database.")
    else printLoads(loads)
    return 0
  })
