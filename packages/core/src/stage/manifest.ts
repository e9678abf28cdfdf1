import { createHash } from "node:crypto"
import * as Effect from "effect/Effect"
import type { Provenance } from "../file/frozen-file.ts"

/**
 * `pgcopy`: binary COPY data. `csv`: every value quoted, NULL as nothing, and last the row's number from 1.
 * In both, each row has every one of the manifest's columns, with NULL for those that it lacked.
 */
export type Encoding = "pgcopy" | "csv"

/** Stored as JSON in the file's ledger row. It is part of the stored format: change it only with the format version. */
export interface Manifest extends Provenance {
  readonly encoding: Encoding
  /** As `checksumOf` gives it. */
  readonly sha256: string
  /** `codec` is null for a column that is held as text. */
  readonly columns: ReadonlyArray<{ readonly name: string; readonly codec: string | null }>
  /** Which of the columns a row had: a "1" or a "0" for each. */
  readonly keySets: ReadonlyArray<string>
  /** Pairs: an index in `keySets`, and how many consecutive rows had that set. */
  readonly keySetRuns: ReadonlyArray<number>
  /** By key set: for deletes, the columns by which they find their rows. Absent where the file has none. */
  readonly deleteBy?: ReadonlyArray<ReadonlyArray<string> | null> | undefined
}

export interface StagedObject {
  readonly key: string
  readonly manifest: Manifest
}

const sliceBytes = 1024 * 1024

/** Web Crypto would copy the bytes first, which on a host with a large heap sets off a full collection every few files. */
const sha256 = Effect.fnUntraced(function* (bytes: Uint8Array): Effect.fn.Return<string> {
  const hash = createHash("sha256")
  for (let start = 0; start < bytes.length; start += sliceBytes) {
    hash.update(bytes.subarray(start, start + sliceBytes))
    yield* Effect.yieldNow
  }
  return hash.digest("hex")
})

/** Release 1 would import a delete as an upsert. The prefix makes it take such a file for damaged, and leave it. */
export const checksumOf = (bytes: Uint8Array, { deleteBy }: Pick<Manifest, "deleteBy">): Effect.Effect<string> =>
  Effect.map(sha256(bytes), (sum) => (deleteBy ? `deletes:${sum}` : sum))
