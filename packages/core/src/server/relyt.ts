import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { Dialect } from "./dialect.ts"
import { reworded, translating } from "./translate-errors.ts"

/** A bad vector has no code of its own, so its wording must do. A failed read may quote a key with the same words. */
const withTrueCode = (error: SqlError): SqlError =>
  error.code === "XX000" && /Bad literal|Dimensions/.test(error.message) && !/:\/\/|\.csv\b/.test(error.message)
    ? reworded(error, { code: "22P02" })
    : error

/** Only what its documentation and its Go SDK show that Relyt has. */
export const relytDialect: Dialect = {
  title: "Relyt",
  strategies: ["relyt"],
  savepoints: false,
  clientCopy: false,
  modifyingCtes: false,
  correlates: true,
  lookUps: false,
  needsReturning: false,
  analyzes: false,
  localSettings: false,
  procedural: false,
  indexes: false,
  keepsOrder: false,
  showsCommitsAtOnce: false,
  smallTable: " USING heap",
  undistributed: " DISTRIBUTED NONE",
  changeLock: "EXCLUSIVE",
  longestText: 2_000_000,
  transaction: (driver, { guards }, body) =>
    driver.transaction((transaction) => body(translating(transaction, withTrueCode)), guards.join("; ")),
  endTransactions: () => Effect.void,
  isBlockingOthers: () => Effect.succeed(false),
  timeZoneProblem: () => Effect.succeed("on Relyt, write timestamps with their offset"),
}
