import { isAscii } from "node:buffer"
import { FormatError } from "../format-error.ts"
import type { FormatOptions } from "../options.ts"
import { EncodingJudge } from "./judge-encoding.ts"
import { Pass, windowBytes } from "./pass.ts"
import type { Tape } from "./tape.ts"
import { magicOf, unpack } from "./unpack.ts"

export const invalidUtf8 = "has bytes that aren't UTF-8. Mend them, or name the file's encoding with --encoding"

// Some releases of Node decode Windows-1252 as Latin-1, which lacks these.
const from0x80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ"

const fromWindows1252 = (chunk: Buffer): Buffer =>
  isAscii(chunk)
    ? chunk
    : Buffer.from(chunk.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => from0x80[byte.charCodeAt(0) - 0x80]!))

const markedEncoding = (magic: string): string | undefined => {
  if (magic.startsWith("\xef\xbb\xbf")) return "utf-8"
  if (magic.startsWith("\xff\xfe") || /^([^\0]\0){2}/.test(magic)) return "utf-16le"
  if (magic.startsWith("\xfe\xff") || /^(\0[^\0]){2}/.test(magic)) return "utf-16be"
  return undefined
}

async function* transcode(name: string, bytes: Tape<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding, { fatal: true })
  const convert = (chunk?: Buffer): Buffer => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }))
    } catch (cause) {
      const message = `${name} is cut short or isn't valid ${encoding}. Name its encoding with --encoding.`
      throw new FormatError("Unreadable", message, { cause })
    }
  }
  for await (const chunk of bytes) yield encoding === "windows-1252" ? fromWindows1252(chunk) : convert(chunk)
  yield convert()
}

/** Judges by what follows the first byte past ASCII: a window of it and, if that leaves doubt, the whole file. */
const judgeFrom = async (pass: Pass, first: Buffer, rest: Tape<Buffer>): Promise<EncodingJudge["verdict"]> => {
  const near = new EncodingJudge()
  near.add(first)
  if (near.hasUtf8) return near.verdict
  let left = windowBytes - (first.length - first.findIndex((byte) => byte > 0x7f))
  for await (const chunk of rest.ahead()) {
    near.add(chunk.subarray(0, left))
    left -= chunk.length
    if (near.hasUtf8 || left < 0) break
  }
  if (left >= 0) near.end()
  if (near.hasUtf8 || left >= 0 || pass.input.once) return near.verdict
  const whole = new EncodingJudge()
  const again = new Pass(pass.input)
  try {
    for await (const chunk of (await unpack(again)).bytes) {
      whole.add(chunk)
      if (whole.hasUtf8) break
    }
  } finally {
    await again.close()
  }
  whole.end()
  return whole.verdict
}

async function* detect(pass: Pass, bytes: Tape<Buffer>): AsyncGenerator<Buffer> {
  const { name, once } = pass.input
  const late = new EncodingJudge()
  let verdict: EncodingJudge["verdict"] | undefined
  for await (const chunk of bytes) {
    if (verdict === undefined && !isAscii(chunk)) verdict = await judgeFrom(pass, chunk, bytes)
    if (verdict === undefined || verdict === "utf-8") {
      yield chunk
      continue
    }
    if (once) late.add(chunk)
    if (verdict === "unknown" || late.hasUtf8) {
      const what = late.hasUtf8 ? "mixes UTF-8 with another encoding" : "is neither UTF-8 nor Windows-1252"
      throw new FormatError("Ambiguous", `${name} ${what}. Name its encoding with --encoding.`)
    }
    pass.note("Windows-1252 (--encoding)")
    yield fromWindows1252(chunk)
  }
}

/** The text as UTF-8, with no byte-order mark. Invalid UTF-8 passes, for the reader to pin on a record. */
export async function* decode(pass: Pass, bytes: Tape<Buffer>, options: FormatOptions): AsyncGenerator<Buffer> {
  const marked = markedEncoding(await magicOf(bytes))
  const named = options.encoding === undefined ? undefined : new TextDecoder(options.encoding).encoding
  const encoding = marked ?? named ?? (options.exact ? "utf-8" : undefined)
  if (marked?.startsWith("utf-16")) pass.note("UTF-16")
  if (encoding === undefined) return yield* detect(pass, bytes)
  if (encoding !== "utf-8") return yield* transcode(pass.input.name, bytes, encoding)
  let mark = marked ? 3 : 0
  for await (const chunk of bytes) {
    yield chunk.subarray(mark)
    mark = Math.max(0, mark - chunk.length)
  }
}
