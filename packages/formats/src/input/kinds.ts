import { FormatError } from "../format-error.ts"

// Kinds of file, by their first bytes read as Latin-1.

const startOf = (bytes: Buffer): string => bytes.toString("latin1", 0, 512)

export const isZip = (bytes: Buffer): boolean =>
  ["PK\x03\x04", "PK\x05\x06", "PK00PK\x03\x04"].some((magic) => startOf(bytes).startsWith(magic))

export const isGzip = (bytes: Buffer): boolean => startOf(bytes).startsWith("\x1f\x8b")

/** A frame of data, or one to skip, which pzstd starts with. */
export const isZstd = (bytes: Buffer): boolean =>
  startOf(bytes).startsWith("\x28\xb5\x2f\xfd") || (bytes.length >= 4 && bytes.readUInt32LE() >>> 4 === 0x184d2a5)

const unpackFirst = "Unpack it, or pipe it in unpacked: only gzip, zstd and zip are read as they are"

const unread: ReadonlyArray<readonly [magic: string, what: string, remedy: string, offset?: number]> = [
  [
    "\xd0\xcf\x11\xe0",
    "an Excel workbook in the old .xls format, or one with a password",
    "Save it as .xlsx or CSV, with no password",
  ],
  ["\xfd7zX", "compressed with xz", unpackFirst],
  ["\x5d\0\0", "compressed with lzma", unpackFirst],
  ["1AY&SY", "compressed with bzip2", unpackFirst, 4],
  ["\x04\x22\x4d\x18", "compressed with lz4", unpackFirst],
  ["\x89LZO", "compressed with lzo", unpackFirst],
  ["LZIP\x01", "compressed with lzip", unpackFirst],
  ["\x1f\x9d", "packed by compress (.Z)", unpackFirst],
  ["\xff\x06\0\0sNaPpY", "compressed with snappy", unpackFirst],
  ["\x78\x9c", "compressed with zlib (.deflate)", unpackFirst],
  ["7z\xbc\xaf", "a 7z archive", unpackFirst],
  ["Rar!\x1a", "a RAR archive", unpackFirst],
  ["PK\x07\x08", "a part of a split zip archive", unpackFirst],
  ["ustar\0", "a tar archive", unpackFirst, 257],
  ["ustar  \0", "a tar archive", unpackFirst, 257],
  ["%PDF", "a PDF document", "Export the data as CSV"],
  ["\xff\xfe\0\0", "UTF-32 text", "Save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32 text", "Save it as UTF-8"],
]

/** Throws for a kind of file that is known, and that we don't read. */
export const refuseUnread = (name: string, bytes: Buffer): void => {
  const start = startOf(bytes)
  const refuse = (what: string, remedy: string): never => {
    throw new FormatError("Unreadable", `${name} is ${what}. ${remedy}.`)
  }
  for (const [magic, what, remedy, offset] of unread) if (start.startsWith(magic, offset)) refuse(what, remedy)
  // These two have no magic, and a name may end so by chance.
  const [, codec] = /\.(br|snappy)$/i.exec(name) ?? []
  if (codec && !start.startsWith("PAR1") && [...start].some((char) => char < "\t"))
    refuse(`compressed with ${codec === "br" ? "Brotli" : "snappy"}`, unpackFirst)
}
