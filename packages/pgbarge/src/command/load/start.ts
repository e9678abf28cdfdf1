import { UsageError } from "../failure.ts"
import { stoppable } from "../signals.ts"
import type { LoadFlags } from "../usage/flags.ts"

const checkFeedFlags = (files: ReadonlyArray<string>, flags: LoadFlags): void => {
  const { newFiles, follow } = flags
  const problem = [
    follow && !newFiles && "--follow goes with --new-files.",
    flags.settle !== undefined && !newFiles && "--settle goes with --new-files.",
    flags.interval !== undefined && !follow && "--interval goes with --follow.",
    follow && flags.dryRun && "--dry-run looks once, so it takes no --follow.",
    newFiles && flags.id === undefined && "--new-files needs --id NAME, under which the loaded files are remembered.",
    newFiles &&
      files.length !== 1 &&
      "--new-files takes one folder, or one s3://BUCKET/PREFIX/. Give each its own --id.",
  ].find(Boolean)
  if (problem) throw new UsageError(problem)
}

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
  checkFeedFlags(files, flags)
  if (flags.maxNewColumns !== undefined && !flags.addColumns)
    throw new UsageError("--max-new-columns goes with --add-columns.")
  const names = files.length > 0 ? files : ["-"]
  return stoppable(async (signal) => {
    const run = flags.newFiles ? (await import("../feed/run-feed.ts")).runFeed : (await import("./load.ts")).load
    return run({ names, flags, args, signal })
  })
}
