import { CheckpointStore, type LoadRecord, type Reject, SqlDriver, Storage } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { storeOver } from "./checkpoint/store.ts"
import { filesOf, type MemoryFile, type StoredLoad, StoredLoads } from "./checkpoint/stored-load.ts"
import { type DatabaseOptions, openDatabase } from "./database.ts"
import { failingDriver, failingStorage, failingStore } from "./failing-ports.ts"
import { type FailureOptions, Faults, type PortMethod } from "./faults.ts"
import { makeStorage, type StorageOptions } from "./storage.ts"

export interface MemoryOptions extends DatabaseOptions, StorageOptions {}

/** A database, a bucket and checkpoints, which outlive the loaders that use them. */
export interface Memory extends AsyncDisposable {
  /** For `createLoader({ ...memory.adapters, table })`. */
  readonly adapters: {
    readonly database: Layer.Layer<SqlDriver>
    readonly storage: Layer.Layer<Storage>
    readonly checkpoint: Layer.Layer<CheckpointStore>
  }
  /** All three ports, for `makeLoader`. */
  readonly layer: Layer.Layer<SqlDriver | Storage | CheckpointStore>
  /** The bucket, by key. A load deletes each object once it is imported, unless `keepFiles` is set. */
  readonly objects: Map<string, Uint8Array>
  /** Runs one statement, and gives its rows as JavaScript values. */
  query<Row = Record<string, unknown>>(sql: string, parameters?: ReadonlyArray<unknown>): Promise<Array<Row>>
  /** These three look at the load of that id, or else at the one that started last. */
  load(processId?: string): LoadRecord | undefined
  files(processId?: string): ReadonlyArray<MemoryFile>
  rejects(processId?: string): ReadonlyArray<Reject>
  /** Makes the next call of `method` fail, or the nth. Gives a function that calls the failure off. */
  fail(method: PortMethod, options?: FailureOptions): () => void
  /** How often `method` has been called, failed calls included. */
  calls(method: PortMethod): number
  close(): Promise<void>
}

export const createMemory = async (options: MemoryOptions = {}): Promise<Memory> => {
  const { pglite, driver, close } = await openDatabase(options)
  const objects = options.objects ?? new Map<string, Uint8Array>()
  const loads = new StoredLoads()
  const faults = new Faults()
  const adapters = {
    database: Layer.succeed(SqlDriver, failingDriver(faults, driver)),
    storage: Layer.succeed(Storage, failingStorage(faults, Effect.runSync(makeStorage({ ...options, objects })))),
    checkpoint: Layer.succeed(CheckpointStore, failingStore(faults, storeOver(loads, driver))),
  }
  const find = (processId?: string): StoredLoad | undefined =>
    processId === undefined ? [...loads.values()].at(-1) : loads.get(processId)
  return {
    adapters,
    layer: Layer.mergeAll(adapters.database, adapters.storage, adapters.checkpoint),
    objects,
    query: async <Row>(sql: string, parameters: ReadonlyArray<unknown> = []) =>
      (await pglite.query<Row>(sql, [...parameters])).rows,
    load: (processId) => find(processId)?.record,
    files: (processId) => filesOf(find(processId)),
    rejects: (processId) => [...(find(processId)?.rejects ?? [])],
    fail: (method, failure) => faults.plan(method, failure),
    calls: (method) => faults.calls(method),
    close,
    [Symbol.asyncDispose]: close,
  }
}
