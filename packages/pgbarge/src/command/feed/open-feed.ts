import { stat } from "node:fs/promises"
import { LoadError } from "@pgbarge/core"
import { addFeedTables, defaultSchema, findTable, hasBucket, literal, requireTable } from "@pgbarge/core/internal"
import { isHidden } from "@pgbarge/formats"
import { UsageError } from "../failure.ts"
import { isFeed } from "../load/identity.ts"
import { checkRejectsPath } from "../load/rejects.ts"
import type { LoadRequest } from "../load/request.ts"
import type { Session } from "../session.ts"
import type { Feed } from "./feed.ts"
import { folderSource } from "./folder-source.ts"
import { Lease } from "./lease.ts"
import { FeedRecords, NoRecords } from "./records.ts"
import type { FeedSource } from "./source.ts"

const defaultSettleMs = 2000

const sourceOf = async (session: Session, { names, flags }: LoadRequest): Promise<FeedSource> => {
  const name = names[0]!
  if (name.startsWith("s3://")) return (await import("./bucket-source.ts")).bucketSource(session, name)
  const stats = await stat(name).catch(() => undefined)
  if (stats?.isDirectory()) return folderSource(name, flags.settle ?? defaultSettleMs)
  if (stats || /^(-$|\w+:\/\/)/.test(name)) throw new UsageError("--new-files takes a folder, or s3://BUCKET/PREFIX/.")
  throw new LoadError({ reason: "Input", message: `There is no folder ${name}. Check the path.` })
}

/** A staged batch may be a CSV file, whose rows would be loaded again. */
const checkStaging = async (session: Session, { flags }: LoadRequest, { place }: FeedSource): Promise<void> => {
  if (!place.startsWith("s3://")) return
  const storage = await session.storage(flags.storage)
  const staging = `s3://${storage.bucket}/${storage.prefix}/`
  if (!hasBucket(storage) || !staging.startsWith(place) || isHidden(staging.slice(place.length))) return
  throw new UsageError(`Batches are staged under ${place}, and would become its files. Give --storage another prefix.`)
}

/** Finds all that is wrong with the source, the table and the id, and then starts the feed's record if it has none. */
export const openFeed = async (session: Session, request: LoadRequest): Promise<Feed> => {
  const { flags, signal, names } = request
  const id = flags.id!
  const refuse = (what: string): LoadError =>
    new LoadError({ reason: "WrongLoad", message: `"${id}" ${what}. Choose another --id.` })
  if (flags.rejects !== undefined) await checkRejectsPath(flags.rejects, names)
  const source = await sourceOf(session, request)
  await checkStaging(session, request, source)
  const records = new FeedRecords(session, flags, id)
  const [known, load] = await Promise.all([records.read(), session.ask(session.store.read(id))])
  if (load && !isFeed(load)) throw refuse("is a load that began without --new-files")

  const table = await session.ask((flags.create ? findTable : requireTable)(session.driver, flags.table))
  const label = table?.label ?? flags.table
  // Until the first rows commit, the feed may have known its table only as it was typed, and may be given another.
  const hasFiles = known !== undefined && (await records.files("LIMIT 1")).length > 0
  const bound = load?.table ?? (hasFiles ? known.table : undefined)
  if (table && bound !== undefined && bound !== label) throw refuse(`feeds the table ${bound}, not ${label}`)
  if (!table && load && load.totals.loaded > 0) throw refuse(`feeds the table ${load.table}, not a new ${flags.table}`)

  if (flags.dryRun) {
    return {
      session,
      flags,
      signal,
      source,
      records: known ? records : new NoRecords(session, flags, id),
      lease: undefined,
    }
  }
  if (!known) await session.ask(addFeedTables(session.driver, flags.checkpointSchema ?? defaultSchema))
  if (!known || (table && known.table !== label)) {
    await records.query(`INSERT INTO ${records.tables.feed} (process_id, pg_table, source, started_at, beat_at)
      VALUES (${[id, label, source.place].map(literal).join(", ")}, now(), now())
      ON CONFLICT (process_id) DO UPDATE SET pg_table = EXCLUDED.pg_table`)
  }
  return { session, flags, signal, source, records, lease: new Lease(records) }
}
