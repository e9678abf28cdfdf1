import type { CheckpointStoreService, SqlDriverService, SqlTransaction, StorageService } from "@pgbarge/core"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { type Faults, type PortMethod, portMethods } from "./faults.ts"

type Call = Effect.Effect<unknown, unknown> | Stream.Stream<unknown, unknown>

/** A copy of `service` whose listed methods pass through `faults`. */
const guarded = <Service extends object>(faults: Faults, port: keyof typeof portMethods, service: Service): Service => {
  const copy = { ...service } as Record<string, Call | ((...args: ReadonlyArray<unknown>) => Call)>
  for (const name of portMethods[port]) {
    const method = `${port}.${name}` as PortMethod
    const guard = (call: Call): Call =>
      Effect.isEffect(call)
        ? faults.guard(method, call as Effect.Effect<unknown, unknown>)
        : Stream.unwrap(faults.guard(method, Effect.succeed(call)))
    const member = copy[name]
    if (member) copy[name] = typeof member === "function" ? (...args) => guard(member(...args)) : guard(member)
  }
  return copy as Service
}

export const failingStorage = (faults: Faults, storage: StorageService): StorageService =>
  guarded(faults, "storage", storage)

export const failingDriver = (faults: Faults, driver: SqlDriverService): SqlDriverService =>
  guarded<SqlDriverService>(faults, "database", {
    ...driver,
    transaction: (body, setup) =>
      driver.transaction((transaction) => body(guarded<SqlTransaction>(faults, "database", transaction)), setup),
  })

export const failingStore = (faults: Faults, store: CheckpointStoreService): CheckpointStoreService =>
  guarded<CheckpointStoreService>(faults, "checkpoint", {
    ...store,
    open: (load) => Effect.map(store.open(load), (ledger) => guarded(faults, "checkpoint", ledger)),
  })
