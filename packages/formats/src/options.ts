export type Format = "csv" | "tsv" | "jsonl" | "json" | "parquet"
export type DateOrder = "dmy" | "mdy" | "ymd"
export type DecimalMark = "." | ","
export type EpochUnit = "s" | "ms" | "us"

export type ColumnType = Pick<TargetColumn, "type" | "nesting">

/** What a type is made of: an element's type, a bound's type, or the types of a row's fields. */
export interface Nesting {
  readonly kind: "array" | "range" | "multirange" | "row"
  readonly of: ReadonlyArray<ColumnType>
}

export interface TargetColumn {
  readonly name: string
  /** The base type's `pg_type.typname`, with domains resolved: "int4", "timestamptz", "_text". */
  readonly type: string
  /** Needed for your own ranges and row types, and for arrays of them or of domains. Null where it has no parts. */
  readonly nesting?: Nesting | null | undefined
  /** Whether `""` is a value of the type. Default: true for text, varchar, bpchar, bytea and their like. */
  readonly hasEmptyValue?: boolean | undefined
  /** In a file of one column, a blank line is a NULL unless the column refuses those. */
  readonly notNull?: boolean | undefined
}

/** How a file is written. What is left out is detected. Messages name the command's flag for each. */
export interface FormatOptions {
  /** `--format` */
  readonly format?: Format | undefined
  /** `--format text`: the backslash escapes and `\N` of PostgreSQL's COPY text and MySQL's OUTFILE. */
  readonly copyText?: boolean | undefined
  /** `--encoding`: a label that `TextDecoder` knows. */
  readonly encoding?: string | undefined
  /** `--delimiter`: one ASCII character; "tab" and "\\t" stand for a tab. */
  readonly delimiter?: string | undefined
  /** `--quote`: one ASCII character, or "none" where quotes are text like any other. */
  readonly quote?: string | undefined
  /** `--escape`: the ASCII character that goes before a quote, or before itself, in a quoted field. */
  readonly escape?: string | undefined
  /** `--fields`: the names of a file that has no header. With `headerLine`, they take the place of that line's. */
  readonly fields?: ReadonlyArray<string> | undefined
  /** `--header-line`, from 1. With 0 there is no header, and the fields are the columns in order. */
  readonly headerLine?: number | undefined
  /** `--sheet`: the name of a workbook's sheet, or else its number, from 1. */
  readonly sheet?: string | undefined
  /** `--decimal` */
  readonly decimal?: DecimalMark | undefined
  /** `--date-order` */
  readonly dateOrder?: DateOrder | undefined
  /** `--epoch`: the unit of a number in a date, timestamp or interval column. Dates count from 1970 in UTC. */
  readonly epoch?: EpochUnit | undefined
  /** `--bytes`: how text for a bytea column is encoded. */
  readonly bytes?: "hex" | "base64" | undefined
  /** `--null`: unquoted CSV fields that mean NULL, besides the empty one. */
  readonly nulls?: ReadonlyArray<string> | undefined
  /** `--exact`: no guess and no clean-up, as in COPY. */
  readonly exact?: boolean | undefined
  /** `--map`: a name in the file → a column. */
  readonly map?: Readonly<Record<string, string>> | undefined
}

export interface ReadOptions extends FormatOptions {
  /** The columns to read into. Without them, fields keep the file's names and CSV values stay text. */
  readonly columns?: ReadonlyArray<TargetColumn> | undefined
  /** The names of the table's generated columns, so that a field for one is told from an unknown field. */
  readonly generated?: ReadonlyArray<string> | undefined
  /** `--time-zone`, which tells whose CST or IST a file means. */
  readonly timeZone?: string | undefined
  /** The decimal mark of the server's `lc_monetary`, or "" if its currency has no fraction. Default: ".". */
  readonly moneyMark?: string | undefined
  /** Texts that stand for something else, and are handed on untouched in a column of any type. */
  readonly passThrough?: ReadonlyArray<string> | undefined
  /** Columns that a file with a header or a schema must have a field for, each with the flag that needs it. */
  readonly required?: ReadonlyArray<{ readonly column: string; readonly flag: string }> | undefined
  /** `--add-columns`: fields to drop, which have no column yet because they hold only NULL. */
  readonly nullFields?: ReadonlyArray<string> | undefined
  /** `--ignore-unknown`: drops fields that are no column. */
  readonly ignoreUnknown?: boolean | undefined
  /**
   * Batches may be of any kind that `insertBatch` takes, with no object a row, and each is good only until the next is
   * asked for. `rows()` may then give text for any value.
   */
  readonly compact?: boolean | undefined
  /** Stops where nothing tells the first line from a row, and no `columns` do. Otherwise it is taken for the header. */
  readonly strictHeader?: boolean | undefined
  /** Told of each thing that is read otherwise than release 1 read it. What it throws ends the reading. */
  readonly onNewRule?: ((what: string) => void) | undefined
  /** Takes each entry that `Reader.detected` gains after opening, and each remark on a type that was guessed. */
  readonly onDetect?: ((note: string) => void) | undefined
}
