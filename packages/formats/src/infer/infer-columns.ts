import { checkOptions } from "../check-options.ts"
import { fold, Matcher } from "../columns/matcher.ts"
import { valueAt } from "../csv/text-batches.ts"
import { FormatError } from "../format-error.ts"
import { addFolderColumns } from "../input/folder-columns.ts"
import type { Input } from "../input/input.ts"
import { Pass, SampleEnd, sampleOf, windowBytes } from "../input/pass.ts"
import { magicOf, unpack } from "../input/unpack.ts"
import { type CsvSource, type ObjectSource, openSource } from "../open-source.ts"
import type { FormatOptions } from "../options.ts"
import { reservedNames } from "../rejects/reserved.ts"
import { classifyField, classifyJson, type Finding } from "./classify.ts"
import { ColumnGuess, widen } from "./column-guess.ts"
import { sampled } from "./sampled.ts"

export interface InferredColumn {
  readonly name: string
  /** SQL. */
  readonly type: string
}

type Classify = (value: unknown) => Finding | undefined
type GuessOf = (name: string) => ColumnGuess

const mostColumns = 1600

const surveyCsv = async (
  source: CsvSource,
  guesses: ReadonlyArray<ColumnGuess | undefined>,
  classify: Classify,
  nulls: FormatOptions["nulls"],
): Promise<void> => {
  for await (const block of source.blocks) {
    for (const [field, guess] of guesses.entries()) {
      for (let record = 0; guess && !guess.isText && record < block.lines.length; record++) {
        guess.add(classify(valueAt(block, record * guesses.length + field, nulls)))
      }
    }
    if (guesses.every((guess) => guess?.isText ?? true)) return
  }
}

const surveyObjects = async (source: ObjectSource, guessOf: GuessOf, classify: Classify): Promise<void> => {
  for (const { name, type } of source.schema ?? []) guessOf(name).add({ type })
  // Of a typed file, only nanoseconds need a look: the server would round them, so they are kept as text.
  const fine = source.schema?.filter(({ type }) => /^time\w*\(9\)/.test(type))
  if (fine?.length === 0) return
  for await (const { rows } of source.blocks) {
    for (const row of rows) {
      if (fine) {
        for (const { name } of fine) if (/\.\d{7}/.test(String(row[name]))) guessOf(name).add({ type: "text" })
      } else for (const key of Object.keys(row)) if (!reservedNames.has(key)) guessOf(key).add(classify(row[key]))
    }
  }
}

/** A stream is sampled, but Parquet has its schema at its end. */
const surveyed = async (input: Input): Promise<Input> => {
  if (!input.once) return input
  const isParquet = (await magicOf((await unpack(new Pass(sampleOf(input, windowBytes)))).bytes)) === "PAR1"
  return sampleOf(input, isParquet ? Number.POSITIVE_INFINITY : windowBytes)
}

const survey = async (input: Input, options: FormatOptions): Promise<Map<string, ColumnGuess>> => {
  const guesses = new Map<string, ColumnGuess>()
  const byKey = new Map<string, ColumnGuess>()
  const matcher = new Matcher(input.name, options, Object.keys(input.partition ?? {}))
  const guessOf: GuessOf = (key) => {
    if (byKey.has(key)) return byKey.get(key)!
    if (guesses.size === mostColumns) {
      throw new FormatError("Header", `${input.name} has more fields than the ${mostColumns} that a table can have.`)
    }
    const { name } = matcher.find(key)!
    const guess = guesses.get(name) ?? new ColumnGuess()
    guesses.set(name, guess)
    byKey.set(key, guess)
    return guess
  }
  const pass = new Pass(await surveyed(input))
  let classify: Classify = classifyJson
  try {
    const source = await openSource(pass, options, matcher)
    if (source.dialect) {
      const written = { ...options, delimiter: String.fromCharCode(source.dialect.delimiter) }
      classify = (value) => (value === null ? undefined : classifyField(value as string, written))
    }
    if (source.kind === "objects") await surveyObjects(source, guessOf, classify)
    else {
      const { names } = source.dialect
      matcher.resolveAll(names)
      await surveyCsv(
        source,
        names.map((name) => (name === undefined ? name : guessOf(name))),
        classify,
        options.nulls,
      )
    }
  } catch (cause) {
    if (!(cause instanceof SampleEnd)) throw cause
    sampled.set(input, {
      types: new Map([...guesses].map(([name, { type }]) => [fold(name), type ?? "text"])),
      classify,
    })
  } finally {
    await pass.close()
  }
  return guesses
}

/** Columns that hold every input. A stream is only sampled: pass the same `Input` to `openReader` afterwards. */
export const inferColumns = async (
  inputs: ReadonlyArray<Input>,
  given: FormatOptions = {},
): Promise<InferredColumn[]> => {
  const options = { ...checkOptions(given), columns: undefined }
  const types = new Map<string, string | undefined>()
  for (const input of inputs) {
    const guesses = await survey(input, options)
    const others = new Map([...types.keys()].filter((name) => !guesses.has(name)).map((name) => [fold(name), name]))
    for (const [own, { type }] of guesses) {
      const name = types.has(own) || options.exact ? own : (others.get(fold(own)) ?? own)
      types.set(name, type === undefined ? types.get(name) : widen(types.get(name), type))
    }
  }
  if (types.size === 0) {
    const names = inputs.map((input) => input.name).join(", ")
    throw new FormatError("Header", `${names} has no row to take columns from. Create the table first.`)
  }
  addFolderColumns(types, inputs, options)
  return [...types].map(([name, type = "text"]) => ({ name, type: type.replace(/^(time\w*)\(9\)/, "$1") }))
}
