import { UsageError } from "../failure.ts"
import { checksumsOf } from "../inputs/checksum.ts"
import { stoppable } from "../signals.ts"
import type { LoadFlags } from "../usage/flags.ts"

export interface LoadRequest {
  readonly names: ReadonlyArray<string>
  readonly flags: LoadFlags
  /** As typed, for the command that continues the load. */
  readonly args: ReadonlyArray<string>
  /** For each name that is a regular file. */
  readonly checksums: Promise<ReadonlyArray<string | undefined>>
  readonly signal: AbortSignal
}

/** Sets the checksums going before it imports the loader, so that the two overlap. */
export const start = async (
  files: ReadonlyArray<string>,
  flags: LoadFlags,
  args: ReadonlyArray<string>,
): Promise<number> => {
  if (flags.table === undefined) throw new UsageError("Name the table with --table SCHEMA.TABLE.")
  if (files.length === 0 && process.stdin.isTTY) throw new UsageError('Name a file to load, or "-" for standard input.')
  if (files.indexOf("-") !== files.lastIndexOf("-")) throw new UsageError('Standard input ("-") can be read only once.')
  const names = files.length > 0 ? files : ["-"]
  const checksums = checksumsOf(flags.dryRun ? [] : names)
  checksums.catch(() => {})
  return stoppable(async (signal) => (await import("./load.ts")).load({ names, flags, args, checksums, signal }))
}
