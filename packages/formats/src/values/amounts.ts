// Cents are left out: 50¢ isn't 50.
const symbol = String.raw`(?:[A-Z]{1,3})?(?![¢￠])\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč|Ft|Rs\.?|Fr\.|元|円`
const minus = "[-−]"
const written = new RegExp(
  String.raw`^(?<a>\()?\s*(?<b>${minus}|\+)?\s*(?<before>${symbol})?\s*(?<c>\(|${minus})?\s*` +
    String.raw`(?<digits>[\d.,](?:[\d.,'’\s]*\d)?)\s*(?<d>\)|${minus})?\s*(?<after>${symbol})?\s*(?<e>\)|${minus})?$`,
  "u",
)

let codes: ReadonlySet<string> | undefined
const isCurrency = (sign: string): boolean => {
  codes ??= new Set(Intl.supportedValuesOf("currency"))
  return !/^[A-Z]{3}$/.test(sign) || codes.has(sign)
}

export interface Amount {
  /** The number alone, with a minus before it if it is negative. */
  readonly number: string
  readonly currency: string | undefined
  /** Brackets or a closing minus made it negative. */
  readonly isAccounting: boolean
}

/** Takes apart `$1,234.50`, `99,90 €`, `(45.00)` and `45.00-`. */
export const readAmount = (text: string): Amount | undefined => {
  const groups = text.length > 100 ? undefined : written.exec(text)?.groups
  if (groups === undefined) return undefined
  const { a = "", b = "", c = "", d = "", e = "", before, after, digits } = groups
  const signs = `${a}${b}${c}${d}${e}`.replace("−", "-")
  const currency = before ?? after
  if (!["", "+", "-", "()"].includes(signs) || (before && after) || (currency && !isCurrency(currency)))
    return undefined
  // In "45,-" and "45.-" the dash stands for no cents, and the pattern has refused them.
  return { number: signs === "" || signs === "+" ? digits! : `-${digits}`, currency, isAccounting: d + e !== "" }
}
