import { type Syntax, scan, textAt } from "./scan.ts"

export interface SampleRecord {
  /** Empty where a quote is broken. */
  readonly cells: ReadonlyArray<string | null>
  readonly line: number
  /** Where the next record starts, in bytes and in lines. */
  readonly end: number
  readonly nextLine: number
}

export const isBlank = (cell: string | null | undefined): boolean => cell == null || cell.trim() === ""
export const hasContent = (record: SampleRecord): boolean => record.cells.length === 0 || !record.cells.every(isBlank)
const filled = (record: SampleRecord): string[] => record.cells.filter((cell): cell is string => !isBlank(cell))
const isNumber = (cell: string): boolean => /^\s*-?\d[\d.,]*\s*$/.test(cell)

export const parseSample = (sample: Buffer, syntax: Omit<Syntax, "width">, isWhole: boolean): SampleRecord[] => {
  const records: SampleRecord[] = []
  let width = 64
  for (let at = 0, line = 1; at < sample.length; ) {
    const block = scan(sample.subarray(at), { ...syntax, width }, line, isWhole)
    if (block.count === 0) break
    const widest = Math.max(...block.fieldCounts.subarray(0, block.count))
    if (widest > width) {
      width = widest
      continue
    }
    for (let index = 0; index < block.count; index++) {
      const isFinal = index + 1 === block.count
      const length = Math.max(0, block.fieldCounts[index]!)
      records.push({
        cells: Array.from({ length }, (_, field) => textAt(block, index * width + field)),
        line: block.lines[index]!,
        end: at + (isFinal ? block.bytes.length : block.bounds[index * 2 + 2]!),
        nextLine: isFinal ? block.nextLine : block.lines[index + 1]!,
      })
    }
    at += block.bytes.length
    line = block.nextLine
  }
  return records
}

/** The commonest number of fields; of equals, the largest. */
const usualWidth = (records: ReadonlyArray<SampleRecord>): number => {
  const tally = new Map<number, number>()
  for (const { cells } of records) tally.set(cells.length, (tally.get(cells.length) ?? 0) + 1)
  return [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0
}

const known = (record: SampleRecord, isColumn: (name: string) => boolean): number =>
  filled(record).filter(isColumn).length

/** Which of the records is the header: the one that names the most columns, else the first that is no title. */
export const findHeader = (records: ReadonlyArray<SampleRecord>, isColumn: (name: string) => boolean): number => {
  const scores = records.map((record) => known(record, isColumn))
  const best = scores.indexOf(Math.max(...scores))
  const namesMost = best >= 0 && scores[best]! * 2 > filled(records[best]!).length
  const width = usualWidth(records)
  const isTitle = (record: SampleRecord): boolean => {
    const reach = record.cells.findLastIndex((cell) => !isBlank(cell)) + 1
    return record.cells.length < width || reach * 2 <= width
  }
  if (namesMost && (best === 0 || scores[best]! > 1 || records.slice(0, best).every(isTitle))) return best
  const first = records.findIndex((record) => !isTitle(record))
  if (first <= 0) return 0
  // What stands below a title must look like a header, or it is a row under a header that is too short.
  const { cells } = records[first]!
  const names = filled(records[first]!)
  const isSureTitle = width > 2 && records.slice(0, first).every((record) => filled(record).length === 1)
  const hasNames = isSureTitle ? !names.every(isNumber) : !names.some(isNumber)
  const isFull = records[0]!.cells.length >= cells.length - 1 && isBlank(cells.at(-1)) && !isSureTitle
  // One word over rows that are all alike is the header of one column, whose values hold the delimiter.
  const hasDigit = (record: SampleRecord): boolean => record.cells.some((cell) => /\d/.test(cell ?? ""))
  const standsOut = !hasDigit(records[first]!) && records.slice(first + 1).some(hasDigit)
  const isLoneName =
    records[first]!.line === 2 && /^\S+$/.test(records[0]!.cells[0] ?? "") && records[0]!.cells.length === 1
  if (isLoneName && !standsOut) return 0
  return hasNames && !isFull && (first + 1 < records.length || isSureTitle) ? first : 0
}

/** How well a delimiter explains the sample, as figures to compare in order. */
export const fitness = (records: ReadonlyArray<SampleRecord>, isColumn: (name: string) => boolean): number[] => {
  const [header, ...rows] = records
  if (header === undefined || header.cells.length === 0) return [-1]
  const width = header.cells.length
  const even = rows.filter(
    ({ cells }) => cells.length === width || (cells.length === width + 1 && isBlank(cells[width])),
  )
  const isEven = even.length * 2 >= rows.length
  return [known(header, isColumn), width > 1 ? (isEven ? 2 : 1) : 0, -header.line, width > 1 ? even.length : 0, width]
}
