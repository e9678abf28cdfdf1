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

const isDayOfMonth = (bytes: Uint8Array, date: number): boolean => {
  const year = pair(bytes, date) * 100 + pair(bytes, date + 2)
  const month = pair(bytes, date + 5)
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0)
  return pair(bytes, date + 8) <= (month === 2 ? (isLeap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1))
}

/** ±HH, ±HHMM or ±HH:MM. */
const offsetAt = (bytes: Uint8Array, at: number, end: number): number => {
  const size = end - at
  const first = bytes[at]
  if ((first !== 43 && first !== 45) || !(size === 3 || size === 5 || (size === 6 && bytes[at + 3] === 58))) return 0
  const hours = pair(bytes, at + 1)
  const minutes = size === 3 ? 0 : pair(bytes, end - 2)
  if (hours > 15 || minutes > 59) return 0
  return hours + minutes === 0 ? Iso.zone : Iso.zone | Iso.shift
}

// Four bytes are judged at once. XOR with a pattern such as "00:0" leaves each digit's value,
// and zero for a mark that is in its place. Adding 15 less the most that each may be then carries from any that is more.
const excess = (values: number, room: number): number => ((values + room) | values) & 0xf0f0f0f0

/** HH:MM:SS, with a fraction and a zone or not. */
export const clockAt = (bytes: Uint8Array, view: DataView, start: number, end: number): number => {
  if (end - start < 8) return 0
  const early = view.getInt32(start) ^ 0x30303a30
  const late = view.getInt32(start + 4) ^ 0x303a3030
  if ((excess(early, 0x0d060f0a) | excess(late, 0x060f0a06)) !== 0 || early >= 0x02040000) return 0
  let found: number = Iso.valid | Iso.time
  let digits = early | late
  let at = start + 8
  if (at < end && bytes[at] === 46) {
    for (at++; at < end; at++) {
      const digit = bytes[at]! - 48
      if (digit >>> 0 > 9) break
      digits |= digit
    }
    if (at === start + 9) return 0
    if (at > start + 15) found |= Iso.fine
  }
  if (digits !== 0) found |= Iso.pastMidnight
  if (at === end) return found
  const zone = at + 1 === end && bytes[at] === 90 ? Iso.zone : offsetAt(bytes, at, end)
  return zone === 0 ? 0 : found | zone
}

/** YYYY-MM-DD, with a time or not. */
export const momentAt = (bytes: Uint8Array, view: DataView, start: number, end: number): number => {
  if (end - start < 10) return 0
  const year = view.getInt32(start) ^ 0x30303030
  const month = view.getInt32(start + 4) ^ 0x2d30302d
  const day = view.getUint16(start + 8) ^ 0x3030
  if ((excess(year, 0x06060606) | excess(month, 0x0f0e060f) | excess(day, 0x0c06)) !== 0) return 0
  if (year === 0 || month === 0 || month > 0x010200 || day === 0) return 0
  if (day > 0x0208 && !isDayOfMonth(bytes, start)) return 0
  if (end - start === 10) return Iso.valid
  const between = bytes[start + 10]
  return between === 84 || between === 32 ? clockAt(bytes, view, start + 11, end) : 0
}

let viewed: Uint8Array | undefined
let lastView: DataView

/** Making a view takes longer than judging a value, so the last one is kept. */
export const viewOf = (bytes: Uint8Array): DataView => {
  if (bytes !== viewed) lastView = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  viewed = bytes
  return lastView
}

const scratch = new Uint8Array(40)
const scratchView = viewOf(scratch)

/** `clockAt` or `momentAt`, of a string. */
export const isoIn = (text: string, judge: typeof momentAt): number => {
  if (text.length > scratch.length) return 0
  for (let at = 0; at < text.length; at++) scratch[at] = Math.min(text.charCodeAt(at), 255)
  return judge(scratch, scratchView, 0, text.length)
}
