import type * as Layer from "effect/Layer"
import type { CheckpointStore } from "../ports/checkpoint-store.ts"
import type { SqlDriver } from "../ports/sql-driver.ts"
import { fileChecks } from "./checkpoint-store/files.ts"
import { loadChecks } from "./checkpoint-store/loads.ts"
import { type ContractCase, casesOf } from "./contract-case.ts"

/**
 * What the engine relies on in a CheckpointStore. The layer also gives the driver whose transactions the store joins,
 * as `Layer.provideMerge(store, driver)` does.
 */
export const checkpointStoreContract = (
  layer: Layer.Layer<CheckpointStore | SqlDriver, unknown>,
): ReadonlyArray<ContractCase> => casesOf(layer, { ...loadChecks, ...fileChecks })
