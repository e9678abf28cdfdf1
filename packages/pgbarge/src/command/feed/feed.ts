import type { Session } from "../session.ts"
import type { LoadFlags } from "../usage/flags.ts"
import type { Lease } from "./lease.ts"
import type { FedFile, FeedRecords } from "./records.ts"
import type { FeedSource, ListedFile } from "./source.ts"

/** What the parts of a feed's run share. */
export interface Feed {
  readonly session: Session
  readonly flags: LoadFlags
  readonly signal: AbortSignal
  readonly source: FeedSource
  readonly records: FeedRecords
  /** A dry run has none, and writes nothing. */
  readonly lease: Lease | undefined
}

/** A file that has rows still to load. */
export interface NewFile {
  readonly listed: ListedFile
  /** What has committed of it. */
  readonly begun?: FedFile | undefined
  /** Its content, or the way it is cut into rows, is no longer what that was read from. */
  readonly isMended?: boolean
}

/** A fault that lies in one file. Those before it are loaded all the same. */
export class BadFile extends Error {
  readonly file: string
  /** How many of its rows have committed. */
  committed = 0

  constructor(file: string, cause: Error) {
    super(cause.message, { cause })
    this.file = file
  }
}
