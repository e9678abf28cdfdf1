import * as Effect from "effect/Effect"
import type { FileStatus } from "../../lifecycle.ts"
import {
  type CheckpointFault,
  CheckpointStore,
  type CheckpointStoreService,
  type FileCommit,
  type FileRecord,
  type Ledger,
  type LoadSettings,
} from "../../ports/checkpoint-store.ts"
import { SqlDriver, type SqlDriverService } from "../../ports/sql-driver.ts"
import type { Reject } from "../../rows/reject.ts"
import { uniqueName } from "../contract-case.ts"

export const settings: LoadSettings = {
  strategy: "copy",
  onConflict: "update",
  key: ["id", `a"b'c`],
  maxErrorRecords: null,
  keepFiles: false,
  timeZone: "UTC",
  storage: { bucket: "bucket", prefix: "pre/fix" },
}

export const everything = { after: 0, limit: 1000 }

export const fileOf = (sequence: number, status: FileStatus, more: Partial<FileRecord> = {}): FileRecord => ({
  sequence,
  status,
  rows: 10,
  createdAt: new Date("2024-01-02T03:04:05.678Z"),
  key: `pre/fix/${sequence}`,
  ...more,
})

/** A row may be rejected for holding what the server can't store. */
export const rejectAt = (position: number): Reject => ({
  position,
  source: "in.csv",
  line: position + 1,
  reason: `it's "bad"`,
  code: "22P02",
  column: "note",
  row: { id: null, note: "a\0b\ud800\\'é" },
})

export const commitOf = (sequence: number, rejects: ReadonlyArray<Reject> = []): FileCommit => ({
  file: fileOf(sequence, "IMPORTED", { importedAt: new Date() }),
  rejects,
  totals: {
    read: 10 * sequence,
    loaded: 9 * sequence - rejects.length,
    skipped: sequence,
    rejected: rejects.length,
    files: sequence,
  },
  cursor: JSON.stringify(sequence),
})

export const statesOf = (files: ReadonlyArray<FileRecord>): string =>
  files.map((file) => `${file.sequence} ${file.status}`).join(", ")

interface Fixture {
  readonly store: CheckpointStoreService
  readonly driver: SqlDriverService
  readonly processId: string
  readonly ledger: Ledger
  reopen(changes?: Partial<LoadSettings>): Effect.Effect<Ledger, CheckpointFault>
  commit(ledger: Ledger, commit: FileCommit): Effect.Effect<void, CheckpointFault>
}

export const withLoad = (
  check: (fixture: Fixture) => Generator<Effect.Effect<unknown, unknown>, void, never>,
): Effect.Effect<void, unknown, CheckpointStore | SqlDriver> =>
  Effect.gen(function* () {
    const store = yield* CheckpointStore
    const driver = yield* SqlDriver
    const processId = `${uniqueName()} '\\é`
    const reopen: Fixture["reopen"] = (changes) =>
      store.open({ processId, table: 'public."Order"', settings: { ...settings, ...changes } })
    const commit: Fixture["commit"] = (ledger, file) =>
      driver.transaction((transaction) => ledger.markImported(transaction, file))
    const ledger = yield* reopen()
    yield* Effect.gen(() => check({ store, driver, processId, ledger, reopen, commit }))
  })
