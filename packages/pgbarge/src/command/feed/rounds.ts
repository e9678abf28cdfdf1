import type { Reject, Summary, Totals } from "@pgbarge/core"
import type { ReadOptions } from "@pgbarge/formats"
import { noTotals } from "../failure.ts"
import { countingOf } from "../load/identity.ts"
import { tell } from "../output/terminal.ts"
import { unlessStopped } from "../signals.ts"
import { BadFile, type Feed, type NewFile } from "./feed.ts"
import { loadFiles } from "./load-files.ts"
import { proveRows } from "./mended.ts"
import { type Found, NewFiles } from "./new-files.ts"

/** A round looks for new files once, and loads them. */
export class Rounds {
  /** The whole feed's, as last seen. */
  totals: Totals = noTotals
  /** How many files this process has loaded. */
  newFiles = 0
  /** Whether the source has ever answered. */
  hasLooked = false
  /** How the last round's files were read. */
  options: ReadOptions | undefined
  onReject: ((reject: Reject) => unknown) | undefined
  readonly #feed: Feed
  readonly #finder: NewFiles
  #unready = new Set<string>()

  constructor(feed: Feed) {
    this.#feed = feed
    this.#finder = new NewFiles(feed)
  }

  async next(): Promise<void> {
    const found = await unlessStopped(this.#look(), this.#feed.signal)
    if (found.files.length + found.waiting > 0) await this.#load(found)
  }

  /** After a fault or another process's turn, only the database knows where the feed stands. */
  async catchUp(): Promise<void> {
    const { session, records, lease } = this.#feed
    this.#finder.forget()
    this.totals = (lease && (await session.ask(session.store.read(records.processId)))?.totals) ?? noTotals
  }

  async #look(): Promise<Found> {
    const { records, lease, source } = this.#feed
    // Locking the feed's row waits for any commit of files that is still under way.
    const ofLoad = (column: string): string => `(SELECT ${column} FROM ${records.tables.load} WHERE ${records.isOurs})`
    const [load] = lease
      ? await records.query(`${lease.updateSql()};
        SELECT ${ofLoad("rows_read")} AS rows_read, ${ofLoad("status")} AS status WHERE EXISTS (${lease.heldSql})`)
      : []
    if (lease && !load) throw lease.lost
    // A failover may have lost commits.
    if (load && Number(load.rows_read) !== this.totals.read) await this.catchUp()
    const found = await this.#finder.find()
    this.hasLooked = true
    const isIdle = found.files.length + found.waiting === 0
    if (isIdle && (load?.status ?? "COMPLETED") !== "COMPLETED") await this.#markCompleted()
    await lease?.update("looked_at = now()", ...(isIdle ? ["error_message = NULL"] : []))
    for (const { name, size } of found.unready.filter(({ name }) => !this.#unready.has(name)).slice(0, 3)) {
      tell(`Leaving ${source.pathOf(name)} for later: it is ${size === 0 ? "empty" : "still being written"}.`)
    }
    this.#unready = new Set(found.unready.map(({ name }) => name))
    return found
  }

  /** The last run died after its last commit, or stopped at a file that has gone since. Monitors must hear that all is in. */
  async #markCompleted(): Promise<void> {
    const { session, records } = this.#feed
    const load = await session.ask(session.store.read(records.processId))
    if (!load) return
    const ledger = await session.ask(session.store.open(load))
    await session.ask(ledger.discardFrom(ledger.load.totals.files + 1))
    await session.ask(ledger.publish("COMPLETED"))
  }

  async #load({ files, waiting }: Found, failure?: BadFile): Promise<void> {
    const { flags, lease } = this.#feed
    let counted = 0
    const onEnded = ({ processId, status, seconds, ...totals }: Summary, ended: number): void => {
      const loaded = flags.atomic ? (status === "COMPLETED" ? ended + waiting : 0) : ended
      this.totals = totals
      this.newFiles += loaded - counted
      counted = loaded
    }
    const onPlanned = (options: ReadOptions): void => {
      this.options = options
    }
    try {
      await loadFiles(this.#feed, { files, waiting, failure, onPlanned, onEnded, onReject: this.onReject })
      if (!failure) await lease?.update("error_message = NULL")
    } catch (error) {
      if (error instanceof BadFile && lease && !flags.atomic) await this.#stopAt(error, files)
      throw error
    }
  }

  /** Good files may have been rolled back with the bad one's batch. They go in now, and the bad one's way out is made. */
  async #stopAt(bad: BadFile, files: ReadonlyArray<NewFile>): Promise<void> {
    const { records, source, flags } = this.#feed
    const at = files.findIndex(({ listed }) => listed.name === bad.file)
    if (at < 0) return
    const earlier = new Set(files.slice(0, at).map(({ listed }) => listed.name))
    const left =
      earlier.size > 0 ? (await this.#finder.find()).files.filter(({ listed }) => earlier.has(listed.name)) : []
    if (left.length > 0) await this.#load({ files: left, unready: [], waiting: 0 }, bad)

    const fed = (await records.named([bad.file])).get(bad.file)
    if (!fed || fed.isWhole) return
    const { listed } = files[at]!
    const content =
      fed.rowsProof === undefined && fed.counting === countingOf(flags) ? await source.open(listed) : undefined
    const isAsRead = listed.stamp === fed.stamp || (fed.checksum !== undefined && fed.checksum === content?.checksum)
    if (content && isAsRead && this.options) await proveRows(this.#feed, fed, content, this.options)
    bad.committed = fed.read
  }
}
