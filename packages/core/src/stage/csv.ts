import { type FrozenFile, rowTexts } from "../file/frozen-file.ts"

const chunkSize = 256 * 1024

export function* csvData(file: FrozenFile, columns: ReadonlyArray<number>): Generator<Uint8Array> {
  let chunk = ""
  for (let row = 0; row < file.count; row++) {
    const values = rowTexts(file, row)
    for (const column of columns) {
      const value = values[column]
      chunk += value === null || value === undefined ? "," : `"${value.replaceAll('"', '""')}",`
    }
    // The number comes last so that a row that was cut short can't pass for a whole one.
    chunk += `"${row + 1}"\n`
    if (chunk.length >= chunkSize || row === file.count - 1) {
      yield Buffer.from(chunk)
      chunk = ""
    }
  }
}

const quote = 0x22

/** Reads what `csvData` wrote, and nothing looser. */
export function* readCsvData(bytes: Buffer, width: number): Generator<Array<string | null>> {
  for (let at = 0; at < bytes.length; ) {
    const values: Array<string | null> = []
    for (; values.length <= width; at++) {
      if (bytes[at] !== quote) {
        values.push(null)
        continue
      }
      let end = bytes.indexOf(quote, at + 1)
      while (bytes[end + 1] === quote) end = bytes.indexOf(quote, end + 2)
      values.push(bytes.toString("utf8", at + 1, end).replaceAll('""', '"'))
      at = end + 1
    }
    yield values.slice(0, width)
  }
}
