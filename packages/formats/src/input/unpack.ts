import { pipeline } from "node:stream"
import { createGunzip } from "node:zlib"
import { FormatError } from "../format-error.ts"
import type { Pass } from "./pass.ts"
import { head, Tape } from "./tape.ts"

const saveAsCsv = "Save the sheet as CSV, and load that"
const unpackFirst = "Unpack it, or pipe it in unpacked: only gzip is read as it is"

const refused: ReadonlyArray<readonly [magic: string, what: string, remedy: string]> = [
  ["PK\x03\x04", "an Excel workbook or another zip archive", `${saveAsCsv}; or unzip the archive`],
  ["\xd0\xcf\x11\xe0", "an Excel workbook", saveAsCsv],
  ["\x28\xb5\x2f\xfd", "compressed with zstd", unpackFirst],
  ["\xfd7zX", "compressed with xz", unpackFirst],
  ["BZh9", "compressed with bzip2", unpackFirst],
  ["%PDF", "a PDF document", "Export the data as CSV"],
  ["\xff\xfe\0\0", "UTF-32 text", "Save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32 text", "Save it as UTF-8"],
]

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

/** The input's bytes, unzipped if need be. Refuses the kinds of file that are known not to hold rows that we read. */
export const unpack = async (pass: Pass): Promise<{ bytes: Tape<Buffer>; gzipped: boolean }> => {
  const { name } = pass.input
  const stored = new Tape(pass.bytes())
  const gzipped = (await magicOf(stored)).startsWith("\x1f\x8b")
  const bytes = gzipped ? new Tape(gunzip(name, stored)) : stored
  const magic = await magicOf(bytes)
  const [, what, remedy] = refused.find(([known]) => known === magic) ?? []
  if (what) throw new FormatError("Unreadable", `${name} is ${what}. ${remedy}.`)
  return { bytes, gzipped }
}
