import * as Effect from "effect/Effect"
import { isZone } from "../encode/zone-offset.ts"
import { LoadError } from "../errors.ts"
import type { LoaderOptions } from "../options.ts"
import { didYouMean } from "../table/nearest.ts"

type Rule = readonly [wanted: string, test: (value: unknown) => boolean]

export const isText = (value: unknown): boolean => typeof value === "string" && value !== "" && !value.includes("\0")
const text: Rule = ["a string that isn't empty", isText]
const names: Rule = ["a column name, or a list of them", (value) => [value].flat().every(isText)]
const flag: Rule = ["true or false", (value) => typeof value === "boolean"]
const callback: Rule = ["a function", (value) => typeof value === "function"]
const oneOf = (...names: Array<string>): Rule => [
  `one of ${names.join(", ")}`,
  (value) => names.includes(value as string),
]
const whole = (least: number, most: number): Rule => [
  `a whole number from ${least} to ${most}`,
  (value) => Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
]
/** What a timer can hold. */
const milliseconds = whole(1, 2 ** 31 - 1)

const rules: Record<keyof LoaderOptions, Rule> = {
  table: text,
  columns: [
    "an object of column names by property",
    (value) =>
      typeof value === "object" &&
      !Array.isArray(value) &&
      Object.values(value ?? [0]).every((name) => name === undefined || isText(name)),
  ],
  ignoreUnknown: flag,
  key: names,
  versionColumn: text,
  deleteWhen: [
    "{ property, equals }, where equals is a string, a number or a boolean, or is left out",
    (value) => {
      const { property, equals = "", ...others } = Object(value)
      const isScalar = ["string", "number", "boolean"].includes(typeof equals)
      return value === true || (isText(property) && isScalar && Object.keys(others).length === 0)
    },
  ],
  deleteBy: names,
  atomic: flag,
  replace: [
    "true, or { where } with one SQL expression",
    (value) => typeof value === "boolean" || (isText(Object(value).where) && Object.keys(value as object).length === 1),
  ],
  maxDeletes: [
    'a whole number from 0 up, or a share from "0%" to "100%"',
    (value) =>
      typeof value === "string"
        ? /^\d+(\.\d+)?%$/.test(value) && Number.parseFloat(value) <= 100
        : Number.isInteger(value) && (value as number) >= 0,
  ],
  onConflict: oneOf("update", "nothing", "error"),
  strategy: oneOf("auto", "copy", "file_fdw", "aws_s3", "relyt"),
  batchSize: whole(1, 2 ** 31 - 1),
  concurrency: whole(1, 64),
  maxErrorRecords: [
    "a whole number from 0 up, or Infinity",
    (value) => value === Number.POSITIVE_INFINITY || (Number.isInteger(value) && (value as number) >= 0),
  ],
  processId: ["a string of 1 to 200 bytes", (value) => isText(value) && Buffer.byteLength(value as string) <= 200],
  inputFingerprint: text,
  flushIntervalMs: milliseconds,
  importTimeoutMs: milliseconds,
  retryDelayMs: whole(0, 2 ** 31 - 1),
  keepFiles: flag,
  timeZone: text,
  dateZone: ['"local", or a zone such as "Europe/Berlin" or "+05:30"', isZone],
  routingColumn: text,
  fetchCommand: text,
  useInstanceRole: flag,
  create: [
    "a list of { name, type }",
    (value) =>
      Array.isArray(value) && value.length > 0 && value.every((column) => isText(column?.name) && isText(column?.type)),
  ],
  dryRun: flag,
  onReject: callback,
  onProgress: callback,
  log: callback,
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
}

const adapterOptions = ["database", "storage", "checkpoint", "checkpointSchema"]

const problemWith = (name: string, value: unknown): string | undefined => {
  if (!Object.hasOwn(rules, name)) {
    return `There is no option "${name}".${didYouMean(
      name,
      [...Object.keys(rules), ...adapterOptions].filter((each) => each !== name),
    )}`
  }
  const [wanted, test] = rules[name as keyof LoaderOptions]
  if (test(value)) return undefined
  const given =
    typeof value === "string" ? `, not ${JSON.stringify(value)}` : typeof value === "number" ? `, not ${value}` : ""
  return `The option ${name} must be ${wanted}${given}.`
}

const clash = ({ atomic, replace, maxDeletes, deleteWhen }: Partial<LoaderOptions>): string | undefined => {
  if (replace && atomic === false) return "A replace is always atomic. Leave the atomic option out."
  if (replace && deleteWhen) {
    return "A replace takes no deletes: it removes the rows that its input lacks. For a feed of changes, use the atomic option (--atomic)."
  }
  return maxDeletes !== undefined && !atomic && !replace
    ? "Only an atomic load can promise to stay within maxDeletes (--max-deletes). Add the atomic option (--atomic)."
    : undefined
}

export const checkOptions = (options: object): Effect.Effect<void, LoadError> => {
  const given = Object.entries({ table: undefined, ...options }).filter(
    ([name, value]) => value !== undefined || name === "table",
  )
  const [message = clash(options)] = given.flatMap(([name, value]) => problemWith(name, value) ?? [])
  return message ? Effect.fail(new LoadError({ reason: "InvalidOption", message })) : Effect.void
}
