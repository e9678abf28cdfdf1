import type { Totals } from "@pgbarge/core"
import { describeReject } from "@pgbarge/core/internal"
import { inFlags } from "../failure.ts"
import { FeedRecords } from "../feed/records.ts"
import { count, effects, grouped, moment, sum } from "../output/figures.ts"
import { type Cell, table } from "../output/table.ts"
import { jsonText, oneLine, print, printPart } from "../output/terminal.ts"
import { storedFiles, storedRejects } from "../records.ts"
import type { Session } from "../session.ts"
import type { ConnectionFlags } from "../usage/flags.ts"
import { feedFiles, printFeedFiles } from "./feeds.ts"
import type { LoadView } from "./loads.ts"

const shownImports = 10
const shownRejects = 20

const printFacts = (load: LoadView): void => {
  const { feed } = load
  const when = (time: Date | null): string => (time ? `${moment(time)} UTC` : "never")
  const facts = {
    [feed ? "Feed" : "Load"]: load.processId,
    Source: feed?.source,
    Table: load.table,
    Status: load.alive === false ? "DIED: its process has ended or gone silent. Run it again to go on." : load.status,
    Cause: load.error && inFlags(load.error),
    Started: when(load.startedAt),
    Updated: when(load.updatedAt),
    Looked: feed && when(feed.lookedAt),
    Loaded: feed && when(feed.loadedAt),
    Strategy: load.strategy && `${load.strategy}, ${load.storage ? `staged in ${load.storage}` : "unstaged"}`,
    Rows: load.read === null ? `${grouped(load.rejected)} rejected; another loader ran it` : sum(load as Totals),
    Effect: load.read === null ? undefined : effects(load as Totals),
    Files: feed && `${grouped(feed.files)} loaded`,
    Batches: `${grouped(load.files)} imported`,
  }
  for (const [name, fact] of Object.entries(facts)) if (fact) print(`${name.padEnd(10)}${oneLine(fact)}`)
}

/** The newest imported batches, and all that are unfinished. */
const printBatches = async (session: Session, { processId, files }: LoadView): Promise<void> => {
  const hidden = Math.max(files - shownImports, 0)
  const rows: Cell[][] = []
  for await (const { sequence, status, rows: size, importedAt, error } of storedFiles(session, processId, hidden)) {
    rows.push([sequence, status, size, importedAt && moment(importedAt), error && inFlags(error)])
  }
  if (rows.length > 0) print(`\n${table(["BATCH", "STATUS", "ROWS", "IMPORTED (UTC)", "CAUSE"], rows)}`)
  if (rows.length > 0 && hidden > 0)
    print(`… and ${count(hidden, "earlier batch", "earlier batches")}; --json lists all.`)
}

export const printLoad = async (session: Session, load: LoadView, flags: ConnectionFlags): Promise<void> => {
  printFacts(load)
  if (load.feed) await printFeedFiles(new FeedRecords(session, flags, load.processId), load.feed.files)
  else await printBatches(session, load)
  const rejects = await session.ask(session.store.rejects(load.processId, { after: 0, limit: shownRejects }))
  if (rejects.length === 0) return
  print(`\nRejects:\n${rejects.map((reject) => `  ${describeReject(reject)}`).join("\n")}`)
  if (load.rejected > rejects.length) print(`… and ${grouped(load.rejected - rejects.length)} more; --json lists all.`)
}

const printList = async (name: string, items: AsyncIterable<unknown>): Promise<void> => {
  let separator = ""
  await printPart(`,"${name}":[`)
  for await (const item of items) {
    await printPart(`${separator}${jsonText(item)}`)
    separator = ","
  }
  await printPart("]")
}

/** A piece at a time, as a load may have more rejects than fit in memory. */
export const printLoadJson = async (session: Session, load: LoadView, flags: ConnectionFlags): Promise<void> => {
  await printPart(jsonText(load).slice(0, -1))
  await printList("fileDetails", storedFiles(session, load.processId))
  if (load.feed) await printList("feedFiles", feedFiles(new FeedRecords(session, flags, load.processId)))
  await printList("rejects", storedRejects(session, load.processId))
  await printPart("}\n")
}
