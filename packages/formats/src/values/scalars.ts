import type { ReadOptions } from "../options.ts"
import { readAmount } from "./amounts.ts"
import { readBytes, readGeometry } from "./bytes.ts"
import type { Note } from "./clean-ups.ts"
import { readDate } from "./dates.ts"
import { isCount } from "./epochs.ts"
import { readInterval } from "./intervals.ts"
import { clockAt, isoIn, momentAt } from "./iso-bytes.ts"
import { readMoment, readTime } from "./moments.ts"
import { readNumber } from "./numbers.ts"
import type { Readings } from "./readings.ts"
import { type Refusal, refuseForm, refuseMarker } from "./refusal.ts"
import type { ValueType } from "./value-type.ts"

type Scalar = Readings | string | Refusal

const truths = "t true y yes on 1 ja wahr oui vrai si sí sim vero verdadero".split(" ")
const lies = "f false n no off 0 nein falsch non faux não falso".split(" ")
const booleans = new Map([...truths.map((word) => [word, "t"] as const), ...lies.map((word) => [word, "f"] as const)])

const readBoolean = (text: string, note: Note): string | Refusal => {
  const value = booleans.get(text.toLowerCase())
  if (value !== undefined && !/^([tfyn01]|true|false|yes|no|on|off)$/i.test(text)) note("words")
  return value ?? refuseMarker(text, "boolean") ?? text
}

const readFigure = (text: string, { family }: ValueType, options: ReadOptions, note: Note): Scalar => {
  const bare = readNumber(text)
  if (bare !== undefined) return bare
  const amount = readAmount(text)
  const readings = amount && readNumber(amount.number)
  if (amount && readings !== undefined) {
    if (amount.currency) note("currency")
    if (amount.isAccounting) note("negative")
    return readings
  }
  if (options.exact || (family === "decimal" && /^nan$/i.test(text))) return text
  if (family === "money") return refuseForm(text, "amount", "-1234.50")
  return refuseMarker(text, family === "integer" ? "integer" : "number") ?? text
}

/** Under `--exact`, only what a flag speaks of is read. */
const readExactly = (text: string, type: ValueType, options: ReadOptions, note: Note): Scalar | undefined => {
  const { family, name } = type
  if (family === "date") {
    return options.epoch && isCount(text) ? readMoment(text, name, options, note) : readDate(text, options.dateOrder)
  }
  if (family === "interval" && options.epoch && isCount(text)) return readInterval(text, options, note)
  const isNumber = family === "integer" || family === "decimal" || family === "money"
  return isNumber && options.decimal ? readFigure(text, type, options, note) : undefined
}

/** What one value's text can mean in a type that has no parts. Only bytes keep the spaces around them. */
export const readScalar = (text: string, type: ValueType, options: ReadOptions, note: Note): Scalar => {
  const { family, name } = type
  if (family === "bytes") return options.exact && !options.bytes ? text : readBytes(text, options, note)
  if (family === "geometry") return options.exact && !options.bytes ? text : readGeometry(text, options, note)
  if (options.exact) return readExactly(text.trim(), type, options, note) ?? text
  switch (family) {
    case "date":
    case "time": {
      const found = isoIn(text, family === "date" ? momentAt : clockAt)
      if (found === 0) return (family === "date" ? readMoment : readTime)(text, name, options, note)
      if ((found & type.dropped) !== 0) note(type.loss)
      return text
    }
    case "interval":
      return readInterval(text, options, note)
    case "boolean":
      return readBoolean(text, note)
    case "integer":
    case "decimal":
    case "money":
      return readFigure(text, type, options, note)
    default:
      return refuseMarker(text, name) ?? text
  }
}
