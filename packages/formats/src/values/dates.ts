import type { DateOrder } from "../options.ts"
import type { Readings } from "./readings.ts"

const months = "january february march april may june july august september october november december".split(" ")

const yearFirst = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?![\d:])/
// Found anywhere in the value, since the server would also guess at "Fri 03/04/2026".
const yearLast = /(?<![\d:./+-])(\d\d?)([-/. ]) ?(\d\d?)[-/. ] ?(\d{4}|\d\d)(?![\d:])/
const monthThenDay =
  /^(?<month>[a-z]{3,9})\.?[ /-]?(?<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[ /-])(?<year>\d{4}|\d\d)(?![\d:])/i
const dayThenMonth =
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[ /-]?(?<month>[a-z]{3,9})[.,]?[ /-]?(?<year>\d{4}|\d\d)(?![\d:])/i

/** Two-digit years are 1970 to 2069, as in PostgreSQL. */
const iso = (year: string, month: string, day: string): string | undefined => {
  if (+month < 1 || +month > 12 || +day < 1 || +day > 31) return undefined
  const century = year.length > 2 ? "" : +year < 70 ? "20" : "19"
  return `${century}${year.padStart(2, "0")}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`
}

const inPlace = (text: string, match: RegExpExecArray, date: string | undefined): string | undefined =>
  date && text.slice(0, match.index) + date + text.slice(match.index + match[0].length).replace(/^,? +/, " ")

export const hasShortYear = (text: string): boolean =>
  !yearFirst.test(text) &&
  (yearLast.exec(text)?.[4] ?? (monthThenDay.exec(text) ?? dayThenMonth.exec(text))?.groups?.year)?.length === 2

/** One string where the order makes no difference; undefined for what is no date that we know. */
export const readDate = (text: string, given: DateOrder | undefined): Readings | string | undefined => {
  const ordered = yearFirst.exec(text)
  if (ordered) return inPlace(text, ordered, iso(ordered[1]!, ordered[3]!, ordered[4]!))
  const named = monthThenDay.exec(text) ?? dayThenMonth.exec(text)
  if (named) {
    const { year, month, day } = named.groups as { year: string; month: string; day: string }
    const number = String(months.findIndex((name) => name.startsWith(month.toLowerCase())) + 1)
    const startsWithYear = given === "ymd" && year.length === 2 && /^\d/.test(text)
    return inPlace(text, named, startsWithYear ? iso(day, number, year) : iso(year, number, day))
  }
  const match = yearLast.exec(text)
  if (!match) return undefined
  const [, first, separator, second, last] = match as unknown as [string, string, string, string, string]
  const mayStartWithYear = last.length === 2 && (separator === "-" || given === "ymd")
  const dates = [
    ["dmy", iso(last, second, first)],
    ["mdy", iso(last, first, second)],
    ["ymd", mayStartWithYear ? iso(first, second, last) : undefined],
  ] as const
  const readings = dates.flatMap(([order, date]) => (date ? [[order, inPlace(text, match, date)!] as const] : []))
  if (readings.length === 0) return undefined
  return readings.length > 1 && readings.every(([, value]) => value === readings[0]![1]) ? readings[0]![1] : readings
}
