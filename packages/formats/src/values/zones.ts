import { shown } from "../format-error.ts"
import type { Note } from "./clean-ups.ts"
import { Refusal } from "./refusal.ts"

export const utc = "+00"

// Abbreviations with one meaning in common use, which is the server's.
const abbreviations = new Set(
  `EST EDT CDT MST MDT PST PDT AKST AKDT HST ADT NST NDT EST5EDT CST6CDT MST7MDT PST8PDT ART BRT BRST CLT CLST COT PET
  UYT VET WET WETDST BST CET CEST CETDST MET MEST MEZ MESZ EET EEST EETDST MSK MSD IDT SAST EAT WAT PKT NPT ICT MYT SGT
  HKT PHT JST KST AWST ACST ACDT AEST AEDT NZST NZDT`.split(/\s+/),
)

const placeName =
  /^((A(frica|merica|ntarctica|rctic|sia|tlantic|ustralia)|Europe|Indian|Pacific|Etc|US|Canada|Brazil|Chile|Mexico)(\/[a-z][a-z_-]*)+|Etc\/GMT[-+]\d\d?|Japan|Singapore|Hongkong|Israel|Turkey|Poland|PRC|ROK|GB|NZ)$/i

type Meaning = readonly [example: string, zones: RegExp, offset: string]

// The server takes each of these for one country's, whoever wrote it.
const shared: Readonly<Record<string, ReadonlyArray<Meaning>>> = {
  CST: [
    ["America/Chicago", /^(America\/(?!Havana)|US\/|Canada\/|CST6CDT)/i, "-06"],
    ["Asia/Shanghai", /^(Asia\/(Shanghai|Chongqing|Taipei|Macau|Hong_Kong)|PRC)$/i, "+08"],
  ],
  IST: [
    ["Asia/Kolkata", /^Asia\/(Kolkata|Calcutta)$/i, "+05:30"],
    ["Asia/Jerusalem", /^(Asia\/(Jerusalem|Tel_Aviv)|Israel)$/i, "+02"],
    ["Europe/Dublin", /^(Europe\/Dublin|Eire)$/i, "+01"],
  ],
  AST: [
    ["America/Halifax", /^(America|Canada|Atlantic)\//i, "-04"],
    ["Asia/Riyadh", /^Asia\/(Riyadh|Baghdad|Kuwait|Qatar|Bahrain|Aden)$/i, "+03"],
  ],
}

// A name may follow, and adds nothing: "+0200 CEST", "GMT+0200 (Central European Summer Time)", "+02:00[Europe/Oslo]".
const offset =
  /^(GMT|UTC?)? ?([-+])(\d\d?)(?::?([0-5]\d)(?::?([0-5]\d))?)?(?: (?![AP]M|BC|DST)[A-Z]{3,5}| \([^()]+\)|\[[\w/+-]+\])?$/i

/**
 * What to put after a time, so that the server reads that zone. Undefined for what is no zone.
 * `home` is the load's time zone, or null where the column drops zones anyway.
 */
export const readZone = (given: string, home: string | undefined | null, note: Note): string | Refusal | undefined => {
  const text = given.replace(/^\((.*)\)$/, "$1")
  const name = text.toUpperCase()
  if (/^(Z|ZULU|UTC?|UCT|GMT)(\[UTC\])?$/.test(name)) return utc
  const [, prefix, sign, hours, minutes = "00", seconds] = offset.exec(text) ?? []
  if (hours !== undefined) {
    if (+hours + +minutes + +(seconds ?? 0) === 0) return utc
    // To the server, GMT+2 is west of Greenwich.
    if (prefix && home !== null) note("dates", true)
    return +hours > 15 ? undefined : `${sign}${hours.padStart(2, "0")}:${minutes}${seconds ? `:${seconds}` : ""}`
  }
  if (abbreviations.has(name) || placeName.test(text)) return ` ${text}`
  if (!Object.hasOwn(shared, name)) return undefined
  const meanings = shared[name]!
  if (home === null) return meanings[0]![2]
  const meant = meanings.find(([, zones]) => zones.test(home ?? ""))?.[2]
  if (meant !== undefined) note("dates", !["-06", "+02", "-04"].includes(meant))
  const flags = meanings.map(([example]) => `--time-zone ${example}`).join(" or ")
  return meant ?? new Refusal(`${shown(text)} names several time zones. Give ${flags}`, "flag")
}
