import type { FileCommit, FileRecord, FileStatus, LoadRecord, Reject, SqlError, SqlSession } from "@pgbarge/core"
import * as Effect from "effect/Effect"

export interface MemoryFile extends FileRecord {
  /** Each state that the file has been in, in order. */
  readonly history: ReadonlyArray<FileStatus>
}

/** A file's or a publishing's mark whose transaction hasn't been seen to end. */
export interface Mark {
  readonly transactionId: string
  /** What its commit does. */
  readonly apply: () => void
}

export interface StoredLoad {
  record: LoadRecord
  /** Its place among the loads that have begun. */
  readonly number: number
  readonly files: Map<number, MemoryFile>
  readonly rejects: Array<Reject>
  readonly marks: Set<Mark>
  /** An atomic load's files, by sequence. One past the last mark may be of a transaction that was rolled back. */
  readonly waiting: Map<number, ReadonlyArray<string>>
}

export class StoredLoads extends Map<string, StoredLoad> {
  /** How many loads have begun. */
  begun = 0
  /** The replaces that have been published. */
  readonly replaces: Array<{ readonly number: number; readonly record: LoadRecord }> = []
}

export const update = (load: StoredLoad, changes: Partial<LoadRecord>): void => {
  load.record = { ...load.record, ...changes, updatedAt: new Date() }
}

export const filesOf = (load: StoredLoad | undefined): ReadonlyArray<MemoryFile> =>
  [...(load?.files.values() ?? [])].sort((left, right) => left.sequence - right.sequence)

export const noteFile = (load: StoredLoad, file: FileRecord): void => {
  const before = load.files.get(file.sequence)
  if (before?.status === "IMPORTED") return
  const manifest = file.status === "IMPORTED" ? undefined : (file.manifest ?? before?.manifest)
  const history = before?.status === file.status ? before.history : [...(before?.history ?? []), file.status]
  load.files.set(file.sequence, { ...file, manifest, history })
}

export const applyMark = (load: StoredLoad, mark: Mark): void => {
  if (load.marks.delete(mark)) mark.apply()
}

export const noteImport = (load: StoredLoad, { file, rejects, totals, cursor }: FileCommit): void => {
  noteFile(load, { ...file, status: "IMPORTED" })
  for (const reject of rejects) load.rejects.push(reject)
  update(load, { totals, cursor: cursor ?? load.record.cursor })
}

/**
 * Runs `action` once no mark is in doubt, but for those of the transaction `own`. Only the server knows how a
 * transaction ended whose commit wasn't confirmed, so it is asked.
 */
export const whenSettled = Effect.fnUntraced(function* <A>(
  load: StoredLoad | undefined,
  session: SqlSession,
  action: () => A,
  own?: string,
): Effect.fn.Return<A, SqlError> {
  for (;;) {
    const mark = [...(load?.marks ?? [])].find(({ transactionId }) => transactionId !== own)
    if (!load || !mark) return action()
    const { rows } = yield* session.query("SELECT txid_status($1) AS status", [mark.transactionId])
    if (rows[0]!.status === "in progress") yield* Effect.sleep(10)
    else if (rows[0]!.status === "committed") applyMark(load, mark)
    else load.marks.delete(mark)
  }
})
