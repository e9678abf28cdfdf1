import { FormatError, shown } from "../format-error.ts"
import type { FormatOptions } from "../options.ts"
import { dataMembers, isWorkbook } from "./archive.ts"
import type { Input } from "./input.ts"
import { isZip } from "./kinds.ts"
import { listed } from "./listed.ts"
import { partitionOf } from "./partition.ts"
import { Pass, sampleOf } from "./pass.ts"
import { inMemory, inPlace } from "./random-access.ts"
import { head, Tape } from "./tape.ts"
import { unpack } from "./unpack.ts"
import type { Member } from "./zip.ts"

/** A file of a zip archive. Its `version` stands for its content, which reading checks against it. */
export type ArchivedInput = Input & { readonly version: string }

export interface Archive {
  /** In the order of their names. */
  readonly inputs: ReadonlyArray<ArchivedInput>
  /** The names of the files that were taken for no data: hidden ones, a README, documents and pictures. */
  readonly leftOut: ReadonlyArray<string>
}

/** A pattern stands for a whole path, or for a file's name in any folder. Only * is special. */
const matches = (pattern: string, path: string): boolean => {
  const parts = pattern.split("*").map((part) => part.replace(/[^\w]/g, "\\$&"))
  return new RegExp(`(^|/)${parts.join(".*")}$`, "s").test(path)
}

const chosen = (name: string, members: ReadonlyArray<Member>, patterns: ReadonlyArray<string>): Member[] => {
  const data = dataMembers(members)
  const found = patterns.flatMap((pattern) => {
    const exact = members.filter(({ path }) => path === pattern)
    const some = exact.length > 0 ? exact : data.filter(({ path }) => matches(pattern, path))
    if (some.length > 0) return some
    const held = data.length > 0 ? listed(data.map(({ path }) => path)) : "no file of data"
    throw new FormatError("Unreadable", `${name} has no file ${shown(pattern)} for --member. It holds ${held}.`)
  })
  return patterns.length === 0 ? data : [...new Set(found)]
}

/**
 * The files of a zip archive, each as an input: all, or those that `patterns` (`--member`) name. Undefined for any
 * other input, a workbook included, which can then be read as ever.
 */
export const openArchive = async (input: Input, patterns: ReadonlyArray<string> = []): Promise<Archive | undefined> => {
  const { name } = input
  const own = inPlace(input)
  const again = (limit: number): AsyncIterable<Uint8Array> => (input.once ? sampleOf(input, limit) : input).stream()
  if (own) {
    if (!isZip(Buffer.from(await own.range(0, Math.min(own.size, 8))))) return undefined
  } else {
    const pass = new Pass({ name, stream: () => again(Number.POSITIVE_INFINITY) })
    if (!isZip(await head(new Tape(pass.bytes()), 8).finally(() => pass.close()))) return undefined
  }
  const file = own ?? (await inMemory(name, "a zip archive or a workbook", again(Number.POSITIVE_INFINITY)))
  const members = await (await import("./zip.ts")).readZip(file)
  if (isWorkbook(name, members)) return undefined
  const taken = chosen(name, members, patterns).sort((a, b) => Buffer.compare(Buffer.from(a.path), Buffer.from(b.path)))
  const inputs = taken.map(({ path, size, crc, stream }) => {
    const inner = partitionOf(path)
    const partition = inner ? { ...input.partition, ...inner } : input.partition
    return { name: `${name}/${path}`, size, version: `${size}:${crc}`, partition, stream }
  })
  const isTaken = new Set(taken)
  return {
    inputs,
    leftOut: patterns.length > 0 ? [] : members.filter((member) => !isTaken.has(member)).map(({ path }) => path),
  }
}

/** Nothing packs to more than this, unless it holds something. */
const largestEmpty = 256

/** Whether the input holds nothing, packed or not, as parts of a lake may. Only a tiny one is read to find out. */
export const isEmptyInput = async (input: Input, options: FormatOptions = {}): Promise<boolean> => {
  if (input.once || input.size === undefined || input.size > largestEmpty) return false
  if (input.size === 0) return true
  const pass = new Pass(input)
  try {
    const { bytes, workbook } = await unpack(pass)
    const text = workbook ? undefined : (await head(bytes, largestEmpty)).toString()
    // Without a header, a blank line may be a row.
    const hasHeader = options.headerLine !== 0 && !options.fields && !options.copyText
    return text !== undefined && text.length < largestEmpty / 3 && (hasHeader ? text.trim() : text) === ""
  } finally {
    await pass.close()
  }
}
