import { shown } from "../format-error.ts"
import type { ReadOptions } from "../options.ts"
import type { Note } from "./clean-ups.ts"
import { unitNames } from "./epochs.ts"
import { Refusal, refuseForm } from "./refusal.ts"

const amount = String.raw`(?:\d+(?:\.\d+)?|\.\d+)`
const clock = String.raw`\d+:\d\d?(?::\d\d?)?(?:\.\d+)?`
const designated = (letters: string): string => [...letters].map((letter) => `(?:-?${amount}${letter})?`).join("")
const iso = new RegExp(`^[-+]?P(?=.)${designated("YMWD")}(?:T(?=.)${designated("HMS")})?$`)
const isoAlternative = /^P\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?)?$/
/** Years-months, days and a time, as in SQL's standard. */
const standard = new RegExp(String.raw`^(?:[-+]?\d{1,9}-(?:\d|0\d|1[01])(?: |$))?(?:(?:[-+]?\d+ )?[-+]?${clock})?$`)

// From the largest to the smallest.
const units = [
  "mils?|millenni(?:um|a)",
  "c|cent|century|centuries",
  "decs?|decades?",
  "y|yrs?|years?",
  "mons?|months?",
  "w|weeks?",
  "d|days?",
  "h|hrs?|hours?",
  "m|mins?|minutes?",
  "s|secs?|seconds?",
  "ms|msecs?|mseconds?|milliseconds?",
  "us|usecs?|useconds?|microseconds?",
].map((names) => new RegExp(`^(?:${names})$`, "i"))
const [years, hours, minutes] = [3, 7, 8]
const part = new RegExp(`([-+]?)(?:(${clock})|(${amount}) ?([a-z]+))(?:,? (?:and )?|(?<=[a-z])(?![-+])|$)`, "giy")

interface Part {
  readonly sign: string
  readonly text: string
  /** Its unit's place in `units`. */
  readonly rank: number
}

const partsOf = (text: string): Part[] | undefined => {
  const matches = [...text.matchAll(part)]
  if (matches.length === 0 || matches.map(([whole]) => whole).join("") !== text) return undefined
  const parts = matches.map(([, sign, time, number, unit]) => ({
    sign: sign!,
    text: time ?? `${number} ${unit}`,
    rank: time ? hours : units.findIndex((names) => names.test(unit!)),
  }))
  // To the server, m is always minutes. In "1y 2m", "2m 3d" and "3M" it is months.
  const at = parts.findIndex(({ text }) => / m$/i.test(text))
  const isBesideTime = parts[at - 1]?.rank === hours || (parts[at + 1]?.rank ?? 0) > minutes
  const mayBeMonths = at >= 0 && !isBesideTime && (parts[at]!.text.endsWith("M") || parts[at - 1]?.rank === years)
  const isMisplaced = at >= 0 && (parts[at + 1]?.rank ?? minutes) < minutes
  return mayBeMonths || isMisplaced || parts.some(({ rank }) => rank < 0) ? undefined : parts
}

const inWords = (text: string, note: Note): string | undefined => {
  const [, body, ago = ""] = /^(?:@ ?)?(.*?)( ago)?$/i.exec(text)!
  const parts = partsOf(body!)
  if (parts === undefined) return undefined
  // The server gives a leading minus to the first part alone, as Python does in "-1 day, 23:00:00". Go means all parts.
  const isOpen = parts[0]!.sign === "-" && parts.length > 1 && parts.slice(1).every(({ sign }) => sign === "")
  const isAllNegative = isOpen && !body!.includes(" ")
  if (isOpen && !isAllNegative && !/^-\d+ days?, \d+:/.test(body!)) return undefined
  if (isAllNegative) note("signs", true)
  return parts.map(({ sign, text }) => (isAllNegative ? "-" : sign) + text).join(" ") + ago
}

const inForm = (text: string, note: Note): string | undefined => {
  if (iso.test(text)) {
    if (text[0] !== "-") return text.replace("+", "")
    note("signs")
    return text.slice(1).replace(/(-?)([\d.]+)/g, (_, sign, number) => (sign ? number : `-${number}`))
  }
  if (/^([-+]?infinity|@ 0)$/i.test(text) || isoAlternative.test(text)) return text
  if (/(^|[ +-])\d+:\d\d?$/.test(text)) note("hours")
  // "-3 4:05:06" is all negative in SQL's standard, but not to Django, nor to the server.
  if (text !== "" && standard.test(text)) return /^-\S+ \d/.test(text) ? undefined : text
  return inWords(text, note)
}

/** As the server itself writes most intervals. */
const usual = /^(?:\d+ (?:year|mon|day)s? )*(?:\d+ (?:year|mon|day)s?|\d+:\d\d:\d\d(?:\.\d+)?)$/

export const readInterval = (text: string, options: ReadOptions, note: Note): string | Refusal => {
  if (usual.test(text)) return text
  if (/^[-+]?\d+(\.\d+)?$/.test(text)) {
    if (Number(text) === 0) return "0"
    if (!options.epoch) return new Refusal(`${shown(text)} has no unit. Give --epoch s, ms or us`, "flag")
    note("epoch")
    return `${text} ${unitNames[options.epoch]}`
  }
  const value = text.length > 200 ? undefined : inForm(text.replace(/\s+/g, " "), note)
  return value ?? refuseForm(text, "interval", "1 day 02:30:00 or -1 day -02:30:00")
}
