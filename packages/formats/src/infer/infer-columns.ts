import { checkOptions } from "../check-options.ts"
import { clip, columnFor, fold, Matcher } from "../columns/matcher.ts"
import { FormatError, shown } from "../format-error.ts"
import { reusingChunks } from "../input/chunk-pool.ts"
import { addFolderColumns } from "../input/folder-columns.ts"
import type { Input } from "../input/input.ts"
import { Pass, SampleEnd, sampleOf, windowBytes } from "../input/pass.ts"
import { magicOf, unpack } from "../input/unpack.ts"
import { JsonBlock } from "../json/json-blocks.ts"
import { type CsvSource, type ObjectSource, openSource } from "../open-source.ts"
import type { FormatOptions, ReadOptions } from "../options.ts"
import { type Classify, classifyField, classifyJson } from "./classify.ts"
import { ColumnGuess, widen } from "./column-guess.ts"
import { columnNames } from "./column-names.ts"
import { sampled } from "./sampled.ts"
import { type GuessOf, jsonSurvey, surveyCsvBlock, surveyRow } from "./survey-spans.ts"

export interface InferredColumn {
  readonly name: string
  /** SQL. */
  readonly type: string
}

const mostColumns = 1600

const surveyCsv = async (
  source: CsvSource,
  guesses: ReadonlyArray<ColumnGuess | undefined>,
  classify: Classify,
  nulls: FormatOptions["nulls"],
): Promise<void> => {
  for await (const block of reusingChunks(source.blocks)) {
    surveyCsvBlock(block, guesses, classify, nulls)
    if (guesses.every((guess) => guess?.isText ?? true)) return
  }
}

const surveyObjects = async (source: ObjectSource, guessOf: GuessOf, classify: Classify): Promise<void> => {
  const declared = (await source.exactSchema?.()) ?? source.schema
  for (const { name, type } of declared ?? []) guessOf(name).add({ type })
  if (declared) return
  const surveyJson = jsonSurvey(guessOf, classify)
  for await (const block of source.blocks) {
    if (block instanceof JsonBlock) surveyJson(block)
    else for (const row of block.rows) surveyRow(row, guessOf, classify)
  }
}

/** A stream is sampled, but Parquet has its schema at its end. */
const surveyed = async (input: Input): Promise<Input> => {
  if (!input.once) return input
  const isParquet = (await magicOf((await unpack(new Pass(sampleOf(input, windowBytes)))).bytes)) === "PAR1"
  return sampleOf(input, isParquet ? Number.POSITIVE_INFINITY : windowBytes)
}

/** For finding the header by the table's columns, among fields that have none yet. A generated one is never new. */
const matcherOptions = (options: ReadOptions): ReadOptions => {
  const columns = [...options.columns!, ...(options.generated ?? []).map((name) => ({ name, type: "text" }))]
  const map = Object.entries(options.map ?? {}).filter(([, to]) => columnFor(to, { columns, exact: options.exact }))
  return { ...options, columns, map: Object.fromEntries(map), ignoreUnknown: true, required: undefined }
}

/** A guess that no value can change, so that none is looked at. */
const settledGuess = (): ColumnGuess => {
  const guess = new ColumnGuess()
  guess.add({ type: "jsonb" })
  return guess
}

const survey = async (input: Input, options: ReadOptions): Promise<Map<string, ColumnGuess>> => {
  const guesses = new Map<string, ColumnGuess>()
  const byKey = new Map<string, ColumnGuess>()
  const folderKeys = Object.keys(input.partition ?? {})
  const namer = new Matcher(input.name, { ...options, columns: undefined }, folderKeys)
  const matcher = options.columns ? new Matcher(input.name, matcherOptions(options), folderKeys) : namer
  const table = options.columns && new Matcher(input.name, { ...matcherOptions(options), map: undefined })
  const isKnown = (key: string): boolean => table?.find(namer.find(key)!.name) !== undefined
  const guessOf: GuessOf = (key) => {
    if (byKey.has(key)) return byKey.get(key)!
    if (isKnown(key)) return byKey.set(key, settledGuess()).get(key)!
    if (guesses.size === mostColumns) {
      throw new FormatError("Header", `${input.name} has more fields than the ${mostColumns} that a table can have.`)
    }
    const { name } = namer.find(key)!
    const guess = guesses.get(name) ?? new ColumnGuess()
    guesses.set(name, guess)
    byKey.set(key, guess)
    return guess
  }
  const pass = new Pass(await surveyed(input))
  const isPassed = (value: unknown): boolean =>
    value === null || options.passThrough?.includes(value as string) === true
  let classify: Classify = (value) => (isPassed(value) ? undefined : classifyJson(value, options))
  try {
    const source = await openSource(pass, options, matcher)
    if (source.dialect) {
      const written = { ...options, delimiter: String.fromCharCode(source.dialect.delimiter) }
      classify = (value) => (isPassed(value) ? undefined : classifyField(value as string, written))
    }
    if (source.kind === "objects") await surveyObjects(source, guessOf, classify)
    else {
      const { names } = source.dialect
      matcher.resolveAll(names)
      await surveyCsv(
        source,
        names.map((name) => (name === undefined || isKnown(name) ? undefined : guessOf(name))),
        classify,
        options.nulls,
      )
    }
  } catch (cause) {
    if (!(cause instanceof SampleEnd)) throw cause
    sampled.set(input, {
      types: new Map([...guesses].map(([name, { type }]) => [fold(clip(name)), type ?? "text"])),
      classify,
    })
  } finally {
    await pass.close()
  }
  return guesses
}

/** The type of each field that is none of `options.columns`, or undefined for one that holds only NULL. */
const surveyAll = async (
  inputs: ReadonlyArray<Input>,
  options: ReadOptions,
): Promise<Map<string, string | undefined>> => {
  const types = new Map<string, string | undefined>()
  for (const input of inputs) {
    const guesses = await survey(input, options)
    const others = new Map([...types.keys()].filter((name) => !guesses.has(name)).map((name) => [fold(name), name]))
    for (const [own, guess] of guesses) {
      if (guess.amount !== undefined && types.get(own) !== "text") {
        const remedy = "For numbers, create the table first, with a numeric column"
        options.onDetect?.(
          `${shown(own)} is text, to keep amounts such as ${shown(guess.amount)} as written. ${remedy}.`,
        )
      }
      // Past its sample, a stream may hold anything.
      const type = guess.type ?? (sampled.has(input) ? "text" : undefined)
      const name = types.has(own) || options.exact ? own : (others.get(fold(own)) ?? own)
      types.set(name, type === undefined ? types.get(name) : widen(types.get(name), type))
    }
  }
  if (options.columns) return types
  if (types.size === 0) {
    const names = inputs.map((input) => input.name).join(", ")
    throw new FormatError("Header", `${names} has no row to take columns from. Create the table first.`)
  }
  addFolderColumns(types, inputs, options)
  return types
}

const namesOf = (types: ReadonlyMap<string, unknown>, inputs: ReadonlyArray<Input>): string[] =>
  columnNames([...types.keys()], inputs.length === 1 ? inputs[0]!.name : "The input")

/** Columns that hold every input. A stream is only sampled: pass the same `Input` to `openReader` afterwards. */
export const inferColumns = async (
  inputs: ReadonlyArray<Input>,
  given: FormatOptions = {},
): Promise<InferredColumn[]> => {
  const types = await surveyAll(inputs, { ...checkOptions(given), columns: undefined })
  const names = namesOf(types, inputs)
  return [...types.values()].map((type = "text", at) => ({ name: names[at]!, type }))
}

/** The same for the fields that `given.columns` lacks. One that holds only NULL gets no column, and is in `nullFields`. */
export const inferNewColumns = async (
  inputs: ReadonlyArray<Input>,
  given: ReadOptions,
): Promise<{ columns: InferredColumn[]; nullFields: string[] }> => {
  const types = await surveyAll(inputs, checkOptions(given))
  const names = namesOf(types, inputs)
  const fields = [...types.values()].map((type, at) => ({ name: names[at]!, type }))
  return {
    columns: fields.flatMap(({ name, type }) => (type === undefined ? [] : [{ name, type }])),
    nullFields: fields.flatMap(({ name, type }) => (type === undefined ? [name] : [])),
  }
}
