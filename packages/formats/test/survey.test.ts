import { expect, test } from "vitest"
import { seeded } from "../../../test/faults/chaos/random.ts"
import { inferColumns } from "../src/index.ts"
import { classifyField, classifyJson } from "../src/infer/classify.ts"
import { ColumnGuess } from "../src/infer/column-guess.ts"
import { parseExact } from "../src/json/parse-exact.ts"
import { file } from "./reading.ts"

const usual = [
  ...["7", "-120", "999999999999999999", "1.25", "0.125", "1.234", "12,5", "101,102", "NaN", "true", "f", "T"],
  ...["2024-02-29", "2023-02-28", "2026-10-30 23:59:59.123456", "2026-12-31T00:00:00Z", "2026-01-01 10:00:00+05:30"],
  ...["23:59:59", "123e4567-e89b-12d3-a456-426614174000"],
]
const characters = "0123456789.,-:+ TZAe"

/** Columns of a usual value, and late in each, another or one with a slip in it. */
const drawColumns = (name) => {
  const { below } = seeded(name)
  return Array.from({ length: 1500 }, () => {
    const [first, other] = [usual[below(usual.length)], usual[below(usual.length)]]
    const at = below(first.length + 1)
    const slipped = first.slice(0, at) + characters[below(characters.length)] + first.slice(at + below(2))
    return [first, first, below(4) === 0 ? other : slipped, below(4) === 0 ? other : first]
  })
}

const oneByOne = (values, classify) => {
  const guess = new ColumnGuess()
  for (const value of values) guess.add(classify(value))
  return [values, guess.type ?? "text"]
}

const guessed = async (columns, input) => (await inferColumns([input])).map(({ type }, at) => [columns[at], type])

test("guessing on CSV's bytes gives what classifying each value gives", async () => {
  const columns = drawColumns("csv")
  const rows = [columns.map((_, at) => `c${at}`), ...[0, 1, 2, 3].map((row) => columns.map((values) => values[row]))]
  expect(await guessed(columns, file(rows.map((row) => `${row.join(";")}\n`).join("")))).toEqual(
    columns.map((values) => oneByOne(values, (value) => classifyField(value, { delimiter: ";" }))),
  )
})

test("and so does guessing on JSON's", async () => {
  const isBare = (text) => /^(true|-?(0|[1-9]\d*)(\.\d+)?(e\d+)?)$/.test(text)
  const token = (text) =>
    isBare(text) ? text : text === "f" ? '{"$numberLong":"1"}' : text === "T" ? "[1]" : `"${text}"`
  const columns = drawColumns("json").map((values) => values.map(token))
  const lines = [0, 1, 2, 3].map((row) => `{${columns.map((values, at) => `"c${at}":${values[row]}`)}}\n`)
  // In small chunks, each row is a block of its own, and only the first is read as an object.
  expect(await guessed(columns, file(lines.join(""), "in.jsonl", 4096))).toEqual(
    columns.map((values) => oneByOne(values, (value) => classifyJson(parseExact(value)))),
  )
})
