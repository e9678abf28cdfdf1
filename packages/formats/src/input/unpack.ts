import { pipeline } from "node:stream"
import { createGunzip } from "node:zlib"
import { FormatError } from "../format-error.ts"
import { dataMembers, isWorkbook } from "./archive.ts"
import { isGzip, isZip, isZstd, refuseUnread } from "./kinds.ts"
import { listed } from "./listed.ts"
import { chunksOf, type Pass } from "./pass.ts"
import { inMemory, inPlace } from "./random-access.ts"
import { head, Tape } from "./tape.ts"
import type { Member } from "./zip.ts"

export interface Unpacked {
  readonly bytes: Tape<Buffer>
  /** Its extension is a hint of the format. */
  readonly name: string
  /** What was taken off, from the outside in. With none, the bytes are the input's own. */
  readonly layers: ReadonlyArray<string>
  /** The parts of an Excel workbook, which stand in for `bytes`. */
  readonly workbook?: ReadonlyArray<Member>
}

/** An archive may hold itself. */
const mostLayers = 3

async function* gunzip(name: string, chunks: Tape<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* pipeline(chunks, createGunzip({ chunkSize: 256 * 1024 }), () => {})
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException
    if (!code?.startsWith("Z_")) throw cause
    const what = code === "Z_BUF_ERROR" ? "truncated" : "damaged"
    throw new FormatError("Unreadable", `${name} is a ${what} gzip file (${message}). Get a whole copy.`, { cause })
  }
}

/** The first four bytes, a character each. */
export const magicOf = async (bytes: Tape<Buffer>): Promise<string> => (await head(bytes, 4)).toString("latin1", 0, 4)

/** Enough to know the kind of file by. Text that trickles through a pipe isn't kept waiting past its first line. */
const startOf = (bytes: Tape<Buffer>): Promise<Buffer> => head(bytes, 512, (start) => start.includes(10, 3))

/** The input's bytes, out of their wrapping. Refuses the archives and compressions that we don't read. */
export const unpack = async (pass: Pass): Promise<Unpacked> => {
  const { input } = pass
  const layers: string[] = []
  let { name } = input
  let bytes = new Tape(pass.bytes())
  for (;;) {
    const start = await startOf(bytes)
    if (layers.length > mostLayers) {
      throw new FormatError(
        "Unreadable",
        `${input.name} is packed more than ${mostLayers} times over. Unpack it first.`,
      )
    }
    if (isGzip(start) || isZstd(start)) {
      layers.push(isGzip(start) ? "gzip" : "zstd")
      bytes = new Tape((isGzip(start) ? gunzip : (await import("./zstd.ts")).unzstd)(input.name, bytes))
      name = name.replace(/\.(gz|gzip|zstd?)$/i, "")
      continue
    }
    if (!isZip(start)) {
      refuseUnread(input.name, start)
      return { bytes, name, layers }
    }
    const own = layers.length === 0 ? inPlace(input) : undefined
    const file = own ?? (await inMemory(input.name, "a zip archive or a workbook", bytes))
    if (own) await pass.close()
    const members = await (await import("./zip.ts")).readZip(file)
    if (isWorkbook(input.name, members)) return { bytes, name, layers, workbook: members }
    const [member, ...others] = dataMembers(members)
    if (member === undefined || others.length > 0) {
      const held = member ? listed([member, ...others].map(({ path }) => path)) : "no file of data"
      const remedy = member
        ? 'Choose with --member, which takes "*" for all, or unpack it first'
        : "Check how it was made"
      throw new FormatError("Unreadable", `${input.name} is a zip archive that holds ${held}. ${remedy}.`)
    }
    layers.push("zip")
    name = member.path
    bytes = new Tape(own ? pass.through(member) : chunksOf(member))
  }
}
