import { type Ledger, LoadError, type Reject, type SqlSession, type SqlTransaction } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import {
  applyMark,
  filesOf,
  noteFile,
  noteImport,
  type StoredLoad,
  type StoredLoads,
  update,
  whenSettled,
} from "./stored-load.ts"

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

  /** Has `apply` run if the transaction commits. */
  const mark = Effect.fnUntraced(function* (
    transaction: SqlTransaction,
    apply: () => void,
    objection: () => LoadError | undefined = () => undefined,
  ) {
    const { rows } = yield* transaction.query("SELECT txid_current() AS id")
    const placed = { transactionId: rows[0]!.id!, apply }
    const place = (): LoadError | undefined => {
      const error = refusal() ?? objection()
      if (error) return error
      load.marks.add(placed)
      transaction.afterCommit(() => applyMark(load, placed))
      return undefined
    }
    const error = yield* whenSettled(load, transaction, place, placed.transactionId)
    if (error) return yield* error
  })

  const addedRejects = new WeakMap<SqlTransaction, ReadonlyArray<Reject>>()

  return {
    load: load.record,
    unfinished: filesOf(load)
      .filter((file) => file.status !== "IMPORTED")
      .map(({ history: _, ...file }) => file),

    record: (file) => write(() => noteFile(load, file)),

    markImported: (transaction, commit) =>
      mark(
        transaction,
        () => noteImport(load, commit),
        () => {
          const next = load.record.totals.files + load.marks.size + 1
          if (commit.file.sequence === next) return undefined
          const message = `Batch ${commit.file.sequence} of the load "${processId}" is out of turn: ${next} is next.`
          return new LoadError({ reason: "WrongLoad", message })
        },
      ),

    waitingRoom: {
      keep: (_, sequence, parts) => write(() => load.waiting.set(sequence, parts)),
      sequences: () =>
        Effect.sync(() =>
          [...load.waiting.keys()].filter((each) => each <= load.record.totals.files).sort((a, b) => a - b),
        ),
      read: (_, sequence, part) => Effect.sync(() => load.waiting.get(sequence)?.[part]),
      newerReplaces: () =>
        Effect.sync(() =>
          loads.replaces
            .filter(({ number, record }) => number > load.number && record.table === load.record.table)
            .map(({ record }) => ({ processId: record.processId, replace: record.settings.replace! })),
        ),
      addRejects: (transaction, rejects) =>
        Effect.sync(() => void addedRejects.set(transaction, [...(addedRejects.get(transaction) ?? []), ...rejects])),
      markPublished: (transaction, totals) =>
        mark(transaction, () => {
          for (const reject of addedRejects.get(transaction) ?? []) load.rejects.push(reject)
          load.waiting.clear()
          update(load, { totals })
          if (load.record.settings.replace) loads.replaces.push({ number: load.number, record: load.record })
        }),
      settledTotals: Effect.tap(
        whenSettled(load, driver, () => load.record.totals),
        () => write(() => {}),
      ),
    },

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
        for (const each of load.waiting.keys()) if (each >= sequence) load.waiting.delete(each)
        update(load, { finalFiles: undefined })
      }),

    endInput: (finalFiles) => write(() => update(load, { finalFiles })),

    publish: (status, error) => write(() => update(load, status === "RUNNING" ? {} : { status, error })),
  }
}
