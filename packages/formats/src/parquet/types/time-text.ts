import { zoneOffset } from "@pgbarge/core/internal"

// Counts from 1970 as PostgreSQL's text. `digits` is how many decimal places of a second a tick stands for.

const pad = (value: number | bigint, width = 2): string => String(value).padStart(width, "0")

/** The date, and the era that PostgreSQL wants after the time. Date knows too few years, but they repeat every 400. */
const calendar = (days: number): [date: string, era: string] => {
  const cycles = Math.floor(days / 146_097)
  const date = new Date((days - cycles * 146_097) * 86_400_000)
  const year = date.getUTCFullYear() + cycles * 400
  return [
    `${pad(year > 0 ? year : 1 - year, 4)}-${pad(date.getUTCMonth() + 1)}-${pad(date.getUTCDate())}`,
    year > 0 ? "" : " BC",
  ]
}

/** DuckDB writes the infinities as the largest count and its negative. */
const infinity = <Count extends number | bigint>(count: Count, largest: Count): string | undefined =>
  count === largest ? "infinity" : count === -largest ? "-infinity" : undefined

export const dateText = (days: number): string => infinity(days, 2 ** 31 - 1) ?? calendar(days).join("")

/** A day's ticks fit a double, even in nanoseconds. */
const clock = (ticks: number, digits: number, moreHours = 0n): string => {
  const rest = ticks % 10 ** digits
  const seconds = (ticks - rest) / 10 ** digits
  const hours = Math.floor(seconds / 3600)
  const fraction = rest === 0 ? "" : `.${pad(rest, digits)}`.replace(/0+$/, "")
  return `${pad(moreHours ? moreHours + BigInt(hours) : hours)}:${pad(Math.floor(seconds / 60) % 60)}:${pad(seconds % 60)}${fraction}`
}

/** A duration, or a time of day. */
export const clockText = (ticks: bigint, digits: number): string => {
  if (ticks < 0n) return `-${clockText(-ticks, digits)}`
  const perHour = 3600n * 10n ** BigInt(digits)
  return clock(Number(ticks % perHour), digits, ticks / perHour)
}

const floorDivide = (ticks: bigint, by: bigint): number => Number(ticks / by) - (ticks % by < 0n ? 1 : 0)

export const timestampText = (digits: number, suffix: string): ((ticks: bigint) => string) => {
  const perDay = 86_400n * 10n ** BigInt(digits)
  let last = { days: Number.NaN, parts: ["", ""] }
  return (ticks) => {
    const rest = Number(ticks % perDay)
    const days = floorDivide(ticks, perDay)
    if (days !== last.days) last = { days, parts: calendar(days) }
    const time = clock(rest < 0 ? rest + Number(perDay) : rest, digits)
    return infinity(ticks, 2n ** 63n - 1n) ?? `${last.parts[0]} ${time}${suffix}${last.parts[1]}`
  }
}

/** What the clocks of a zone showed. */
export const wallClockText = (digits: number, zone: string): ((ticks: bigint) => string) => {
  const offsetAt = zoneOffset(zone)
  const perSecond = 10n ** BigInt(digits)
  const text = timestampText(digits, "")
  return (ticks) => {
    const time = floorDivide(ticks, perSecond) * 1000
    const isDated = Math.abs(time) < 8e15 && infinity(ticks, 2n ** 63n - 1n) === undefined
    return text(isDated ? ticks + BigInt(offsetAt(time) / 1000) * perSecond : ticks)
  }
}
