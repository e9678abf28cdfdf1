import { didYouMean } from "@pgbarge/core/internal"
import { FormatError, shown } from "./format-error.ts"
import type { ReadOptions } from "./options.ts"

const refuse = (flag: string, value: unknown, wanted: string): never => {
  throw new FormatError("InvalidOption", `${flag} can't be ${shown(String(value))}. ${wanted}`)
}

const checkChoice = (flag: string, value: string | undefined, choices: ReadonlyArray<string>): void => {
  if (value === undefined || choices.includes(value)) return
  refuse(flag, value, `Give one of ${choices.map(shown).join(", ")}.${didYouMean(value, choices)}`)
}

const isCharacter = (text: string): boolean => Buffer.byteLength(text) === 1 && !/[\r\n]/.test(text)

const checkDialect = ({ delimiter, quote, escape: escapeMark, fields, copyText }: ReadOptions): void => {
  if (delimiter !== undefined && (!isCharacter(delimiter) || delimiter === (quote ?? '"'))) {
    refuse("--delimiter", delimiter, 'Give one ASCII character other than the quote, or "tab".')
  }
  const isMark = (text: string): boolean =>
    isCharacter(text) && !/[\w ]/.test(text) && !(delimiter ?? ",;\t|").includes(text)
  if (quote !== undefined && quote !== "none" && (!isMark(quote) || (copyText && quote === (escapeMark ?? "\\")))) {
    refuse("--quote", quote, 'Give one ASCII sign other than the delimiter, or "none".')
  }
  if (escapeMark !== undefined && !isMark(escapeMark)) {
    refuse("--escape", escapeMark, "Give one ASCII sign other than the delimiter, such as '\\'.")
  }
  if (fields && (fields.length === 0 || fields.some((field) => field.trim() === ""))) {
    refuse("--fields", fields, "Give a name for each field. With --ignore-unknown, one that is no column is dropped.")
  }
}

/** The options, with a delimiter's name turned into its character. */
export const checkOptions = (options: ReadOptions): ReadOptions => {
  const { encoding, headerLine } = options
  checkChoice("--format", options.format, ["csv", "tsv", "jsonl", "json", "parquet"])
  checkChoice("--decimal", options.decimal, [".", ","])
  checkChoice("--date-order", options.dateOrder, ["dmy", "mdy", "ymd"])
  checkChoice("--epoch", options.epoch, ["s", "ms", "us"])
  checkChoice("--bytes", options.bytes, ["hex", "base64"])
  if (headerLine !== undefined && !(Number.isInteger(headerLine) && headerLine >= 0)) {
    refuse("--header-line", headerLine, "Give a line's number, or 0 for no header.")
  }
  try {
    new TextDecoder(encoding)
  } catch {
    refuse("--encoding", encoding, "Give a name such as utf-8, utf-16le, windows-1252, iso-8859-2 or shift_jis.")
  }
  const named = options.delimiter === "tab" || options.delimiter === "\\t" ? "\t" : options.delimiter
  const delimiter = named ?? (options.format === "tsv" ? "\t" : undefined)
  checkDialect({ ...options, delimiter })
  return { ...options, delimiter }
}
