import type { OnConflict, StrategyName } from "@pgbarge/core"
import type { FormatOptions } from "@pgbarge/formats"
import { type Command, Option } from "commander"
import * as values from "./values.ts"

// The groups of flags that subcommands share, each with the type that it parses to.

export const choice = (flags: string, description: string, choices: ReadonlyArray<string>): Option =>
  new Option(flags, description).choices(choices)

export interface ConnectionFlags {
  readonly url?: string
  readonly driver?: "pg" | "postgres"
  readonly checkpointSchema?: string
  readonly json?: boolean
}

export const addConnectionFlags = (command: Command): Command =>
  command
    .optionsGroup("Database:")
    .option("--url <URL>", "the database (default: DATABASE_URL, else the PG* variables)", values.name)
    .addOption(choice("--driver <NAME>", "the client library; pg by default", ["pg", "postgres"]))
    .option("--checkpoint-schema <NAME>", "where loads are recorded (default: relyt_sys)", values.name)
    .optionsGroup("Output:")
    .option("--json", "print the result as JSON")
    .helpOption("-h, --help", "show this help")

/** Times are in milliseconds. */
export interface ImportFlags {
  readonly maxErrors?: number
  readonly rejects?: string
  readonly concurrency?: number
  readonly importTimeout?: number
  readonly retryDelay?: number
}

export const addImportFlags = (command: Command, defaultBudget: string): Command =>
  command
    .optionsGroup("Bad rows:")
    .option("--max-errors <N>", `rows that may be rejected, or "unlimited" (default: ${defaultBudget})`, values.budget)
    .option("--rejects <FILE>", "write the rejects as CSV or .jsonl, to mend and load again", values.name)
    .optionsGroup("Pace:")
    .option("--concurrency <N>", "batches imported at once", values.whole(1, 64))
    .option("--import-timeout <SECONDS>", "the deadline for a batch, retries included", values.seconds(1))
    .option("--retry-delay <SECONDS>", "the longest pause between tries", values.seconds(0))

export interface LoadFlags extends ConnectionFlags, ImportFlags, Omit<FormatOptions, "nulls"> {
  readonly table: string
  readonly create?: boolean
  readonly key?: ReadonlyArray<string>
  readonly onConflict?: OnConflict
  readonly routingColumn?: string
  readonly id?: string
  readonly dryRun?: boolean
  readonly null?: ReadonlyArray<string>
  readonly member?: ReadonlyArray<string>
  readonly ignoreUnknown?: boolean
  readonly timeZone?: string
  readonly batchSize?: number
  readonly flushInterval?: number
  readonly storage?: string
  readonly strategy?: StrategyName | "auto"
  readonly keepFiles?: boolean
  readonly fetchCommand?: string
  readonly useInstanceRole?: boolean
}

export const routingColumn = (): Option =>
  new Option("--routing-column <NAME>", "the group's column, if not group_id or routing_id").argParser(values.name)

export const addLoadFlags = (command: Command): Command => {
  command
    .optionsGroup("Target:")
    .option("-t, --table <SCHEMA.TABLE>", "the table to load (required)", values.name)
    .option("--create", "make the table from the data, if it is missing")
    .option("--key <COLS>", "the unique key to match rows by; with --create, the primary key", values.columns)
    .addOption(
      choice("--on-conflict <MODE>", "for a key that is taken; update by default", ["update", "nothing", "error"]),
    )
    .addOption(routingColumn())
    .option("--id <NAME>", "name the load; run again, it goes on where it stopped", values.loadId)
    .option("--dry-run", "report what would load and be rejected, and change nothing")
    .optionsGroup("Reading (detected unless given):")
    .addOption(choice("--format <NAME>", "the files' format", ["csv", "tsv", "text", "jsonl", "json", "parquet"]))
    .hook("preAction", (self) => {
      // To the readers, COPY's text is a dialect and no format of its own.
      if (self.getOptionValue("format") === "text")
        self.setOptionValue("format", undefined).setOptionValue("copyText", true)
    })
    .option("--encoding <NAME>", "such as utf-8, utf-16le or windows-1252")
    .option("--delimiter <CHAR>", 'one character, or "tab"')
    .option("--quote <CHAR>", 'what encloses a field, or "none" (default: ")')
    .option("--escape <CHAR>", "what goes before a quote in a field, such as '\\'")
    .option("--fields <NAMES>", "name the fields of a file that has no header", values.columns)
    .option("--header-line <N>", "the header's line, or 0 for no header", values.whole(0))
    .option("--sheet <NAME>", "a workbook's sheet, by name or number", values.name)
    .option("--member <NAME>", "a file of a zip archive, with * for any text; repeat for more", values.repeated)
    .addOption(choice("--decimal <MARK>", "the decimal mark", [".", ","]))
    .addOption(choice("--date-order <ORDER>", "how to read 03/04/2026", ["dmy", "mdy", "ymd"]))
    .option("--time-zone <ZONE>", "of timestamps written without one (default: UTC)", values.name)
    .addOption(choice("--epoch <UNIT>", "the unit of numbers in date and interval columns", ["s", "ms", "us"]))
    .addOption(choice("--bytes <ENCODING>", "how bytea values are written", ["hex", "base64"]))
    .option("--null <TEXT>", "another marker for NULL; repeat for more", values.repeated)
    .option("--map <FIELD=COLUMN>", "rename a field; repeat for more", values.renaming)
    .option("--ignore-unknown", "drop fields that are no column")
    .option("--exact", "read as COPY does, with no guess or clean-up")
  return addImportFlags(command, "0")
    .option("--batch-size <N>", "the most rows in a batch, which commits as one", values.whole(1))
    .option("--flush-interval <SECONDS>", "send a batch that has been open this long", values.seconds(1))
    .optionsGroup("Staging:")
    .option("--storage <URL>", 's3://BUCKET/PREFIX or "none" (default: the bucket of LOADER_CONFIG)', values.storage)
    .addOption(choice("--strategy <NAME>", "how batches become rows", ["auto", "copy", "file_fdw", "aws_s3", "relyt"]))
    .option("--keep-files", "leave imported files in the bucket")
    .option("--fetch-command <COMMAND>", "file_fdw: what the server runs to print a URL (default: curl)", values.name)
    .option("--use-instance-role", "aws_s3: the instance's IAM role reads the bucket")
}
