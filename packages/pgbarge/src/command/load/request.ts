import type { LoadFlags } from "../usage/flags.ts"

export interface LoadRequest {
  readonly names: ReadonlyArray<string>
  readonly flags: LoadFlags
  /** As typed, for the command that continues the load. */
  readonly args: ReadonlyArray<string>
  readonly signal: AbortSignal
}
