import { InvalidArgumentError } from "commander"

// Parsers of flags' values. Commander names the flag and the value before each message.

const refuse = (wanted: string): never => {
  throw new InvalidArgumentError(`Give ${wanted}.`)
}

const largest = 2 ** 31 - 1

export const whole =
  (least: number, most: number = largest) =>
  (text: string): number => {
    const value = /^\d+(_\d+)*$/.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN
    if (value >= least && value <= most) return value
    return refuse(`a whole number from ${least} ${most >= largest && !(value > most) ? "up" : `to ${most}`}`)
  }

export const budget = (text: string): number => {
  if (text === "unlimited") return Number.POSITIVE_INFINITY
  return /^\d{1,15}$/.test(text) ? Number(text) : refuse('a whole number from 0 up, or "unlimited"')
}

const decimal = (text: string): number => (/^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : Number.NaN)

/** Seconds, as milliseconds. */
export const seconds =
  (leastMs: number) =>
  (text: string): number => {
    const value = Math.round(decimal(text) * 1000)
    return value >= leastMs && value <= largest ? value : refuse(`seconds, from ${leastMs / 1000} to 2000000`)
  }

export const days = (text: string): number => (decimal(text) >= 0 ? decimal(text) : refuse("a number of days"))

export const name = (text: string): string => (text === "" ? refuse("a value that isn't empty") : text)

export const loadId = (text: string): string =>
  text === "" || Buffer.byteLength(text) > 200 ? refuse("a name of 1 to 200 bytes") : text

export const bucketUrl = (text: string): string =>
  /^s3:\/\/[\w.-]+(\/|$)/.test(text) ? text : refuse("s3://BUCKET/PREFIX")

export const storage = (text: string): string =>
  text === "none" || /^s3:\/\/[\w.-]+(\/|$)/.test(text) ? text : refuse('s3://BUCKET/PREFIX or "none"')

/** `a,b`, with double quotes around a name that holds a comma. */
export const columns = (text: string): string[] => {
  const one = String.raw`\s*(?:"((?:[^"]|"")+)"\s*|([^,"\s][^,]*))`
  if (!new RegExp(`^${one}(?:,${one})*$`).test(text)) refuse("column names with commas between them")
  return [...text.matchAll(new RegExp(one, "g"))].map(
    ([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare!.trim(),
  )
}

export const repeated = (text: string, earlier: ReadonlyArray<string> = []): string[] => [...earlier, text]

export const renaming = (text: string, earlier: Record<string, string> = {}): Record<string, string> => {
  const [, from, to] = /^(.*)=([^=]+)$/s.exec(text) ?? refuse("FIELD=COLUMN")
  if (Object.hasOwn(earlier, from!)) refuse("each field one new name")
  return { ...earlier, [from!]: to! }
}

export const names = (text: string, earlier?: ReadonlyArray<string>): string[] => repeated(name(text), earlier)

/** `FIELD` or `FIELD=VALUE`. */
export const condition = (text: string): { property: string; equals?: string } => {
  const [, property, equals] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? refuse("FIELD or FIELD=VALUE")
  return equals === undefined ? { property: property! } : { property: property!, equals }
}

export const countOrShare = (text: string): number | `${number}%` => {
  if (/^\d{1,15}$/.test(text)) return Number(text)
  const share = text.endsWith("%") ? decimal(text.slice(0, -1)) : Number.NaN
  return share <= 100 ? `${share}%` : refuse("a number of rows, or a share such as 5%")
}
