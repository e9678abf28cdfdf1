import { UsageError } from "../failure.ts"
import { stoppable } from "../signals.ts"
import type { LoadFlags } from "../usage/flags.ts"

/** Checks the usage and takes the signals before it imports the loader. */
export const start = async (
  files: ReadonlyArray<string>,
  flags: LoadFlags,
  args: ReadonlyArray<string>,
): Promise<number> => {
  if (flags.table === undefined) throw new UsageError("Name the table with --table SCHEMA.TABLE.")
  if (files.length === 0 && process.stdin.isTTY) throw new UsageError('Name a file to load, or "-" for standard input.')
  if (files.indexOf("-") !== files.lastIndexOf("-")) throw new UsageError('Standard input ("-") can be read only once.')
  if (flags.by && flags.deleteWhen === undefined)
    throw new UsageError("--by goes with --delete-when, or with pgbarge delete. To match upserts, use --key.")
  const names = files.length > 0 ? files : ["-"]
  return stoppable(async (signal) => (await import("./load.ts")).load({ names, flags, args, signal }))
}
