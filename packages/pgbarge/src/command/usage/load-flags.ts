import { type Command, Option } from "commander"
import { addPaceFlags, addRejectFlags, choice, maxDeletes, routingColumn } from "./flags.ts"
import * as values from "./values.ts"

// The flags of `load` and `delete`. What most people need comes first.

const addReadingFlags = (command: Command): Command =>
  command
    .optionsGroup("Fields and columns:")
    .option("--map <FIELD=COLUMN>", "rename a field; repeat for more", values.renaming)
    .option("--ignore-unknown", "drop fields that are no column")
    .addOption(routingColumn())
    .optionsGroup("How files are written (detected unless given):")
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
    .optionsGroup("How values are written (detected unless given):")
    .addOption(choice("--decimal <MARK>", "the decimal mark", [".", ","]))
    .addOption(choice("--date-order <ORDER>", "how to read 03/04/2026", ["dmy", "mdy", "ymd"]))
    .option("--time-zone <ZONE>", "of timestamps written without one (default: UTC)", values.name)
    .addOption(choice("--epoch <UNIT>", "the unit of numbers in date and interval columns", ["s", "ms", "us"]))
    .addOption(choice("--bytes <ENCODING>", "how bytea values are written", ["hex", "base64"]))
    .option("--null <TEXT>", "another marker for NULL; repeat for more", values.repeated)
    .option("--exact", "read as COPY does, with no guess or clean-up")

const addRunningFlags = (command: Command): Command =>
  addPaceFlags(command)
    .option("--batch-size <N>", "the most rows in a batch, which commits as one", values.whole(1))
    .option("--flush-interval <SECONDS>", "send a batch that has been open this long", values.seconds(1))
    .optionsGroup("Staging:")
    .option("--storage <URL>", 's3://BUCKET/PREFIX or "none" (default: the bucket of LOADER_CONFIG)', values.storage)
    .addOption(choice("--strategy <NAME>", "how batches become rows", ["auto", "copy", "file_fdw", "aws_s3", "relyt"]))
    .option("--keep-files", "leave imported batches in the bucket")
    .option("--fetch-command <COMMAND>", "file_fdw: what the server runs to print a URL (default: curl)", values.name)
    .option("--use-instance-role", "aws_s3: the instance's IAM role reads the bucket")

const id = (): Option =>
  new Option("--id <NAME>", "name the load; run again, it goes on where it stopped").argParser(values.loadId)

const atomic = (): Option => new Option("--atomic", "readers see none of it, and then all; a failure changes nothing")

const versionColumn = (): Option =>
  new Option("--version-column <COL>", "a row never overwrites or deletes one with a greater value here").argParser(
    values.name,
  )

const by = (): Option =>
  new Option("--by <COLS>", "the columns by which a delete finds rows (default: the key)").argParser(values.columns)

export const addLoadFlags = (command: Command): Command => {
  command
    .optionsGroup("Most loads need only these:")
    .option("-t, --table <SCHEMA.TABLE>", "the table to load (required)", values.name)
    .option("--create", "make the table from the data, if it is missing")
    .option("--key <COLS>", "the unique key to match rows by; with --create, the primary key", values.columns)
    .addOption(
      choice("--on-conflict <MODE>", "for a key that is taken; update by default", ["update", "nothing", "error"]),
    )
    .addOption(id())
    .option("--dry-run", "report what would load and be rejected, and change nothing")
  addRejectFlags(command, "0")
    .optionsGroup("All or nothing:")
    .addOption(atomic())
    .option("--replace", "atomic, and rows that the input lacks are deleted")
    .addOption(
      new Option("--replace-where <SQL>", "the same, for the rows that meet this condition")
        .argParser(values.name)
        .conflicts("replace"),
    )
    .addOption(maxDeletes())
    .optionsGroup("A folder or prefix that grows:")
    .addOption(
      new Option("--new-files", "load only the files that no run of this --id has").conflicts([
        "replace",
        "replaceWhere",
      ]),
    )
    .option("--follow", "with --new-files: go on looking until a signal")
    .option("--interval <SECONDS>", "with --follow: the pause between looks (default: 5)", values.seconds(0))
    .option("--settle <SECONDS>", "how long a local file must stay unchanged (default: 2)", values.seconds(0))
    .optionsGroup("New fields:")
    .addOption(new Option("--add-columns", "give each new field a nullable column").conflicts("ignoreUnknown"))
    .option("--max-new-columns <N>", "stop rather than add more than this (default: 100)", values.whole(0, 1600))
    .optionsGroup("Changes:")
    .option(
      "--delete-when <FIELD[=VALUE]>",
      "such a row is a delete; with no value, if the field is set",
      values.condition,
    )
    .addOption(by())
    .addOption(versionColumn())
  return addRunningFlags(addReadingFlags(command))
}

export const addDeleteFlags = (command: Command): Command => {
  command
    .optionsGroup("Target:")
    .option("-t, --table <SCHEMA.TABLE>", "the table to delete from (required)", values.name)
    .addOption(by())
    .addOption(versionColumn())
    .addOption(id())
    .option("--dry-run", "report what would be deleted, and change nothing")
    .addOption(atomic())
    .addOption(maxDeletes())
  return addRunningFlags(addReadingFlags(addRejectFlags(command, "0")))
}
