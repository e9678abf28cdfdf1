import { parquetWriteBuffer } from "hyparquet-writer"

/** A Parquet file of these rows, with the types that their values suggest. */
export const parquetOf = (rows: ReadonlyArray<Record<string, unknown>>): Uint8Array => {
  const columnData = Object.keys(rows[0]!).map((name) => ({ name, data: rows.map((row) => row[name]) }))
  return new Uint8Array(parquetWriteBuffer({ columnData }))
}
