import type { DeleteWhen, MaxDeletes, OnConflict, StrategyName } from "@pgbarge/core"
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
  readonly maxDeletes?: MaxDeletes
  readonly concurrency?: number
  readonly importTimeout?: number
  readonly retryDelay?: number
}

export const addRejectFlags = (command: Command, defaultBudget: string): Command =>
  command
    .option("--max-errors <N>", `rows that may be rejected, or "unlimited" (default: ${defaultBudget})`, values.budget)
    .option("--rejects <FILE>", "write the rejects as CSV or .jsonl, to mend and load again", values.name)

export const addPaceFlags = (command: Command): Command =>
  command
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
  readonly versionColumn?: string
  readonly deleteWhen?: DeleteWhen
  readonly by?: ReadonlyArray<string>
  readonly atomic?: boolean
  readonly replace?: boolean
  readonly replaceWhere?: string
  readonly newFiles?: boolean
  readonly follow?: boolean
  readonly interval?: number
  readonly settle?: number
  readonly addColumns?: boolean
  readonly maxNewColumns?: number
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

export const maxDeletes = (): Option =>
  new Option("--max-deletes <N|P%>", "change nothing if more rows than this would be deleted").argParser(
    values.countOrShare,
  )
