import { type Ledger, LoadError, type SqlSession } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import { applyMark, filesOf, noteFile, type StoredLoad, type StoredLoads, update, whenSettled } from "./stored-load.ts"

export const makeLedger = (loads: StoredLoads, load: StoredLoad, driver: SqlSession): Ledger => {
  const { processId, owner } = load.record

  const refusal = (): LoadError | undefined =>
    loads.get(processId) === load && load.record.owner === owner
      ? undefined
      : new LoadError({ reason: "TakenOver", message: `Another loader has taken over the load "${processId}".` })

  const write = (change: () => void): Effect.Effect<void, LoadError> =>
    Effect.suspend(() => {
      const error = refusal()
      if (error) return Effect.fail(error)
      change()
      return Effect.void
    })

  return {
    load: load.record,
    unfinished: filesOf(load)
      .filter((file) => file.status !== "IMPORTED")
      .map(({ history: _, ...file }) => file),

    record: (file) => write(() => noteFile(load, file)),

    markImported: Effect.fnUntraced(function* (transaction, commit) {
      const { rows } = yield* transaction.query("SELECT txid_current() AS id")
      const mark = { transactionId: rows[0]!.id!, commit }
      const place = (): LoadError | undefined => {
        const error = refusal()
        if (error) return error
        const next = load.record.totals.files + load.marks.size + 1
        if (commit.file.sequence !== next) {
          const message = `File ${commit.file.sequence} of the load "${processId}" is out of turn: ${next} is next.`
          return new LoadError({ reason: "WrongLoad", message })
        }
        load.marks.add(mark)
        transaction.afterCommit(() => applyMark(load, mark))
        return undefined
      }
      const error = yield* whenSettled(load, transaction, place, mark.transactionId)
      if (error) return yield* error
    }),

    wasImported: ({ file }) =>
      Effect.flatMap(
        whenSettled(load, driver, () => load.files.get(file.sequence)?.status === "IMPORTED"),
        // After a takeover, the file of that number may be the new owner's.
        (imported) =>
          Effect.as(
            write(() => {}),
            imported,
          ),
      ),

    discardFrom: (sequence) =>
      write(() => {
        for (const file of filesOf(load)) {
          if (file.sequence >= sequence && file.status !== "IMPORTED") load.files.delete(file.sequence)
        }
        update(load, { finalFiles: undefined })
      }),

    endInput: (finalFiles) => write(() => update(load, { finalFiles })),

    publish: (status, error) => write(() => update(load, status === "RUNNING" ? {} : { status, error })),
  }
}
