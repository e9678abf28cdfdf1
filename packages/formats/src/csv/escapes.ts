/** How a file writes the bytes that would end a field. A byte that it has no use for is -1. */
export interface Escapes {
  readonly delimiter: number
  readonly quote: number
  readonly escape: number
  /** COPY's text format, where any byte may be escaped and some letters stand for others. */
  readonly copyText: boolean
}

/** Whether an escape before this byte is one. Before any other it is text, as in COPY's CSV. */
export const isEscapable = (byte: number | undefined, escapes: Escapes, isQuoted: boolean): boolean => {
  if (byte === undefined) return false
  if (escapes.copyText || byte === escapes.escape) return true
  return isQuoted ? byte === escapes.quote : byte === escapes.delimiter || byte === 34 || byte === 10 || byte === 13
}

const controls = new Map(Object.entries({ b: 8, f: 12, n: 10, r: 13, t: 9, v: 11 }))

/** In COPY's text: the byte that the escape before `at` stands for, and how many bytes follow the escape. */
const copyEscape = (bytes: Buffer, at: number, end: number): [byte: number, length: number] => {
  const letter = String.fromCharCode(bytes[at]!)
  const code =
    /[0-7x]/.test(letter) && /^[0-7]+|^x[\da-fA-F]+/.exec(bytes.toString("latin1", at, Math.min(at + 3, end)))
  if (!code) return [controls.get(letter) ?? bytes[at]!, 1]
  return [(letter === "x" ? Number.parseInt(code[0].slice(1), 16) : Number.parseInt(code[0], 8)) & 255, code[0].length]
}

/** The value of a field that has escapes or doubled quotes. `start` and `end` are inside its quotes. */
export const unescapedBytes = (bytes: Buffer, start: number, end: number, escapes: Escapes): Buffer => {
  const isQuoted = start > 0 && bytes[start - 1] === escapes.quote
  const value = Buffer.allocUnsafe(end - start)
  let length = 0
  for (let at = start; at < end; at++) {
    let byte = bytes[at]!
    if (isQuoted && byte === escapes.quote) at++
    else if (byte === escapes.escape && at + 1 < end && isEscapable(bytes[at + 1], escapes, isQuoted)) {
      const [meant, taken] = escapes.copyText ? copyEscape(bytes, at + 1, end) : [bytes[at + 1]!, 1]
      byte = meant
      at += taken
    }
    value[length++] = byte
  }
  return value.subarray(0, length)
}

export const unescaped = (bytes: Buffer, start: number, end: number, escapes: Escapes): string =>
  escapes.escape < 0 && escapes.quote === 34
    ? bytes.toString("utf8", start, end).replaceAll('""', '"')
    : unescapedBytes(bytes, start, end, escapes).toString()
