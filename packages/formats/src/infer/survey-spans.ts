import type { CsvBlock } from "../csv/records.ts"
import { valueAt } from "../csv/text-batches.ts"
import type { JsonBlock, Row } from "../json/json-blocks.ts"
import { parseExact } from "../json/parse-exact.ts"
import { type FlatRecords, FlatScanner } from "../json/scan-flat.ts"
import type { FormatOptions } from "../options.ts"
import { reservedNames } from "../rejects/reserved.ts"
import { viewOf } from "../values/iso-bytes.ts"
import type { Classify } from "./classify.ts"
import type { ColumnGuess } from "./column-guess.ts"
import { Form, hasForm } from "./forms.ts"

export type GuessOf = (key: string) => ColumnGuess

/** The first slot from `from` on, in steps of `width`, whose value lacks the form. */
const nextOther = ({ bytes, spans }: CsvBlock, from: number, slots: number, width: number, form: Form): number => {
  const view = viewOf(bytes)
  let slot = from
  for (; slot < slots; slot += width) {
    const start = spans[slot * 2]!
    if (start >= 0 && !hasForm(form, bytes, view, start, spans[slot * 2 + 1]!)) break
  }
  return slot
}

export const surveyCsvBlock = (
  block: CsvBlock,
  guesses: ReadonlyArray<ColumnGuess | undefined>,
  classify: Classify,
  nulls: FormatOptions["nulls"],
): void => {
  const width = guesses.length
  const slots = block.lines.length * width
  for (const [field, guess] of guesses.entries()) {
    for (let slot = field; guess && !guess.isText; slot += width) {
      slot = nextOther(block, slot, slots, width, guess.form)
      if (slot >= slots) break
      guess.add(classify(valueAt(block, slot, nulls)))
    }
  }
}

export const surveyRow = (row: Row, guessOf: GuessOf, classify: Classify): void => {
  for (const key of Object.keys(row)) if (!reservedNames.has(key)) guessOf(key).add(classify(row[key]))
}

const surveyJsonField = (records: FlatRecords, field: number, guessOf: GuessOf, classify: Classify): void => {
  const { bytes, spans, fields } = records
  const view = viewOf(bytes)
  let guess: ColumnGuess | undefined
  for (let at = field * 2; at < spans.length; at += fields.length * 2) {
    const start = spans[at]!
    if (start < 0) continue
    guess ??= guessOf(fields[field]!)
    if (guess.isJson) return
    const end = spans[at + 1]!
    const first = bytes[start]!
    const { form } = guess
    if (bytes[start - 1] === 34) {
      if (guess.isText || (form >= Form.date && hasForm(form, bytes, view, start, end))) continue
      guess.add(classify(bytes.toString("utf8", start, end)))
      continue
    }
    if (first !== 91 && first !== 123) {
      const isNumeric = form >= Form.open && form <= Form.comma
      if (guess.isText || (isNumeric ? first <= 57 : hasForm(form, bytes, view, start, end))) continue
    }
    guess.add(classify(parseExact(bytes.toString("utf8", start, end))))
  }
}

/** Surveys one file's blocks of JSON, in order. */
export const jsonSurvey = (guessOf: GuessOf, classify: Classify): ((block: JsonBlock) => void) => {
  const scanner = new FlatScanner(
    (key) => (reservedNames.has(key) ? null : key),
    () => ({ strings: "text", numbers: "any", booleans: true, nested: true }),
  )
  let width = 0
  return (block) => {
    const records = scanner.scan(block.pieces)
    const { fields, spans, left } = records
    // Columns come in the order of their keys' first rows, and a key of a broken row is none.
    if (fields.length > width) {
      width = fields.length
      for (const row of block.rows) surveyRow(row, guessOf, classify)
      return
    }
    for (const record of left) {
      spans.fill(-1, record * width * 2, (record + 1) * width * 2)
      surveyRow(block.slice(record, record + 1).rows[0]!, guessOf, classify)
    }
    for (let field = 0; field < width; field++) surveyJsonField(records, field, guessOf, classify)
  }
}
