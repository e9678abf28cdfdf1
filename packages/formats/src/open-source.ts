import type { Matcher } from "./columns/matcher.ts"
import { type Dialect, detectDialect } from "./csv/dialect.ts"
import { type CsvBlock, csvBlocks } from "./csv/records.ts"
import { refuseForeignBytes } from "./foreign.ts"
import { FormatError } from "./format-error.ts"
import { decode } from "./input/decode.ts"
import type { Pass } from "./input/pass.ts"
import { head, Tape } from "./input/tape.ts"
import { magicOf, unpack } from "./input/unpack.ts"
import { jsonBlocks, type ObjectBlock } from "./json/json-blocks.ts"
import { splitLines, splitValues } from "./json/split.ts"
import type { Format, ReadOptions } from "./options.ts"
import type { VectorBlock } from "./parquet/column-batches.ts"
import { rejectBlocks } from "./rejects/read-rejects.ts"
import { reserved } from "./rejects/reserved.ts"
import type { Strings } from "./values/walk.ts"

export interface ObjectSource {
  readonly kind: "objects"
  readonly format: Format
  readonly strings: Strings
  readonly blocks: Tape<ObjectBlock>
  /** Of a CSV file of rejects. */
  readonly dialect?: Dialect
  /** The same tape as `blocks`, where the file is stored by column. */
  readonly vectors?: Tape<VectorBlock>
  /** The file's own fields, where it declares them, each with the SQL type that holds it. */
  readonly schema?: ReadonlyArray<{ readonly name: string; readonly type: string }>
  /** The same, where some of the values must be read to choose a type that loses nothing. */
  exactSchema?(): Promise<NonNullable<ObjectSource["schema"]>>
}

export interface CsvSource {
  readonly kind: "csv"
  readonly format: Format
  readonly dialect: Dialect
  readonly blocks: Tape<CsvBlock>
}

/** A file's records under its own names, before any column's type has had a say. */
export type Source = CsvSource | ObjectSource

const startBytes = 65536
const extensions = new Map(
  Object.entries<Format>({
    csv: "csv",
    tsv: "tsv",
    tab: "tsv",
    json: "json",
    jsonl: "jsonl",
    ndjson: "jsonl",
    parquet: "parquet",
  }),
)

/** The text up to the end of its first line that isn't blank. */
const startOf = async (text: Tape<Buffer>): Promise<string> => {
  const firstLine = (bytes: Buffer): string | undefined =>
    /^\s*\S[^\r\n]*(\n|\r.)/s.exec(bytes.toString("utf8", 0, startBytes))?.[0]
  const bytes = await head(text, startBytes, (start) => firstLine(start) !== undefined)
  return firstLine(bytes) ?? bytes.toString("utf8", 0, startBytes)
}

const textFormat = (start: string, hinted: Format | undefined): Format => {
  if (hinted === "csv" || hinted === "tsv") return hinted
  const line = start
    .trimStart()
    .split(/[\r\n]/)[0]!
    .trimEnd()
  if (/^\[\s*([{\]]|$)/.test(line) || line === "{") return "json"
  if (hinted === "jsonl") return hinted
  if (/^\{\s*["}]/.test(line)) return /[[{,]$/.test(line) ? "json" : "jsonl"
  return hinted === "json" ? hinted : "csv"
}

export const openSource = async (pass: Pass, options: ReadOptions, matcher: Matcher): Promise<Source> => {
  const { name } = pass.input
  const { bytes, layers, workbook, name: innerName } = await unpack(pass)
  for (const layer of layers) pass.note(layer)
  if (workbook) {
    const sheet = await (await import("./xlsx/open-workbook.ts")).openWorkbook(pass, workbook, options, matcher)
    // A text cell may hold a number or a date in any of the ways that a CSV field may.
    return { kind: "objects", format: "csv", strings: "csv", ...sheet }
  }
  const hinted = extensions.get(/\.(\w+)$/.exec(innerName)?.[1]?.toLowerCase() ?? "")
  const magic = await magicOf(bytes)
  const empty = (): FormatError =>
    new FormatError("Unreadable", `${name} is empty. Check that it was written to its end.`)
  if (magic === "") throw empty()
  if ((options.format ?? (magic === "PAR1" && hinted !== "csv" ? "parquet" : hinted)) === "parquet") {
    pass.note("Parquet")
    return (await import("./parquet/open-parquet.ts")).openParquet(pass, bytes, layers.length > 0, options, matcher)
  }

  await refuseForeignBytes(name, bytes)
  const text = new Tape(decode(pass, bytes, options))
  const start = await startOf(text)
  if (start.trim() === "" && start.length < startBytes && options.headerLine !== 0) throw empty()
  const format = options.copyText ? "tsv" : (options.format ?? textFormat(start, hinted))
  if (format === "json" || format === "jsonl") {
    pass.detected.unshift(format === "json" ? "JSON (--format)" : "JSON Lines (--format)")
    const lineBreak = /\r[^\n]$/.test(start) ? 13 : 10
    const splitter = format === "json" ? splitValues(name, lineBreak) : splitLines(lineBreak)
    return {
      kind: "objects",
      format,
      strings: "json",
      blocks: new Tape(jsonBlocks(pass, text, splitter, options.exact)),
    }
  }
  const dialect = await detectDialect(pass, text, options, matcher, format === "tsv")
  const found = dialect.delimiter === 9 ? "tsv" : "csv"
  pass.detected.unshift(`${options.copyText ? "COPY text" : found.toUpperCase()} (--format)`)
  const blocks = csvBlocks(pass, text, dialect, options)
  if (!dialect.names.includes(reserved.reason)) return { kind: "csv", format: found, dialect, blocks: new Tape(blocks) }
  pass.note("a file of rejects")
  const rejects = new Tape(rejectBlocks(blocks, dialect.names, options.nulls))
  return { kind: "objects", format: found, strings: "csv", dialect, blocks: rejects }
}
