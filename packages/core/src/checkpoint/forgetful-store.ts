import * as Effect from "effect/Effect"
import type { CheckpointStoreService, Ledger, LoadRecord } from "../ports/checkpoint-store.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import { newToken } from "./sql-store.ts"
import { waitingColumns } from "./tables.ts"
import { sqlWaitingFiles } from "./waiting-sql.ts"

const waiting = "pg_temp.pgbarge_waiting"
const nothingYet = { read: 0, loaded: 0, skipped: 0, rejected: 0, files: 0 }

const forgetfulLedger = (load: Pick<LoadRecord, "processId" | "table" | "settings">): Ledger => ({
  load: {
    ...load,
    status: "RUNNING",
    startedAt: new Date(),
    updatedAt: new Date(),
    token: newToken(),
    owner: 1,
    totals: nothingYet,
  },
  unfinished: [],
  record: () => Effect.void,
  markImported: () => Effect.void,
  wasImported: () => Effect.succeed(false),
  discardFrom: () => Effect.void,
  endInput: () => Effect.void,
  publish: () => Effect.void,
  waitingRoom: {
    ...sqlWaitingFiles(waiting, "rehearsal"),
    newerReplaces: () => Effect.succeed([]),
    addRejects: () => Effect.void,
    markPublished: () => Effect.void,
    settledTotals: Effect.succeed(nothingYet),
  },
})

/** The store of a dry run, which keeps nothing but, in a temporary table, an atomic load's rows. */
export const forgetfulStore = (sql: SqlSession): CheckpointStoreService => ({
  prepareWaitingRoom: Effect.asVoid(
    sql.query(
      `CREATE TEMPORARY TABLE ${waiting} (${waitingColumns}); ALTER TABLE ${waiting} ALTER data SET STORAGE EXTERNAL`,
    ),
  ),
  open: (load) => Effect.sync(() => forgetfulLedger(load)),
  read: () => Effect.undefined,
  list: Effect.succeed([]),
  files: () => Effect.succeed([]),
  rejects: () => Effect.succeed([]),
  remove: () => Effect.succeed(false),
})
