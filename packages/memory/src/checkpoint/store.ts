import { randomUUID } from "node:crypto"
import { CheckpointStore, type CheckpointStoreService, SqlDriver, type SqlSession } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { makeLedger } from "./ledger.ts"
import { filesOf, type StoredLoad, StoredLoads, update, whenSettled } from "./stored-load.ts"

const nothingYet = { read: 0, loaded: 0, skipped: 0, rejected: 0, files: 0 }

export const storeOver = (loads: StoredLoads, driver: SqlSession): CheckpointStoreService => ({
  open: ({ processId, table, settings }) =>
    Effect.suspend(() =>
      whenSettled(loads.get(processId), driver, () => {
        const now = new Date()
        const token = randomUUID().replaceAll("-", "")
        const fresh = {
          processId,
          table,
          settings,
          token,
          owner: 0,
          startedAt: now,
          updatedAt: now,
          totals: nothingYet,
        }
        const load: StoredLoad = loads.get(processId) ?? {
          record: { ...fresh, status: "RUNNING" },
          number: ++loads.begun,
          waiting: new Map(),
          files: new Map(),
          rejects: [],
          marks: new Set(),
        }
        loads.set(processId, load)
        update(load, { settings, status: "RUNNING", error: undefined, owner: load.record.owner + 1 })
        return makeLedger(loads, load, driver)
      }),
    ),

  prepareWaitingRoom: Effect.void,

  read: (processId) => Effect.sync(() => loads.get(processId)?.record),

  list: Effect.sync(() => [...loads.values()].map((load) => load.record).reverse()),

  files: (processId, { after, limit }) =>
    Effect.sync(() =>
      filesOf(loads.get(processId))
        .filter((file) => file.sequence > after)
        .slice(0, limit)
        .map(({ history: _history, manifest: _manifest, ...file }) => file),
    ),

  rejects: (processId, { after, limit }) =>
    Effect.sync(() =>
      (loads.get(processId)?.rejects ?? [])
        .filter((reject) => reject.position > after)
        .sort((left, right) => left.position - right.position)
        .slice(0, limit),
    ),

  remove: ({ processId, token, owner }) =>
    Effect.sync(() => {
      const record = loads.get(processId)?.record
      return record?.token === token && record.owner === owner && loads.delete(processId)
    }),
})

const storeOf = (loads: StoredLoads): Effect.Effect<CheckpointStoreService, never, SqlDriver> =>
  SqlDriver.useSync((driver) => storeOver(loads, driver))

/** Checkpoints in a Map, whose IMPORTED marks follow the driver's transactions. */
export const makeCheckpointStore = (): Effect.Effect<CheckpointStoreService, never, SqlDriver> =>
  Effect.suspend(() => storeOf(new StoredLoads()))

/** Its loads last as long as the layer value does, however often it is built. */
export const checkpointLayer = (): Layer.Layer<CheckpointStore, never, SqlDriver> =>
  Layer.effect(CheckpointStore, storeOf(new StoredLoads()))
