import * as Effect from "effect/Effect"
import type { CheckpointStoreService, Ledger, LoadRecord } from "../ports/checkpoint-store.ts"
import { newToken } from "./sql-store.ts"

const forgetfulLedger = (load: Pick<LoadRecord, "processId" | "table" | "settings">): Ledger => ({
  load: {
    ...load,
    status: "RUNNING",
    startedAt: new Date(),
    updatedAt: new Date(),
    token: newToken(),
    owner: 1,
    totals: { read: 0, loaded: 0, skipped: 0, rejected: 0, files: 0 },
  },
  unfinished: [],
  record: () => Effect.void,
  markImported: () => Effect.void,
  wasImported: () => Effect.succeed(false),
  discardFrom: () => Effect.void,
  endInput: () => Effect.void,
  publish: () => Effect.void,
})

/** The store of a dry run, which keeps nothing. */
export const forgetfulStore: CheckpointStoreService = {
  open: (load) => Effect.sync(() => forgetfulLedger(load)),
  read: () => Effect.undefined,
  list: Effect.succeed([]),
  files: () => Effect.succeed([]),
  rejects: () => Effect.succeed([]),
  remove: () => Effect.succeed(false),
}
