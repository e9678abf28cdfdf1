import { LoadError } from "@pgbarge/core"
import { didYouMean } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import type { MigrationOptions } from "./options.ts"

const isText = (value: unknown): boolean => typeof value === "string" && !value.includes("\0")
const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 1
const isFlag = (value: unknown): boolean => typeof value === "boolean"
const isGroup = (value: unknown): boolean => isText(value) || typeof value === "bigint" || Number.isSafeInteger(value)
const isListOf = (test: (item: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.length > 0 && value.every(test)

const rules: Record<keyof MigrationOptions, readonly [wanted: string, test: (value: unknown) => boolean]> = {
  tables: ["a list of one or more table names", isListOf(isText)],
  threshold: ["a whole number from 1 up", isCount],
  conflictMode: ['"update" or "nothing"', (value) => value === "update" || value === "nothing"],
  routingColumn: ["a column name", isText],
  dryRun: ["true or false", isFlag],
  setup: ["true or false", isFlag],
  restore: ["a list of one or more groups, each a string or a whole number", isListOf(isGroup)],
  lockTimeoutMs: ["a whole number from 1 to 2147483647", (value) => isCount(value) && (value as number) < 2 ** 31],
  onProgress: ["a function", (value) => typeof value === "function"],
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
}

const problemWith = (options: MigrationOptions): string | undefined => {
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(rules, name))
  if (unknown !== undefined) return `There is no option "${unknown}".${didYouMean(unknown, Object.keys(rules))}`
  for (const [name, [wanted, test]] of Object.entries(rules)) {
    const value = options[name as keyof MigrationOptions]
    if ((value !== undefined || name === "tables") && !test(value)) return `The option ${name} must be ${wanted}.`
  }
  const { threshold, restore, setup } = options
  if (threshold !== undefined && restore) return "Give threshold or restore, not both: one would undo the other."
  return threshold === undefined && !restore && !setup
    ? "There is nothing to do. Give a threshold (--threshold), setup (--setup) or groups to restore (--restore)."
    : undefined
}

export const checkOptions = (options: MigrationOptions): Effect.Effect<void, LoadError> => {
  const message = problemWith(options)
  return message ? Effect.fail(new LoadError({ reason: "InvalidOption", message })) : Effect.void
}
