import type { LoadRecord, StorageService } from "@pgbarge/core"
import { requireLoad, type Swept, sweepObjects } from "@pgbarge/core/internal"
import { explain } from "./failure.ts"
import { cleanFeed } from "./feed/clean-feed.ts"
import { isFeed } from "./load/identity.ts"
import { count, size } from "./output/figures.ts"
import { oneLine, print, printJson, tell, tellError } from "./output/terminal.ts"
import { bucketOf, bucketUrlOf } from "./records.ts"
import { type Session, withSession } from "./session.ts"
import type { ConnectionFlags } from "./usage/flags.ts"

export interface CleanFlags extends ConnectionFlags {
  readonly dryRun?: boolean
  /** Days. */
  readonly olderThan: number
}

interface Cleaned extends Swept {
  readonly processId: string
  readonly records: number
  readonly error?: string
}

const nothing = { objects: 0, bytes: 0, uploads: 0, records: 0 }

const listed = ({ objects, bytes, uploads, records }: typeof nothing): string =>
  `${count(objects, "object")} (${size(bytes)}), ${count(uploads, "unfinished upload")} and ${count(records, "load record")}`

/** Each place is opened and checked once, however many loads it has held. */
const bucketsOf = (session: Session): ((load: LoadRecord) => Promise<StorageService>) => {
  const opened = new Map<string | undefined, Promise<StorageService>>()
  const open = async (load: LoadRecord): Promise<StorageService> => {
    const storage = await bucketOf(session, load)
    await session.ask(storage.check)
    return storage
  }
  return (load) => opened.get(bucketUrlOf(load)) ?? opened.set(bucketUrlOf(load), open(load)).get(bucketUrlOf(load))!
}

async function* cleanEach(session: Session, { dryRun, olderThan }: CleanFlags): AsyncGenerator<Cleaned> {
  const loads = await session.ask(session.store.list)
  const finished = loads.filter(({ status }) => status === "COMPLETED")
  if (finished.length < loads.length) tell(`Leaving ${count(loads.length - finished.length, "unfinished load")} alone.`)
  // By the clock that stamped the records.
  const { rows } = await session.ask(session.driver.query("SELECT ceil(extract(epoch FROM now()) * 1000) AS now"))
  const cutOff = Number(rows[0]!.now) - olderThan * 86_400_000
  const bucket = bucketsOf(session)
  for (const load of finished) {
    let cleaned: Cleaned = { processId: load.processId, ...nothing }
    try {
      if (load.settings.storage) {
        const sweep = sweepObjects(await bucket(load), load, { owner: load.owner, dryRun })
        cleaned = { ...cleaned, ...(await session.ask(sweep)) }
      }
      // The record goes last: without it, nothing says which objects are the load's.
      const isRemoved =
        !isFeed(load) &&
        load.updatedAt.getTime() <= cutOff &&
        (dryRun || (await session.ask(session.store.remove(load))))
      if (isRemoved || cleaned.objects + cleaned.uploads > 0) yield { ...cleaned, records: Number(isRemoved) }
    } catch (error) {
      yield { ...cleaned, error: explain(error) }
    }
  }
}

/** Forgets an atomic load that wasn't published. Its process, if it still runs, fails at its next write. */
const giveUp = async (session: Session, processId: string, flags: CleanFlags): Promise<number> => {
  const { dryRun, json } = flags
  const load = await session.run(requireLoad(processId))
  if (isFeed(load)) return cleanFeed(session, load, flags)
  const { waiting = 0, inserted } = load.totals
  if (load.status === "COMPLETED" || !load.settings.atomic || inserted !== undefined) {
    throw new Error(
      `Load "${processId}" isn't an unpublished atomic load, and its record is what keeps its rows from being loaded twice. Once it is complete, "pgbarge clean" removes that in time.`,
    )
  }
  const swept = load.settings.storage
    ? await session.ask(sweepObjects(await bucketOf(session, load), load, { owner: load.owner, dryRun }))
    : nothing
  if (!dryRun && !(await session.ask(session.store.remove(load)))) {
    throw new Error(`Load "${processId}" was opened again just now, so it wasn't given up. Stop its process first.`)
  }
  if (json) printJson({ dryRun: dryRun ?? false, processId, ...swept, records: 1, waiting })
  else
    print(
      `${dryRun ? "Would give" : "Gave"} up load ${oneLine(processId)} and its ${count(waiting, "waiting row")}. ${load.table} is as it was.`,
    )
  return 0
}

export const clean = (processId: string | undefined, flags: CleanFlags): Promise<number> =>
  withSession(flags, async (session) => {
    if (processId !== undefined) return giveUp(session, processId, flags)
    const loads: Cleaned[] = []
    const total = { ...nothing }
    for await (const load of cleanEach(session, flags)) {
      loads.push(load)
      for (const name of ["objects", "bytes", "uploads", "records"] as const) total[name] += load[name]
      if (load.error) tellError(oneLine(`Load ${load.processId} wasn't cleaned: ${load.error}`))
      else if (!flags.json) print(`${oneLine(load.processId)}: ${listed(load)}`)
    }
    if (flags.json) printJson({ dryRun: flags.dryRun ?? false, ...total, loads })
    else print(`${flags.dryRun ? "Would remove" : "Removed"} ${listed(total)}.`)
    return loads.some(({ error }) => error) ? 1 : 0
  })
