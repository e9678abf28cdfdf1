// ISO dates and times, judged where they stand in a file's bytes. Most values are these, and need no string.

/** What a valid ISO value has. Zero stands for any other text. */
export const Iso = {
  valid: 1,
  time: 2,
  pastMidnight: 4,
  /** More digits than microseconds. */
  fine: 8,
  zone: 16,
  /** An offset other than UTC's. */
  shift: 32,
} as const

export const isDigit = (byte: number): boolean => (byte - 48) >>> 0 < 10

/** Two digits, or a number too large for any field. */
const pair = (bytes: Uint8Array, at: number): number => {
  const tens = bytes[at]! - 48
  const ones = bytes[at + 1]! - 48
  return tens >>> 0 < 10 && ones >>> 0 < 10 ? tens * 10 + ones : 10_000
}

export const daysIn = (year: number, month: number): number => {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1)
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28
}

/** Z, ±HH, ±HHMM or ±HH:MM. */
const zoneAt = (bytes: Uint8Array, at: number, end: number): number => {
  const size = end - at
  const first = bytes[at]
  if (size === 1) return first === 90 ? Iso.zone : 0
  if ((first !== 43 && first !== 45) || !(size === 3 || size === 5 || (size === 6 && bytes[at + 3] === 58))) return 0
  const hours = pair(bytes, at + 1)
  const minutes = size === 3 ? 0 : pair(bytes, end - 2)
  if (hours > 15 || minutes > 59) return 0
  return hours + minutes === 0 ? Iso.zone : Iso.zone | Iso.shift
}

/** HH:MM:SS, with a fraction and a zone or not. */
export const clockAt = (bytes: Uint8Array, start: number, end: number): number => {
  if (end - start < 8 || bytes[start + 2] !== 58 || bytes[start + 5] !== 58) return 0
  const hour = pair(bytes, start)
  const minute = pair(bytes, start + 3)
  const second = pair(bytes, start + 6)
  if (hour > 23 || minute > 59 || second > 59) return 0
  let found: number = Iso.valid | Iso.time
  let sum = hour + minute + second
  let at = start + 8
  if (at < end && bytes[at] === 46) {
    for (at++; at < end && isDigit(bytes[at]!); at++) sum += bytes[at]! - 48
    if (at === start + 9) return 0
    if (at > start + 15) found |= Iso.fine
  }
  if (sum > 0) found |= Iso.pastMidnight
  if (at === end) return found
  const zone = zoneAt(bytes, at, end)
  return zone === 0 ? 0 : found | zone
}

/** YYYY-MM-DD, with a time or not. */
export const momentAt = (bytes: Uint8Array, start: number, end: number): number => {
  if (end - start < 10 || bytes[start + 4] !== 45 || bytes[start + 7] !== 45) return 0
  const year = pair(bytes, start) * 100 + pair(bytes, start + 2)
  const month = pair(bytes, start + 5)
  const day = pair(bytes, start + 8)
  if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || (day > 28 && day > daysIn(year, month))) return 0
  if (end - start === 10) return Iso.valid
  return bytes[start + 10] === 84 || bytes[start + 10] === 32 ? clockAt(bytes, start + 11, end) : 0
}

const scratch = new Uint8Array(40)

/** `clockAt` or `momentAt`, of a string. */
export const isoIn = (text: string, judge: typeof momentAt): number => {
  if (text.length > scratch.length) return 0
  for (let at = 0; at < text.length; at++) scratch[at] = Math.min(text.charCodeAt(at), 255)
  return judge(scratch, 0, text.length)
}
