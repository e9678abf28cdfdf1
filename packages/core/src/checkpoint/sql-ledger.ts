import * as Effect from "effect/Effect"
import { LoadError } from "../errors.ts"
import type { CheckpointFault, FileRecord, Ledger, LoadRecord, LoadStatus } from "../ports/checkpoint-store.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { Reject } from "../rows/reject.ts"
import { literal } from "../sql/quote.ts"
import type { AnyEncoding } from "./any-encoding.ts"
import { cutReject, cutText, fitsIn } from "./long-texts.ts"
import {
  fileDetail,
  jsonLiteral,
  loadColumns,
  rejectColumns,
  rejectValues,
  textLiteral,
  timeLiteral,
  toLoad,
  totalsSql,
} from "./records.ts"
import type { Tables } from "./tables.ts"
import { newerReplaces, publishedSql, sqlWaitingFiles } from "./waiting-sql.ts"

/** How many imported files `file_details` lists. */
export const listedImports = 1000
const largestInteger = 2 ** 31 - 1

const takenOver = (processId: string): LoadError =>
  new LoadError({
    reason: "TakenOver",
    message: `Another process has taken over load "${processId}", so this one has stopped. The other carries it on.`,
  })

const rejectsPerStatement = 500

/** Where a ledger is kept. */
export interface LedgerPlace {
  readonly driver: SqlSession
  /** Makes a caller's transaction store text as `driver` does. */
  readonly inside: AnyEncoding["inside"]
  readonly tables: Tables
  readonly longestText: number
}

const insertRejectsSql = (
  { tables, longestText }: LedgerPlace,
  { processId }: LoadRecord,
  rejects: ReadonlyArray<Reject>,
): Array<string> => {
  const id = literal(processId)
  const inserts: Array<string> = []
  for (let start = 0; start < rejects.length; start += rejectsPerStatement) {
    const values = rejects
      .slice(start, start + rejectsPerStatement)
      .map((reject) => `(${id}, ${rejectValues(cutReject(reject, longestText))})`)
    inserts.push(`INSERT INTO ${tables.reject} (process_id, ${rejectColumns}) VALUES ${values.join(", ")}
          ON CONFLICT (process_id, row_position) DO NOTHING`)
  }
  return inserts
}

/** `files` are the load's unfinished files and its newest imported ones, in order. */
export const sqlLedger = (place: LedgerPlace, load: LoadRecord, files: ReadonlyArray<FileRecord>): Ledger => {
  const { driver, inside, tables, longestText } = place
  const id = literal(load.processId)
  const cutError = (error: string | undefined): string | undefined => cutText(error, longestText / 100)
  // A file without its manifest can't be taken from the bucket after a crash, so its rows are sent again.
  const manifestOf = ({ manifest }: FileRecord): string | undefined =>
    manifest && fitsIn(longestText, manifest) ? manifest : undefined
  const isOurs = `process_id = ${id} AND token = ${literal(load.token)} AND owner = ${load.owner}`
  const stillOurs = `EXISTS (SELECT 1 FROM ${tables.load} WHERE ${isOurs})`
  const listed = new Map(files.map((file) => [file.sequence, { ...file, manifest: undefined }]))

  const list = (file: FileRecord): void => {
    if (listed.get(file.sequence)?.status !== "IMPORTED") listed.set(file.sequence, { ...file, manifest: undefined })
    if (file.status === "IMPORTED") listed.delete(file.sequence - listedImports)
  }

  /**
   * One script, and so one transaction. Updating the load's row first locks it against a takeover; reading it last
   * tells whether it was still ours, without FOR UPDATE or a row count, which Relyt may lack. Gives the files imported.
   */
  const asOwner = (sql: SqlSession, changes: ReadonlyArray<string>, ...statements: ReadonlyArray<string>) =>
    Effect.map(lockAndRead(sql, changes, statements, "files_imported"), (row) => Number(row.files_imported))

  const lockAndRead = (
    sql: SqlSession,
    changes: ReadonlyArray<string>,
    statements: ReadonlyArray<string>,
    columns: string,
  ) =>
    Effect.flatMap(
      sql.query(
        [
          `UPDATE ${tables.load} SET ${["updated_at = clock_timestamp()", ...changes].join(", ")} WHERE ${isOurs}`,
          ...statements,
          `SELECT ${columns} FROM ${tables.load} WHERE ${isOurs}`,
        ].join(";\n"),
      ),
      ({ rows: [row] }) => (row ? Effect.succeed(row) : Effect.fail(takenOver(load.processId))),
    )

  const settledTotals = Effect.map(
    Effect.suspend(() => lockAndRead(driver, [], [], loadColumns)),
    (row) => toLoad(row).totals,
  )

  const lostPublishing = Effect.suspend(() => {
    const message = `The rows of load "${load.processId}" still wait to be published, as after a failover that lost commits. Open the load again to go on from there.`
    return Effect.fail(new LoadError({ reason: "Database", message }))
  })

  const lostCommits = (found: number, committed: number): LoadError =>
    new LoadError({
      reason: "Database",
      message: `The checkpoint has ${found} batches of load "${load.processId}" where ${committed} had committed, as after a failover that lost commits. Open the load again to go on from there.`,
    })

  const upsertFile = (file: FileRecord): string => `
    INSERT INTO ${tables.file} AS f
      (process_id, file_number, status, num_records, s3_key, manifest, created_at, imported_at, error_reason)
    SELECT ${id}, ${file.sequence}, '${file.status}', ${file.rows}, ${literal(file.key)}, ${jsonLiteral(manifestOf(file))},
      ${timeLiteral(file.createdAt)}, ${timeLiteral(file.importedAt)}, ${textLiteral(cutError(file.error))}
    WHERE ${stillOurs}
    ON CONFLICT (process_id, file_number) DO UPDATE SET status = EXCLUDED.status, num_records = EXCLUDED.num_records,
      s3_key = EXCLUDED.s3_key, imported_at = EXCLUDED.imported_at, error_reason = EXCLUDED.error_reason,
      manifest = ${file.status === "IMPORTED" ? "NULL" : "COALESCE(EXCLUDED.manifest, f.manifest)"}
    WHERE f.status <> 'IMPORTED'`

  const upsertSummary = (status: LoadStatus): string => {
    const records = [...listed.values()].sort((a, b) => a.sequence - b.sequence)
    const details = JSON.stringify(
      records.map((file) => fileDetail({ ...file, error: cutError(file.error) }, load.settings.storage?.bucket)),
    )
    const changing = [
      "status",
      "last_insert_time",
      "files_total",
      "files_imported",
      "file_details",
      "error_message",
      "error_records",
    ]
    return `
      INSERT INTO ${tables.summary} (process_id, pg_table, start_time, ${changing.join(", ")})
      SELECT process_id, pg_table, started_at, status, ${timeLiteral(records.findLast((file) => file.importedAt)?.importedAt)},
        ${records.at(-1)?.sequence ?? 0}, files_imported, CAST(${literal(details)} AS jsonb), error_message,
        LEAST(rows_rejected, ${largestInteger})
      FROM ${tables.load} WHERE ${isOurs} AND status = '${status}'
      ON CONFLICT (process_id) DO UPDATE SET ${changing.map((name) => `${name} = EXCLUDED.${name}`).join(", ")}`
  }

  return {
    load,
    unfinished: files.filter((file) => file.status !== "IMPORTED"),

    waitingRoom: {
      ...sqlWaitingFiles(tables.waiting, load.processId, inside),

      newerReplaces: (sql) => newerReplaces(inside(sql), tables, load),

      addRejects: (transaction, rejects) =>
        Effect.forEach(insertRejectsSql(place, load, rejects), (sql) => inside(transaction).query(sql), {
          discard: true,
        }),

      markPublished: Effect.fnUntraced(function* (transaction, totals) {
        const found = yield* asOwner(
          inside(transaction),
          totalsSql(load.settings, totals),
          ...publishedSql(tables, load),
        )
        if (found !== totals.files) return yield* lostCommits(found, totals.files)
      }),

      settledTotals,
    },

    record: (file) =>
      Effect.suspend(() => {
        const mustLast = file.status === "ERROR" || (file.status === "FROZEN" && file.manifest !== undefined)
        return Effect.map(mustLast ? Effect.asVoid(asOwner(driver, [], upsertFile(file))) : Effect.void, () =>
          list(file),
        )
      }),

    markImported: Effect.fnUntraced(function* (
      transaction,
      { file, rejects, totals, cursor },
    ): Effect.fn.Return<void, CheckpointFault> {
      const changes = [
        "files_imported = files_imported + 1",
        ...totalsSql(load.settings, totals),
        `producer_cursor = ${jsonLiteral(cursor)}`,
      ]
      const imported = yield* asOwner(
        inside(transaction),
        changes,
        upsertFile({ ...file, manifest: undefined }),
        ...insertRejectsSql(place, load, rejects),
      )
      if (imported !== file.sequence) return yield* lostCommits(imported - 1, file.sequence - 1)
      transaction.afterCommit(() => list(file))
    }),

    wasImported: ({ file }) =>
      Effect.map(asOwner(driver, []), (imported) => {
        if (imported >= file.sequence) list(file)
        return imported >= file.sequence
      }),

    discardFrom: (sequence) =>
      Effect.map(
        asOwner(
          driver,
          ["final_files = NULL"],
          `DELETE FROM ${tables.file}
          WHERE process_id = ${id} AND file_number >= ${sequence} AND status <> 'IMPORTED' AND ${stillOurs}`,
        ),
        () => {
          for (const [each, file] of listed) if (each >= sequence && file.status !== "IMPORTED") listed.delete(each)
        },
      ),

    beat: Effect.asVoid(
      driver.query(`UPDATE ${tables.load} SET updated_at = now() WHERE ${isOurs} AND status = 'RUNNING'`),
    ),

    endInput: (count) => Effect.asVoid(asOwner(driver, [`final_files = ${count}`])),

    publish: Effect.fnUntraced(function* (status, error) {
      if (status === "COMPLETED") {
        const committed = Math.max(
          0,
          ...[...listed.values()].map((file) => (file.status === "IMPORTED" ? file.sequence : 0)),
        )
        const { files, waiting } = yield* settledTotals
        if (files < committed) return yield* lostCommits(files, committed)
        if (waiting) return yield* lostPublishing
      }
      // Only opening makes a load RUNNING: a write that was given up on may still arrive, after the last one.
      const changes =
        status === "RUNNING" ? [] : [`status = '${status}'`, `error_message = ${textLiteral(cutError(error))}`]
      const imported = yield* asOwner(driver, changes, upsertSummary(status))
      // A load may have stopped between a commit and its answer.
      const unheard = listed.get(imported)
      if (status !== "FAILED" || !unheard || unheard.status === "IMPORTED") return
      list({ ...unheard, status: "IMPORTED", importedAt: new Date(), error: undefined })
      yield* asOwner(driver, [], upsertSummary(status))
    }),
  }
}
