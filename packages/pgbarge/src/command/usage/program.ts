import { Command } from "commander"
import manifest from "../../../package.json" with { type: "json" }
import { addConnectionFlags, addPaceFlags, addRejectFlags, choice, maxDeletes, routingColumn } from "./flags.ts"
import { addDeleteFlags, addLoadFlags } from "./load-flags.ts"
import * as values from "./values.ts"

// Each subcommand's code is imported when it runs, so that help and usage errors are quick.

type Exit = (code: number) => void

const examples = (...lines: ReadonlyArray<string>): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`

const environment = `
The database comes from --url, DATABASE_URL or the PG* variables, and S3's keys,
region and endpoint from the AWS_* variables or files.
Exit codes: 0 done, 1 failed, 2 wrong usage.`

const load = (command: Command, exit: Exit, args: ReadonlyArray<string>): Command =>
  addLoadFlags(command)
    .summary("load CSV, TSV, JSON Lines, JSON, Parquet or Excel files")
    .description(
      "Load CSV, TSV, JSON Lines, JSON, Parquet or .xlsx files, plain or in .gz, .zst or .zip, into a table.",
    )
    .usage("FILE... --table SCHEMA.TABLE [options]")
    .argument("[FILE...]", 'a file, a folder, "-" for standard input, an http(s) URL, or s3://BUCKET/KEY or PREFIX/')
    .addHelpText(
      "after",
      examples(
        "pgbarge load export.csv --table sales --create --key order_id",
        "pgbarge load export.csv --table sales --replace --max-deletes 5% --dry-run",
        "pgbarge load cdc.csv --table users --delete-when Op=D --version-column ts",
        "pgbarge load *.csv --table sales --max-errors 100 --rejects bad.csv",
        "pgbarge load s3://lake/events/ --table events --id events-2026",
        "pgbarge load s3://lake/drop/ --table events --id drop --new-files --follow",
        "producer | pgbarge load - --table events --storage s3://staging/loads",
      ),
    )
    .action(async (files, flags) => exit(await (await import("../load/start.ts")).start(files, flags, args)))

const deleteRows = (command: Command, exit: Exit, args: ReadonlyArray<string>): Command =>
  addDeleteFlags(command)
    .summary("delete the rows that files list")
    .description("Delete the rows that files list, by the table's key or by other columns. Other fields are ignored.")
    .usage("FILE... --table SCHEMA.TABLE [options]")
    .argument("[FILE...]", "as for load")
    .addHelpText(
      "after",
      examples(
        "pgbarge delete ids.csv --table users --dry-run",
        "pgbarge delete gone.jsonl --table chunks --by routing_id,fileid",
      ),
    )
    .action(async (files, flags) =>
      exit(
        await (await import("../load/start.ts")).start(
          files,
          { ...flags, deleteWhen: true, ignoreUnknown: true },
          args,
        ),
      ),
    )

const status = (command: Command, exit: Exit): Command =>
  command
    .summary("show loads, their batches, rejects and causes")
    .description("List the loads, newest first, or show one with its batches and rejects.")
    .argument("[ID]", "a load")
    .addHelpText("after", examples("pgbarge status", "pgbarge status nightly --json"))
    .action(async (id, flags) => exit(await (await import("../status/status.ts")).status(id, flags)))

const resume = (command: Command, exit: Exit): Command =>
  addPaceFlags(addRejectFlags(command.optionsGroup("Limits:"), "the load's own").addOption(maxDeletes()))
    .summary("finish a stopped load from its stored batches")
    .description(
      "Import the batches that a stopped load left in its bucket, or publish those of an atomic load. The source isn't needed.",
    )
    .argument("<ID>", "the load")
    .addHelpText(
      "after",
      examples("pgbarge resume nightly", "pgbarge resume nightly --max-errors 100 --rejects bad.csv"),
    )
    .action(async (id, flags) => exit(await (await import("../resume.ts")).resume(id, flags)))

const clean = (command: Command, exit: Exit): Command =>
  command
    .summary("remove what finished loads left behind")
    .description("Remove the objects, unfinished uploads and old records of completed loads.")
    .argument("[ID]", "an unfinished atomic load to give up, which frees its waiting rows")
    .option("--older-than <DAYS>", "the age at which a load's record goes too", values.days, 30)
    .option("--dry-run", "list what would be removed")
    .addHelpText("after", examples("pgbarge clean --dry-run", "pgbarge clean --older-than 7", "pgbarge clean nightly"))
    .action(async (id, flags) => exit(await (await import("../clean.ts")).clean(id, flags)))

const init = (command: Command, exit: Exit): Command =>
  command
    .summary("install the checkpoint tables and LOADER_CONFIG")
    .description("Install the checkpoint tables and relyt_sys.LOADER_CONFIG(). It is safe to run again.")
    .option("--grant-to <ROLE>", "let this role run loads; repeat for more", values.names)
    .option("--storage <URL>", "make s3://BUCKET/PREFIX the default, with the current AWS keys", values.bucketUrl)
    .option("--print", "print the SQL for an administrator, without connecting")
    .addOption(choice("--dialect <NAME>", "for --print; postgres by default", ["postgres", "relyt"]))
    .addHelpText(
      "after",
      examples("pgbarge init --storage s3://staging/loads", "pgbarge init --print --grant-to loader > pgbarge.sql"),
    )
    .action(async (flags) => exit(await (await import("../init.ts")).init(flags)))

const migrate = (command: Command, exit: Exit): Command =>
  command
    .summary("move large groups to the auxiliary table")
    .description("Move large groups to the auxiliary table, or back. Loads may go on meanwhile.")
    .usage("--tables SCHEMA.TABLE... --threshold N [options]")
    .option("--tables <SCHEMA.TABLE...>", "the main tables (required)")
    .option("--threshold <N>", "move each group of at least this many rows", values.whole(1, Number.MAX_SAFE_INTEGER))
    .option("--setup", "first create the auxiliary table, the routing table and a view")
    .option("--restore <GROUP...>", "move these groups back to the main table")
    .addOption(choice("--conflict-mode <MODE>", "for a key in both tables; update by default", ["update", "nothing"]))
    .addOption(routingColumn())
    .option("--lock-timeout <SECONDS>", "how long to try for a group's locks (default: 60)", values.seconds(1))
    .option("--dry-run", "list the groups and their counts, and change nothing")
    .addHelpText(
      "after",
      examples(
        "pgbarge migrate --tables public.events --setup",
        "pgbarge migrate --tables public.events public.orders --threshold 100000 --dry-run",
        "pgbarge migrate --tables public.events --restore 42",
      ),
    )
    .action(async (flags) => exit(await (await import("../migrate.ts")).migrate(flags)))

export const makeProgram = (args: ReadonlyArray<string>, exit: Exit): Command => {
  const program = new Command("pgbarge")
    .description("Load files into PostgreSQL, RDS or Relyt: fast, and exactly once.")
    .version(manifest.version, "-V, --version", "show the version")
    .helpOption("-h, --help", "show this help")
    .helpCommand("help [COMMAND]", "show a command's flags and examples")
    .exitOverride()
    .configureOutput({ outputError: () => {} })
    .addHelpText(
      "after",
      `${examples(
        "pgbarge load export.csv --table sales --create",
        "pgbarge load events.jsonl.gz --table public.events --id nightly --max-errors 100",
        "pgbarge status nightly",
      )}\n${environment}`,
    )
  for (const [name, define] of Object.entries({ load, delete: deleteRows, status, resume, clean, init, migrate })) {
    addConnectionFlags(define(program.command(name), exit, args))
  }
  return program
}
