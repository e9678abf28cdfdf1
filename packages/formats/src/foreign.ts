// biome-ignore-all lint/suspicious/noControlCharactersInRegex: magic numbers are made of them
// Formats that we don't read, and that might pass for a CSV file of one column.

import { FormatError } from "./format-error.ts"
import { head, type Tape } from "./input/tape.ts"

type Kind = readonly [start: RegExp, what: string, remedy: string]

const convert = "Convert it to Parquet, CSV or JSON Lines"
const exportCsv = "Export the data as CSV"
const runIt = "Run it with psql or the database's own client, or export each table as CSV"

/** Tested on bytes read as Latin-1. */
const binaries: ReadonlyArray<Kind> = [
  [/^ORC/, "an ORC file", convert],
  [/^Obj\x01/, "an Avro file", convert],
  [/^(ARROW1|FEA1|\xff{4}..\0\0)/s, "an Arrow or Feather file", convert],
  [/^SQLite format 3/, "an SQLite database", "Export each table with sqlite3 -csv -header"],
  [/^.{8}DUCK/s, "a DuckDB database", "Export each table as Parquet"],
  [/^PGDMP/, "an archive of pg_dump", "Restore it with pg_restore"],
  [/^PGCOPY\n/, "COPY's binary format", "Load it with psql's \\copy, or export it as CSV"],
  [/^.{4}Standard (Jet|ACE) DB/s, "an Access database", exportCsv],
  [/^\x89HDF/, "an HDF5 file", convert],
  [/^\x93NUMPY/, "a NumPy array", convert],
  [/^\x80[\x04\x05]\x95/, "a Python pickle", convert],
  [/^(RD[XA][23]\n|X\n\0\0\0)/, "an R data file", convert],
  [/^\$FL[23]/, "an SPSS file", exportCsv],
  [/^<stata_dta>/, "a Stata file", exportCsv],
  [/^\0{12}\xc2\xea\x81\x60/, "a SAS data set", exportCsv],
  [/^\0\0\x27\x0a/, "a shapefile", "Load it with shp2pgsql or ogr2ogr"],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, "an image", "Check the file's name"],
  [/^PAR1/, "a Parquet file under another name", "Give --format parquet"],
]

/** Tested on text, from its first character that is no white space. */
const texts: ReadonlyArray<Kind> = [
  [/^<(\?xml|!doctype|!--|html|table)/i, "HTML or XML", "If it opens as a workbook, save it as CSV"],
  [/^<([a-z][\w:.-]*)(\s[^<>]*=[^<>]*)?>(\s*<|[^<\n]*<\/\1>)|^<[a-z][^<>]*\/>/i, "XML or HTML", convert],
  [/^[-\s]*-- *(PostgreSQL database|MySQL|MariaDB|phpMyAdmin SQL).* dump/i, "an SQL dump", runIt],
  [/^\{\\rtf/, "an RTF document", exportCsv],
  [/^(%YAML|---\r?\n\s*(- |[\w-]+:\s)|- [\w-]+: .*\r?\n( {2}|- )[\w-]+:\s)/, "YAML", "Convert it to JSON"],
  [/^\[\s*\[/, "a JSON array of arrays", "Write each row as an object"],
]

const sqlComment = /--.*|\/\*[\s\S]*?\*\/;?/g
const sqlStatement =
  /^(INSERT INTO \S+\s*(\(|VALUES)|(CREATE|DROP) (TABLE|SCHEMA|DATABASE) [^,(;]*[(;]|COPY .* FROM stdin|(BEGIN|(BEGIN|START) TRANSACTION|USE \S+);|(SET|PRAGMA) [\w.@]+( ?=| TO |\s+\w+;))/i

const refuse = (name: string, [, what, remedy]: Kind): never => {
  throw new FormatError("Unreadable", `${name} is ${what}, which can't be read as rows of text. ${remedy}.`)
}

export const refuseForeignBytes = async (name: string, bytes: Tape<Buffer>): Promise<void> => {
  // A short line is enough, so that a pipe isn't kept waiting. Some magic numbers hold a line break themselves.
  const hasLine = (start: Buffer): boolean =>
    /[\r\n]/.test(start.toString("latin1", /^(ORC|PGCOPY|RD..|X)\n/.test(start.toString("latin1", 0, 8)) ? 8 : 0))
  const start = (await head(bytes, 256, hasLine)).toString("latin1", 0, 256)
  // A header may start with "ORC" too, but no text has these bytes.
  const kind = /[\0-\x08\x0e-\x19\xff]/.test(start) ? binaries.find(([magic]) => magic.test(start)) : undefined
  if (kind) refuse(name, kind)
}

export const refuseForeignText = (name: string, start: string): void => {
  const text = start.trimStart().slice(0, 8192)
  const kind = texts.find(([pattern]) => pattern.test(text))
  if (kind) refuse(name, kind)
  if (sqlStatement.test(text.replace(sqlComment, "").trimStart())) refuse(name, [sqlStatement, "an SQL script", runIt])
}
