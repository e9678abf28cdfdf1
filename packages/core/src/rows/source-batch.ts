/** A record that a reader couldn't turn into a row. The loader rejects it, and counts it against the budget. */
export interface Unreadable {
  readonly reason: string
  readonly column?: string
  /** The record's text. */
  readonly raw: string
  /** What could be read of it all the same, by property, in PostgreSQL's text form. A replace keeps that key's old row. */
  readonly readable?: Readonly<Record<string, string | null>>
  /** The rest of its values, as written, if they would be refused in any file. The reject then holds values, not `raw`. */
  readonly refused?: Readonly<Record<string, string | null>> | undefined
}

interface Records {
  /** The file's name, for rejects. */
  readonly source: string
  /** The line on which each record starts. Its length is the number of records, unreadable ones included. */
  readonly lines: ArrayLike<number>
  /** By index in the batch. Such a record keeps its place in `rows` or `spans`, where it is ignored. */
  readonly unreadable?: ReadonlyMap<number, Unreadable>
  /** Properties that every record has, in PostgreSQL's text form. A record's own field of the same name comes first. */
  readonly constants?: Readonly<Record<string, string | null>>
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
export type FieldBatch = TextBatch | ColumnBatch

export const missingSpan = -2

/** Consecutive records of a file. The loader has no use for a batch's memory once `insertBatch` has resolved. */
export type SourceBatch = ObjectBatch | TextBatch

/** How a `Vector` holds its values as bytes. Numbers are little-endian, and times count from 1970. */
export type StoredType =
  /** PostgreSQL's text form, as valid UTF-8. */
  | { readonly name: "text" }
  /** A boolean is one byte, and a date is an int32 of days. */
  | { readonly name: "bytes" | "boolean" | "int32" | "int64" | "float32" | "float64" | "date" }
  /** An int32 or int64 that counts units of 10 to the power of minus `scale`: of one, or of a second. */
  | { readonly name: "decimal" | "timestamp" | "timestamptz"; readonly scale: number }

/** One field of each record of a batch. */
export interface Vector {
  /** The value as a row's object would hold it. */
  value(record: number): unknown
  /** The same values as bytes, which the loader copies where they suit the column. */
  readonly stored?:
    | {
        readonly type: StoredType
        readonly bytes: Uint8Array
        /** A start and an end in `bytes` for each record. A start of -1 is NULL. */
        readonly spans: Int32Array
      }
    | undefined
}

/** Records as typed columns, which the loader encodes without making an object of each. */
export interface ColumnBatch extends Records {
  readonly kind: "columns"
  /** The property that each vector stands for. */
  readonly fields: ReadonlyArray<string>
  readonly vectors: ReadonlyArray<Vector>
}

/** What `insertBatch` takes. */
export type AnyBatch = SourceBatch | ColumnBatch
