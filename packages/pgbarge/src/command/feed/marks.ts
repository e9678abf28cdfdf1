import {
  type CheckpointFault,
  type CheckpointStoreService,
  type FileCommit,
  type Ledger,
  LoadError,
  type Reject,
  type SqlSession,
} from "@pgbarge/core"
import { describeReject, literal } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import { countingOf } from "../load/identity.ts"
import type { Feed } from "./feed.ts"
import type { Lease } from "./lease.ts"
import { inGroups } from "./records.ts"
import type { ListedFile } from "./source.ts"

/** A file on its way into the loader. Positions count the rows of the whole load's input. */
export interface Sending extends ListedFile {
  readonly checksum: string | undefined
  /** Its records that earlier runs have committed. */
  readonly before: number
  /** It has the positions after `start`, up to `end`, which moves on before the loader is given more. */
  readonly start: number
  end: number
  hasEnded: boolean
}

export const overFileBudget = (reject: Reject, budget: number): LoadError =>
  new LoadError({
    reason: "TooManyRejects",
    reject,
    message: `${budget === 0 ? "A row was rejected, and the error budget is 0" : `A file has more rejected rows than its error budget of ${budget}`}: ${describeReject(reject)}.`,
  })

/** `spans` are in order, and so are `rejects`. */
const byFile = (spans: ReadonlyArray<{ name: string; end: number }>, rejects: ReadonlyArray<Reject>) => {
  const found = new Map<string, Reject[]>()
  let at = 0
  for (const reject of rejects) {
    while (spans[at]!.end < reject.position) at++
    const { name } = spans[at]!
    if (!found.get(name)?.push(reject)) found.set(name, [reject])
  }
  return found
}

/** Writes down how far each file has come, in the transaction that commits those rows, and holds each to its budget. */
export class Marks {
  readonly #feed: Feed
  readonly #lease: Lease
  readonly #counting: string
  /** In order. A file leaves once a batch after the one that marked it whole is being marked. */
  #open: Array<{ readonly file: Sending; wholeIn?: number }> = []

  constructor(feed: Feed, lease: Lease) {
    this.#feed = feed
    this.#lease = lease
    this.#counting = countingOf(feed.flags)
  }

  add(file: Sending): void {
    this.#open.push({ file })
  }

  /** The session's store, with the marks added. */
  get store(): CheckpointStoreService {
    const { store } = this.#feed.session
    return { ...store, open: (load) => Effect.map(store.open(load), (ledger) => this.#around(ledger)) }
  }

  #around(ledger: Ledger): Ledger {
    const { records, flags } = this.#feed
    const { inside } = records.encoding
    const room = ledger.waitingRoom!
    const publishedSql = `UPDATE ${records.tables.feedFile} SET is_waiting = false, loaded_at = now()
      WHERE ${records.isOurs} AND is_waiting`
    return {
      ...ledger,
      // Only this process knows which files a batch is of, so no other may import or publish what it leaves.
      record: (batch) => ledger.record({ ...batch, manifest: undefined }),
      endInput: () => Effect.void,
      markImported: (sql, commit) =>
        ledger
          .markImported(sql, commit)
          .pipe(
            Effect.andThen(this.#checkHold(inside(sql), !flags.atomic)),
            Effect.andThen(Effect.suspend(() => this.#mark(inside(sql), commit))),
          ),
      waitingRoom: {
        ...room,
        addRejects: (sql, rejects) =>
          Effect.andThen(room.addRejects(sql, rejects), this.#chargeWaiting(inside(sql), rejects)),
        markPublished: (sql, totals) =>
          room
            .markPublished(sql, totals)
            .pipe(
              Effect.andThen(this.#checkHold(inside(sql), true)),
              Effect.andThen(inside(sql).query(publishedSql)),
              Effect.asVoid,
            ),
      },
    }
  }

  #checkHold(sql: SqlSession, isLoaded: boolean): Effect.Effect<void, CheckpointFault> {
    const lease = this.#lease
    const changes = isLoaded ? ["loaded_at = now()"] : []
    return Effect.flatMap(sql.query(`${lease.updateSql(...changes)}; ${lease.heldSql}`), ({ count }) =>
      count > 0 ? Effect.void : Effect.fail(lease.lost),
    )
  }

  #mark(sql: SqlSession, { file: { sequence }, totals, rejects }: FileCommit): Effect.Effect<void, CheckpointFault> {
    const { records, flags } = this.#feed
    this.#open = this.#open.filter(({ wholeIn = sequence }) => wholeIn >= sequence)
    const files: Sending[] = []
    const values: string[] = []
    for (const entry of this.#open) {
      const { name, size, stamp, checksum, before, start, end, hasEnded } = entry.file
      const reached = Math.min(end, totals.read)
      const isWhole = hasEnded && end === reached
      if (reached <= start && !isWhole) continue
      if (isWhole) entry.wholeIn = sequence
      files.push(entry.file)
      const texts = [records.processId, name, stamp, checksum, this.#counting].map(literal)
      values.push(
        `(${[...texts, size, before + reached - start, reached, isWhole, !!flags.atomic, "now()"].join(", ")})`,
      )
    }
    const changing = "stamp checksum counting size rows_read end_position is_whole is_waiting loaded_at".split(" ")
    const upsert = (some: ReadonlyArray<string>) =>
      sql.query(`INSERT INTO ${records.tables.feedFile} (process_id, name, ${changing.join(", ")})
        VALUES ${some.join(", ")} ON CONFLICT (process_id, name)
        DO UPDATE SET rows_proof = NULL, ${changing.map((name) => `${name} = EXCLUDED.${name}`).join(", ")}`)
    return Effect.andThen(Effect.forEach(inGroups(values), upsert), this.#charge(sql, byFile(files, rejects)))
  }

  /** The rows that the server refuses in publishing may be those of an earlier run. */
  #chargeWaiting(sql: SqlSession, rejects: ReadonlyArray<Reject>): Effect.Effect<void, CheckpointFault> {
    if (rejects.length === 0) return Effect.void
    const { tables, isOurs } = this.#feed.records
    const waiting = sql.query(`SELECT name, end_position FROM ${tables.feedFile}
      WHERE ${isOurs} AND is_waiting AND rows_read > 0 ORDER BY end_position`)
    return Effect.flatMap(waiting, ({ rows }) => {
      const spans = rows.map((row) => ({ name: row.name!, end: Number(row.end_position) }))
      return this.#charge(sql, byFile(spans, rejects))
    })
  }

  #charge(sql: SqlSession, rejects: ReadonlyMap<string, Reject[]>): Effect.Effect<void, CheckpointFault> {
    const { records, flags } = this.#feed
    const { maxErrors: budget = 0 } = flags
    const charge = Effect.fnUntraced(function* (some: ReadonlyArray<[string, Reject[]]>) {
      const counts = `(VALUES ${some.map(([name, own]) => `(${literal(name)}, ${own.length})`).join(", ")}) v (file, added)`
      const { rows } = yield* sql.query(`
        UPDATE ${records.tables.feedFile} SET rows_rejected = rows_rejected + added FROM ${counts}
        WHERE ${records.isOurs} AND name = file;
        SELECT name, rows_rejected - added AS spent FROM ${records.tables.feedFile}, ${counts}
        WHERE ${records.isOurs} AND name = file ORDER BY end_position`)
      for (const { name, spent } of rows) {
        const offender = rejects.get(name!)![Math.max(budget - Number(spent), 0)]
        if (offender) return yield* overFileBudget(offender, budget)
      }
    })
    return Effect.forEach(inGroups([...rejects]), charge, { discard: true })
  }
}
