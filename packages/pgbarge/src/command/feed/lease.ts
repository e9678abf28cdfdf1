import { readlinkSync } from "node:fs"
import { hostname } from "node:os"
import { setTimeout as sleep } from "node:timers/promises"
import { LoadError } from "@pgbarge/core"
import {
  answeredWithin,
  deadAfterMs,
  detectDialect,
  heartbeatMs,
  literal,
  loadTag,
  textLiteral,
} from "@pgbarge/core/internal"
import type { FeedRecord, FeedRecords } from "./records.ts"

const pollMs = 250
const lastWordsMs = 3000

/** Where a process id means the same as here. Containers may share a host's name, but not its ids. */
const machine = (): string => {
  try {
    return `${hostname()}/${readlinkSync("/proc/self/ns/pid")}`
  } catch {
    return hostname()
  }
}

const hasEnded = (holder: string): boolean => {
  const [, pid, ...place] = holder.split(" ")
  if (place.join(" ") !== machine()) return false
  try {
    return !process.kill(Number(pid), 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH"
  }
}

/** Whether a process has the feed, as far as can be told without waiting. */
export const isHeld = ({ holder, silentMs }: FeedRecord): boolean =>
  holder !== undefined && silentMs < deadAfterMs && !hasEnded(holder)

/**
 * One process's hold on a feed. It is a row with a heartbeat, since a session's lock wouldn't outlast a transaction
 * behind a pooler. Nothing rests on judging a holder rightly: each commit of rows checks the hold, under that row's lock.
 */
export class Lease {
  readonly #records: FeedRecords
  readonly #holder = `${crypto.randomUUID()} ${process.pid} ${machine()}`
  readonly #isOurs: string
  #timer: NodeJS.Timeout | undefined

  constructor(records: FeedRecords) {
    this.#records = records
    this.#isOurs = `${records.isOurs} AND holder = ${literal(this.#holder)}`
  }

  get lost(): LoadError {
    const message = `Another process has taken over feed "${this.#records.processId}", so this one has stopped.`
    return new LoadError({ reason: "TakenOver", message })
  }

  /** SQL that changes the feed's row, and locks it, if it is still ours. */
  updateSql(...changes: ReadonlyArray<string>): string {
    return `UPDATE ${this.#records.tables.feed} SET ${["beat_at = now()", ...changes].join(", ")} WHERE ${this.#isOurs}`
  }

  /** SQL that gives a row if it is still ours. */
  get heldSql(): string {
    return `SELECT 1 FROM ${this.#records.tables.feed} WHERE ${this.#isOurs}`
  }

  async update(...changes: ReadonlyArray<string>): Promise<void> {
    if ((await this.#records.query(`${this.updateSql(...changes)}; ${this.heldSql}`)).length === 0) throw this.lost
  }

  /** False once another process shows that it is alive. A silent one is given a few beats' time. */
  async take(signal?: AbortSignal): Promise<boolean> {
    const records = this.#records
    for (let first: FeedRecord | undefined; ; await sleep(pollMs, undefined, { signal })) {
      const feed = (await records.read())!
      first ??= feed
      if (feed.holder !== this.#holder && isHeld(feed)) {
        if (feed.holder !== first.holder || feed.beatAt > first.beatAt) return false
        continue
      }
      if (feed.holder !== undefined) await this.#endImports()
      const isAsSeen = feed.holder === undefined ? "holder IS NULL" : `holder = ${literal(feed.holder)}`
      const taken = await records.query(`UPDATE ${records.tables.feed} SET holder = ${literal(this.#holder)},
        beat_at = now() WHERE ${records.isOurs} AND ${isAsSeen}; ${this.heldSql}`)
      if (taken.length === 0) continue
      this.#startBeating()
      return true
    }
  }

  /** `error` is what stopped the feed. It is kept until a later run gets through. */
  async release(error?: string): Promise<void> {
    if (!this.#timer) return
    clearInterval(this.#timer)
    this.#timer = undefined
    const cause = error === undefined ? [] : [`error_message = ${textLiteral(error)}`]
    await this.#tryOnce(this.updateSql("holder = NULL", ...cause), lastWordsMs)
  }

  /** A dead holder's transaction may live on at the server, with the feed's row locked. */
  async #endImports(): Promise<void> {
    const { session, processId } = this.#records
    const load = await session.ask(session.store.read(processId))
    const dialect = await session.ask(detectDialect(session.driver))
    if (load) await session.run(dialect.endTransactions(session.driver, loadTag(load)))
  }

  #startBeating(): void {
    let isBeating = false
    this.#timer ??= setInterval(async () => {
      if (isBeating) return
      isBeating = true
      await this.#tryOnce(this.updateSql(), deadAfterMs / 2)
      isBeating = false
    }, heartbeatMs).unref()
  }

  async #tryOnce(sql: string, patienceMs: number): Promise<void> {
    const { session, encoding } = this.#records
    await session.run(answeredWithin(encoding.outside(session.driver).query(sql), patienceMs)).catch(() => {})
  }
}
