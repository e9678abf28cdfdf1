/** A record that a reader couldn't turn into a row. The loader rejects it, and counts it against the budget. */
export interface Unreadable {
  readonly reason: string
  readonly column?: string
  /** The record's text. */
  readonly raw: string
  /** What could be read of it all the same, by property, in PostgreSQL's text form. A replace keeps that key's old row. */
  readonly readable?: Readonly<Record<string, string | null>>
}

interface Records {
  /** The file's name, for rejects. */
  readonly source: string
  /** The line on which each record starts. Its length is the number of records, unreadable ones included. */
  readonly lines: ArrayLike<number>
  /** By index in the batch. Such a record keeps its place in `rows` or `spans`, where it is ignored. */
  readonly unreadable?: ReadonlyMap<number, Unreadable>
}

export interface ObjectBatch extends Records {
  readonly kind: "objects"
  readonly rows: ReadonlyArray<unknown>
}

/** Records as slices of bytes, which the loader encodes without making a string or an object of them. */
export interface TextBatch extends Records {
  readonly kind: "text"
  /** The property that each field of a record stands for. */
  readonly fields: ReadonlyArray<string>
  /** Values in PostgreSQL's text form, as valid UTF-8, with no quoting or escapes. */
  readonly bytes: Uint8Array
  /** A start and an end in `bytes` for each field of each record. A start of -1 is NULL, and -2 a missing key. */
  readonly spans: Int32Array
}

/** A batch whose records all have the same `fields`. */
export type FieldBatch = TextBatch

export const missingSpan = -2

/** Consecutive records of a file. The loader has no use for a batch's memory once `insertBatch` has resolved. */
export type SourceBatch = ObjectBatch | TextBatch
