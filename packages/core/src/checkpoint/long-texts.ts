import type { Reject } from "../rows/reject.ts"

// Relyt holds only so much in a text value. What we record is cut to fit; `onReject` still gets all of it.

/** The most bytes that one UTF-16 unit takes in our JSON. */
const widest = 6
const roomForMark = 64

/** `text`, or as much of it as surely fits in `bytes` with a mark that says so. */
export const cutText = <Text extends string | null | undefined>(text: Text, bytes: number): Text => {
  if (!text || text.length * widest <= bytes) return text
  const start = text.slice(0, Math.max(bytes / widest - roomForMark, 0)).toWellFormed()
  return `${start}… (cut from ${text.length} characters)` as Text
}

export const fitsIn = (bytes: number, json: string): boolean =>
  json.length * widest <= bytes || json.length + (widest - 1) * json.replace(/[ -~]+/g, "").length <= bytes

export const cutReject = (reject: Reject, bytes: number): Reject => {
  if (bytes === Number.POSITIVE_INFINITY) return reject
  const { row, raw, reason } = reject
  const share = bytes / (Object.keys(row).length + 1) - 512
  return {
    ...reject,
    reason: cutText(reason, bytes),
    ...(raw !== undefined && !fitsIn(bytes, JSON.stringify(raw)) && { raw: cutText(raw, bytes) }),
    row: fitsIn(bytes - 4096, JSON.stringify(row))
      ? row
      : Object.fromEntries(Object.entries(row).map(([name, value]) => [name, cutText(value, share)])),
  }
}
