import { createHash } from "node:crypto"
import type { FoundInput } from "../inputs/found-input.ts"

/** A file as a listing shows it. */
export interface ListedFile {
  /** Its path from the feed's folder, by which the feed knows it. */
  readonly name: string
  readonly size: number
  /** Changes whenever the content does, and perhaps more often. It spares reading a file that was loaded. */
  readonly stamp: string
}

/** One version of a file. */
export interface Content {
  readonly input: FoundInput
  /** Unknown for a large object, whose ETag must do. */
  readonly checksum: string | undefined
  /** Whether what has been read of it so far is still that version. */
  isUnchanged(): boolean
}

/** The folder or prefix that a feed takes its files from. */
export interface FeedSource<File extends ListedFile = ListedFile> {
  /** The same from any working folder. */
  readonly place: string
  /** As messages and rejects name the file. */
  pathOf(name: string): string
  /** In no order, and without hidden or temporary names. It reads no file. */
  list(): Promise<File[]>
  /** Those of the files that nobody is still writing. It may wait a moment to see. */
  settled(files: ReadonlyArray<File>, signal: AbortSignal): Promise<ReadonlyArray<File>>
  /** Nothing, if the file has gone or changed since it was listed. */
  open(file: File): Promise<Content | undefined>
  /** The file to be read later, with nothing held meanwhile. Nothing, if it has gone. */
  inputOf(file: File): Promise<FoundInput | undefined>
  /** How many files are worth opening at once. */
  readonly readsAhead: number
}

/** A file up to this size is read once, into memory. Stored checksums depend on it, so it can't change. */
export const smallBytes = 1024 * 1024

/** What browsers, editors, SFTP clients, Hadoop and Flink call a file or a folder until it is whole. */
export const isTemporary = (name: string): boolean =>
  /\.(te?mp|part|partial|filepart|crdownload|download|uploading|incomplete|in-?progress|swp|_COPYING_)(\/|$)|~$|(^|\/)~\$/i.test(
    name,
  )

/** Of a small file. */
export const heldContent = (
  { name, partition }: Pick<FoundInput, "name" | "partition">,
  bytes: Uint8Array,
): Content => ({
  input: {
    name,
    partition,
    size: bytes.length,
    async *stream() {
      yield bytes
    },
    range: async (start, end) => bytes.subarray(start, end),
  },
  checksum: createHash("sha256").update(bytes).digest("hex").slice(0, 32),
  isUnchanged: () => true,
})
