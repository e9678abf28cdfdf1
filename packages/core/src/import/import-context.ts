import type { Habits } from "../plan/habits.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { Dialect } from "../server/dialect.ts"
import type { ExternalStrategy } from "../source/strategies/strategy.ts"
import type { Writer } from "../write/writer.ts"
import type { Sequence } from "./sequences.ts"

/** What every import of a load shares. */
export interface ImportContext {
  /** It is replaced if its tables change under the load. */
  writer: Writer
  readonly driver: SqlSession
  readonly dialect: Dialect
  readonly strategy: ExternalStrategy | undefined
  readonly scratchSchema: string
  readonly sequences: ReadonlyArray<Sequence>
  readonly habits: Habits
  /** Whether each loaded row is counted as inserted, changed or unchanged, and an unchanged one never written. */
  readonly comparesRows?: boolean
  /** Says it once for each `topic`. */
  warn(topic: string, line: string): void
}

export const temporarySchema = "pg_temp"
