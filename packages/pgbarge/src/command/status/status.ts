import { requireLoad } from "@pgbarge/core/internal"
import { inFlags } from "../failure.ts"
import { count, moment } from "../output/figures.ts"
import { table } from "../output/table.ts"
import { print, printJson } from "../output/terminal.ts"
import { type Session, withSession } from "../session.ts"
import type { ConnectionFlags } from "../usage/flags.ts"
import { type LoadView, otherLoads, viewOf } from "./loads.ts"
import { printLoad, printLoadJson } from "./one-load.ts"

const shownLoads = 50

const shortened = (text: string): string => (text.length > 80 ? `${text.slice(0, 79)}…` : text)

const printLoads = (loads: ReadonlyArray<LoadView>): void => {
  const header = ["ID", "TABLE", "STATUS", "STARTED (UTC)", "LOADED", "SKIPPED", "REJECTED", "FILES", "CAUSE"]
  const rows = loads
    .slice(0, shownLoads)
    .map((load) => [
      ...[load.processId, load.table, load.status, moment(load.startedAt)],
      ...[load.loaded, load.skipped, load.rejected, load.files],
      shortened(inFlags(load.error ?? "")),
    ])
  print(table(header, rows))
  if (loads.length > shownLoads) print(`… and ${count(loads.length - shownLoads, "older load")}; --json lists all.`)
}

const findLoad = async (session: Session, processId: string, flags: ConnectionFlags): Promise<LoadView> => {
  const own = await session.ask(session.store.read(processId))
  if (own) return viewOf(own)
  const other = (await otherLoads(session, flags.checkpointSchema)).find((load) => load.processId === processId)
  return other ?? viewOf(await session.run(requireLoad(processId)))
}

export const status = (processId: string | undefined, flags: ConnectionFlags): Promise<number> =>
  withSession(flags, async (session) => {
    if (processId !== undefined) {
      await (flags.json ? printLoadJson : printLoad)(session, await findLoad(session, processId, flags))
      return 0
    }
    const own = (await session.ask(session.store.list)).map(viewOf)
    const loads = [...own, ...(await otherLoads(session, flags.checkpointSchema))]
    loads.sort((a, b) => b.startedAt.getTime() - a.startedAt.getTime())
    if (flags.json) printJson(loads)
    else if (loads.length === 0) print("No load is recorded in this database.")
    else printLoads(loads)
    return 0
  })
