import * as Effect from "effect/Effect"
import type { Dialect } from "./dialect.ts"

/** Only what its documentation and its Go SDK show that Relyt has. */
export const relytDialect: Dialect = {
  title: "Relyt",
  strategies: ["relyt"],
  savepoints: false,
  clientCopy: false,
  modifyingCtes: false,
  localSettings: false,
  procedural: false,
  indexes: false,
  keepsOrder: false,
  smallTable: " USING heap DISTRIBUTED NONE",
  transaction: (driver, { guards }, body) => driver.transaction(body, guards.join("; ")),
  endTransactions: () => Effect.void,
  isBlockingOthers: () => Effect.succeed(false),
  timeZoneProblem: () => Effect.succeed("on Relyt, write timestamps with their offset"),
}
