import { shown } from "../format-error.ts"

/** What can be done to a value on its way, or be lost of it in its column. `#` stands for the count and the columns. */
const phrases = {
  spaces: "trimmed the spaces around #",
  nulls: "read # as NULL",
  separators: "rewrote the separators of #",
  currency: "dropped the currency of #",
  negative: "read brackets or a closing minus as negative for #",
  whole: "dropped the zeros after the point of #",
  words: "read the words of # as true or false",
  dates: "rewrote # as ISO dates or times",
  epoch: "read # by --epoch",
  hours: "read # such as 1:30 as hours and minutes",
  signs: "gave the minus to every part of #",
  decoded: "decoded # from hex or base64",
  lists: "read # as JSON lists",
  extended: "unwrapped # from MongoDB's extended JSON",
  offsetLost: "warning: dropped the offset of #, whose type has no zone (timestamptz would keep the instant)",
  timeLost: "warning: dropped the time of day of #, whose type is date",
  dateLost: "warning: dropped the date of #, whose type is time",
  undecoded: "warning: stored # as the bytes of the text itself (if it is encoded, give --bytes hex or --bytes base64)",
} as const

export type CleanUp = keyof typeof phrases

/** Told what is being done to the value at hand. `isNew` where release 1 stored another value without complaint. */
export type Note = (cleanUp: CleanUp, isNew?: boolean) => void

const namedColumns = 5

/** A sentence for each clean-up, from each column's counts. */
export const describeCleanUps = (
  columns: ReadonlyArray<readonly [name: string, counts: ReadonlyMap<CleanUp, number>]>,
): string[] =>
  (Object.keys(phrases) as CleanUp[]).flatMap((cleanUp) => {
    const touched = columns.filter(([, counts]) => counts.has(cleanUp))
    const total = touched.reduce((sum, [, counts]) => sum + counts.get(cleanUp)!, 0)
    if (total === 0) return []
    const names = touched.slice(0, namedColumns).map(([name]) => shown(name))
    if (touched.length > namedColumns) names.push(`and ${touched.length - namedColumns} more`)
    const values = `${total.toLocaleString("en-US")} value${total === 1 ? "" : "s"} in ${names.join(", ")}`
    return [phrases[cleanUp].replace("#", () => values)]
  })
