import { fold, Matcher } from "../columns/matcher.ts"
import { classifyField } from "../infer/classify.ts"
import { ColumnGuess } from "../infer/column-guess.ts"
import type { FormatOptions } from "../options.ts"
import type { Input } from "./input.ts"

/** Adds a column for each key of the inputs' `key=value` folders that the files lack, typed by all its values. */
export const addFolderColumns = (
  types: Map<string, string | undefined>,
  inputs: ReadonlyArray<Input>,
  options: FormatOptions,
): void => {
  const matcher = new Matcher("", options)
  const known = (name: string): string => (options.exact ? name : fold(name))
  const own = new Map([...types.keys()].map((name) => [known(name), name]))
  const guesses = new Map<string, { name: string; guess: ColumnGuess }>()
  for (const [key, text] of inputs.flatMap(({ partition }) => Object.entries(partition ?? {}))) {
    const { name } = matcher.find(key)!
    if (own.has(known(name))) continue
    const column = guesses.get(known(name)) ?? { name, guess: new ColumnGuess() }
    guesses.set(known(name), column)
    if (text !== null && !options.nulls?.includes(text)) column.guess.add(classifyField(text, options))
  }
  for (const { name, guess } of guesses.values()) types.set(name, guess.type)
}
