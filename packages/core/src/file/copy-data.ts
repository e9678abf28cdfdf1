import { ByteWriter } from "../encode/byte-writer.ts"
import { absent, presentColumns, type Shape, text } from "../encode/fields.ts"
import { type FrozenFile, fieldText } from "./frozen-file.ts"

/** The signature, no flags, and no extension. */
export const copyHeader: Buffer = Buffer.from("PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0", "latin1")
export const copyTrailer: Buffer = Buffer.from([0xff, 0xff])

const sliceSize = 1024 * 1024
const gatherSize = 256 * 1024

/** A layout that can hold rows of all these shapes: every column that any has, as text if any has it as text. */
export const unionOf = (shapes: Iterable<Shape>, columns: number): Shape => {
  const layout = new Uint8Array(columns)
  for (const shape of shapes) {
    for (let column = 0; column < columns; column++) layout[column] = Math.max(layout[column]!, shape[column]!)
  }
  return layout
}

/** Whether ascending `rows` have no gap. */
export const isContiguous = (rows: Uint32Array): boolean => rows.at(-1)! - rows[0]! === rows.length - 1

/** No less than the size of ascending `rows`. */
export const spanOf = ({ starts }: FrozenFile, rows: Uint32Array): number =>
  rows.length === 0 ? 0 : starts[rows.at(-1)! + 1]! - starts[rows[0]!]!

const appendReshaped = (out: ByteWriter, file: FrozenFile, row: number, layout: Shape, width: number): void => {
  const shape = file.shapes[file.shapeOfRow[row]!]!
  let at = file.starts[row]! + 2
  out.reserve(0)
  out.view.setInt16(out.length, width)
  out.length += 2
  // Fields that stay as they are get copied together, from `kept` on.
  let kept = at
  for (let column = 0; column < layout.length; column++) {
    const form = shape[column]!
    const size = form === absent ? -4 : Math.max(file.view.getInt32(at), 0)
    if (form !== layout[column]) {
      out.append(file.bytes, kept, at)
      const value = form !== absent && layout[column] === text ? fieldText(file, at, column, form) : null
      if (value !== null) file.fields[column]!.text.write(out, value)
      else if (layout[column] !== absent) out.int32(-1)
      kept = at + 4 + size
    }
    at += 4 + size
  }
  out.append(file.bytes, kept, at)
}

/** Those rows as binary COPY data in `layout`, with NULL where a row lacks a column, and none that it leaves out. */
export function* copyData(file: FrozenFile, rows: Uint32Array, layout: Shape): Generator<Uint8Array> {
  const { bytes, starts, shapes, shapeOfRow } = file
  const fitting = new Map<number, boolean>()
  let [lastShape, lastFits] = [-1, false]
  const fits = (row: number): boolean => {
    if (shapeOfRow[row] !== lastShape) {
      lastShape = shapeOfRow[row]!
      lastFits = fitting.get(lastShape) ?? Buffer.compare(shapes[lastShape]!, layout) === 0
      fitting.set(lastShape, lastFits)
    }
    return lastFits
  }
  const width = presentColumns(layout).length
  const fresh = (size: number): ByteWriter =>
    new ByteWriter(Buffer.allocUnsafe(size + 2048 + layout.length * 32), layout.length)
  // Rows that are sent as they lie need no more than that.
  let out = fresh(0)
  out.append(copyHeader, 0, copyHeader.length)
  for (let index = 0; index < rows.length; ) {
    const first = rows[index++]!
    if (fits(first)) {
      let end = first + 1
      for (; rows[index] === end && starts[end]! - starts[first]! < sliceSize && fits(end); index++) end++
      if (starts[end]! - starts[first]! < gatherSize / 4) out.append(bytes, starts[first]!, starts[end]!)
      else {
        if (out.length > 0) {
          yield out.bytes.subarray(0, out.length)
          out = new ByteWriter(out.bytes.subarray(out.length), layout.length)
        }
        yield bytes.subarray(starts[first], starts[end])
      }
    } else appendReshaped(out, file, first, layout, width)
    if (out.length >= gatherSize) {
      yield out.bytes.subarray(0, out.length)
      out = fresh(gatherSize)
    }
  }
  out.append(copyTrailer, 0, copyTrailer.length)
  yield out.bytes.subarray(0, out.length)
}
