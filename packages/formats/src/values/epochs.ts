import { shown } from "../format-error.ts"
import type { EpochUnit } from "../options.ts"
import { Refusal } from "./refusal.ts"

const digitsOf = { s: 0, ms: 3, us: 6 } as const
export const unitNames = { s: "seconds", ms: "milliseconds", us: "microseconds" } as const

const count = /^([-+]?)(\d{1,20})(?:\.(\d{0,20}))?(?:[eE]\+?(\d\d?))?$/

export const isCount = (text: string): boolean => count.test(text)

/** The instant in UTC, with every digit. Undefined outside the years 1 to 9999. */
export const instantOf = (text: string, unit: EpochUnit): string | undefined => {
  const [, sign, whole, fraction = "", exponent = 0] = count.exec(text) ?? []
  if (whole === undefined) return undefined
  const places = digitsOf[unit] + fraction.length
  const perSecond = 10n ** BigInt(places)
  const ticks = BigInt(`${sign}${whole}${fraction}`) * 10n ** BigInt(exponent)
  const rest = ((ticks % perSecond) + perSecond) % perSecond
  const date = new Date(Number((ticks - rest) / perSecond) * 1000)
  if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999)) return undefined
  const decimals = rest === 0n ? "" : `.${String(rest).padStart(places, "0").replace(/0+$/, "")}`
  return `${date.toISOString().slice(0, 19).replace("T", " ")}${decimals}`
}

/** Says what each unit would make of the number. */
export const refuseCount = (text: string, unit: EpochUnit | undefined): Refusal => {
  const choices = (["s", "ms", "us"] as const).flatMap((each) => {
    const instant = instantOf(text, each)
    return instant === undefined ? [] : [`--epoch ${each} for ${instant} UTC`]
  })
  const what = unit ? `is past the years 1 to 9999 in ${unitNames[unit]}` : "is a number, not a date"
  const remedy =
    choices.length > 0 ? `If it counts from 1970, give ${choices.join(", or ")}` : "No unit of --epoch fits it"
  // A smaller number is more likely a year, a spreadsheet's count of days or a marker.
  const isLikely = choices.length > 0 && Math.abs(Number(text)) >= 1e8
  return new Refusal(
    `${shown(text)} ${what}. ${remedy}${isLikely ? "" : "; if it stands for NULL, give --null"}`,
    isLikely ? "flag" : "form",
  )
}
