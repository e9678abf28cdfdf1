import type * as Effect from "effect/Effect"
import type { Fault, StorageError } from "../../errors.ts"
import type { LoadSettings } from "../../ports/checkpoint-store.ts"
import type { SqlDriverService } from "../../ports/sql-driver.ts"
import type { StorageService } from "../../ports/storage.ts"
import type { Encoding } from "../../stage/manifest.ts"

export interface StrategyContext {
  readonly driver: SqlDriverService
  readonly storage: StorageService
  readonly settings: Pick<LoadSettings, "fetchCommand" | "useInstanceRole">
  /** Where a strategy's tables go: `pg_temp` if the role may, else the target's schema. */
  readonly scratchSchema: string
  readonly timeoutMs: number
}

/** How to show one object to SQL as a table. */
export interface Mount {
  readonly open: string
  readonly close: string
  /** Whether each scan of the table reads the object again. */
  readonly isRemote: boolean
  /** Text in `open` that must never appear in a message. */
  readonly secrets: ReadonlyArray<string>
}

/** A strategy under which the server reads the staged object itself. */
export interface ExternalStrategy {
  readonly encoding: Encoding
  /** `definitions` is the table's column list, in the object's order. */
  mount(key: string, table: string, definitions: string): Effect.Effect<Mount, StorageError>
}

/** Fails, saying what is missing, where the server can't run the strategy. */
export type MakeStrategy = (context: StrategyContext) => Effect.Effect<ExternalStrategy, Fault>
