import type { DecimalMark } from "../options.ts"
import type { Readings } from "./readings.ts"

const pattern = (mark: string, group: string): RegExp => {
  const grouped = String.raw`[1-9]\d{0,2}([${group} \u00a0\u202f\u2009'’])\d{3}(?:\3\d{3})*`
  const lakhs = String.raw`[1-9]\d?(?:${group}\d\d)+${group}\d{3}`
  const whole = mark === "." ? `${grouped}|${lakhs}` : grouped
  return new RegExp(String.raw`^([-+−]?)(\d*|${whole})(?:[${mark}](\d*))?([eE][-+]?\d+)?$`)
}
const patterns = { ".": pattern(".", ","), ",": pattern(",", ".") }

const readWith = (text: string, mark: DecimalMark): string | undefined => {
  const [, sign, whole, , fraction, exponent = ""] = patterns[mark].exec(text) ?? []
  if (!whole && !fraction) return undefined
  return `${sign === "−" ? "-" : sign}${whole!.replace(/\D/g, "")}${fraction ? `.${fraction}` : ""}${exponent}`
}

/** One string where the decimal mark makes no difference; undefined for what is no number that we know. */
export const readNumber = (text: string): Readings | string | undefined => {
  if (text.length > 2000) return undefined
  const point = readWith(text, ".")
  const comma = readWith(text, ",")
  if (point === comma) return point
  return [...(point ? [[".", point] as const] : []), ...(comma ? [[",", comma] as const] : [])]
}
