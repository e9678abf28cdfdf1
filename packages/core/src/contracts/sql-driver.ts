import type * as Layer from "effect/Layer"
import type { SqlDriver } from "../ports/sql-driver.ts"
import { type ContractCase, casesOf } from "./contract-case.ts"
import { copyChecks } from "./sql-driver/copy.ts"
import { queryChecks } from "./sql-driver/queries.ts"
import { transactionChecks } from "./sql-driver/transactions.ts"

/** What the engine relies on in a SqlDriver. The checks make and drop tables in the current schema. */
export const sqlDriverContract = (layer: Layer.Layer<SqlDriver, unknown>): ReadonlyArray<ContractCase> =>
  casesOf(layer, { ...queryChecks, ...transactionChecks, ...copyChecks })
