import { LoadError } from "@pgbarge/core"
import { findTable, literal } from "@pgbarge/core/internal"
import { countingOf } from "../load/identity.ts"
import { count, moment } from "../output/figures.ts"
import { tell } from "../output/terminal.ts"
import type { Feed, NewFile } from "./feed.ts"
import type { FedFile } from "./records.ts"
import type { ListedFile } from "./source.ts"
import { giveUpWaiting } from "./waiting.ts"

/** Past this many, it is quicker to fetch every file's stamp than to ask for each by name. */
const mostAskedByName = 2000

export interface Found {
  /** In the order in which to load them. */
  readonly files: ReadonlyArray<NewFile>
  /** Those that are still being written, or are empty and so may be about to be. */
  readonly unready: ReadonlyArray<ListedFile>
  /** How many files an earlier run has left unpublished. */
  readonly waiting: number
}

const byName = (files: ReadonlyArray<NewFile>): NewFile[] =>
  files
    .map((file) => ({ file, bytes: Buffer.from(file.listed.name) }))
    .sort((a, b) => Buffer.compare(a.bytes, b.bytes))
    .map(({ file }) => file)

/** Compares each listing with what the feed has loaded. */
export class NewFiles {
  readonly #feed: Feed
  /** The stamps of the loaded files that the last listing had, so that a look with nothing new needs no query. */
  #loaded: Map<string, string> | undefined
  #isPlaceKnown = false

  constructor(feed: Feed) {
    this.#feed = feed
  }

  forget(): void {
    this.#loaded = undefined
  }

  async find(): Promise<Found> {
    const { source, records, signal, flags } = this.#feed
    const [listing, loaded] = await this.#list()
    const others = listing.filter(({ name, stamp }) => loaded.get(name) !== stamp)
    const known = await records.named(others.map(({ name }) => name))
    await this.#checkPlace(others.length < listing.length || known.size > 0)
    const waiting = flags.atomic ? await this.#keepWaiting(listing, known) : 0

    const candidates = others.filter(({ name, size, stamp }) => {
      const fed = known.get(name)
      if (!fed?.isWhole || fed.stamp !== stamp) return size > 0 || fed
      if (!fed.isWaiting) loaded.set(name, stamp)
      return false
    })
    if (loaded.size > listing.length) {
      const names = new Set(listing.map(({ name }) => name))
      for (const name of loaded.keys()) if (!names.has(name)) loaded.delete(name)
    }
    this.#loaded = loaded

    const settled = new Set(await source.settled(candidates, signal))
    const [begun, fresh, touched]: [NewFile[], NewFile[], ListedFile[]] = [[], [], []]
    for (const listed of settled) {
      const fed = known.get(listed.name)
      const isSame = fed && (await this.#isSame(listed, fed))
      if (!fed) fresh.push({ listed })
      else if (isSame === undefined) settled.delete(listed)
      else if (!fed.isWhole) begun.push({ listed, begun: fed, isMended: !isSame || fed.counting !== countingOf(flags) })
      else if (isSame) touched.push(listed)
      else throw this.#changed(fed)
    }
    if (!flags.dryRun) await records.restamp(touched)
    const empty = others.filter(({ name, size }) => size === 0 && !known.has(name))
    const unready = [...candidates.filter((file) => !settled.has(file)), ...empty]
    // A file that was begun is finished first, so that no late arrival's rows come between its own.
    return { files: [...byName(begun), ...byName(fresh)], unready, waiting }
  }

  async #list(): Promise<[ReadonlyArray<ListedFile>, Map<string, string>]> {
    const { source, records } = this.#feed
    const listing = await source.list()
    const loaded = this.#loaded ?? new Map<string, string>()
    return [listing, listing.length - loaded.size > mostAskedByName ? await records.stamps() : loaded]
  }

  /** Undefined if it is changing just now. */
  async #isSame(listed: ListedFile, fed: FedFile): Promise<boolean | undefined> {
    if (listed.stamp === fed.stamp) return true
    if (listed.size !== fed.size || fed.checksum === undefined) return false
    const content = await this.#feed.source.open(listed)
    return content && content.checksum === fed.checksum
  }

  #changed({ name, loadedAt }: FedFile): LoadError {
    const { source, records } = this.#feed
    return new LoadError({
      reason: "WrongLoad",
      message:
        `${source.pathOf(name)} has changed since feed "${records.processId}" loaded it, at ${moment(loadedAt)} UTC.\n` +
        "Put it back as it was, or remove it. To load all its rows as a new file, rename it.",
    })
  }

  /** A folder may move, but from its parent or from another folder every file would look new. */
  async #checkPlace(hasKnownFile: boolean): Promise<void> {
    if (this.#isPlaceKnown) return
    const { source, records, lease } = this.#feed
    const before = (await records.read())?.source ?? source.place
    if (before !== source.place) {
      if (!hasKnownFile && (await records.files("LIMIT 1")).length > 0) {
        const message = `Feed "${records.processId}" takes its files from ${before}, and ${source.place} has none of them. Give each folder an --id of its own.`
        throw new LoadError({ reason: "WrongLoad", message })
      }
      await lease?.update(`source = ${literal(source.place)}`)
    }
    this.#isPlaceKnown = true
  }

  /** Unpublished rows are kept only while all their files are as they were. Otherwise those files leave `known`. */
  async #keepWaiting(listing: ReadonlyArray<ListedFile>, known: Map<string, FedFile>): Promise<number> {
    const { session, source, records, lease, flags } = this.#feed
    const waiting = await records.files("AND is_waiting")
    if (waiting.length === 0) return 0
    const stamps = new Map(listing.map(({ name, stamp }) => [name, stamp]))
    const other = waiting.find(
      ({ name, stamp, counting }) => stamps.get(name) !== stamp || counting !== countingOf(flags),
    )
    // A run that fails before its first row drops the table that it made, and only the files can make it again.
    const hasTable = !flags.create || (await session.ask(findTable(session.driver, flags.table)))
    if (lease && !other && hasTable) return waiting.length
    if (lease && other) {
      const what = stamps.has(other.name) ? "has changed" : "is gone"
      tell(
        `${source.pathOf(other.name)} ${what}, so the waiting rows of ${count(waiting.length, "file")} are given up.`,
      )
    }
    if (lease) await giveUpWaiting(records, lease)
    for (const { name } of waiting) known.delete(name)
    return 0
  }
}
