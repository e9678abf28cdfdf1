import type { Dialect } from "../sql/dialect.ts"
import type { Target } from "../table/target.ts"
import type { Habits } from "./habits.ts"
import type { Sequence } from "./sequences.ts"
import type { ExternalStrategy } from "./strategies/strategy.ts"

/** What every import of a load shares. */
export interface ImportContext {
  /** It is replaced if routing is set up or changed under the load. */
  target: Target
  readonly dialect: Dialect
  readonly strategy: ExternalStrategy | undefined
  readonly scratchSchema: string
  readonly sequences: ReadonlyArray<Sequence>
  readonly habits: Habits
}

export const temporarySchema = "pg_temp"
