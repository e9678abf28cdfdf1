import { FormatError } from "../format-error.ts"
import type { Pass } from "../input/pass.ts"
import { filled, isBlank, isNameWord, kindOf, type Line, likeness, roleOf } from "./likeness.ts"

type IsColumn = (name: string) => boolean

const isNumber = (cell: string): boolean => /^\s*-?\d[\d.,]*\s*$/.test(cell)

/** The commonest number of fields; of equals, the largest. */
export const usualWidth = (records: ReadonlyArray<Line>): number => {
  const tally = new Map<number, number>()
  for (const { cells } of records) tally.set(cells.length, (tally.get(cells.length) ?? 0) + 1)
  return [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0
}

const known = (record: Line, isColumn: IsColumn): number => filled(record).filter(isColumn).length

/** Whether most of the line's cells are the names of columns. */
export const namesColumns = (record: Line, isColumn: IsColumn): boolean =>
  known(record, isColumn) * 2 > filled(record).length

/** The likeliest header: the record that names the most columns, else the first that is no title. */
export const findHeader = (records: ReadonlyArray<Line>, isColumn: IsColumn): number => {
  const scores = records.map((record) => known(record, isColumn))
  const best = scores.indexOf(Math.max(...scores))
  const namesMost = best >= 0 && namesColumns(records[best]!, isColumn)
  const width = usualWidth(records)
  const isTitle = (record: Line): boolean => {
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
  const hasDigit = (record: Line): boolean => record.cells.some((cell) => /\d/.test(cell ?? ""))
  const standsOut = !hasDigit(records[first]!) && records.slice(first + 1).some(hasDigit)
  const isLoneName =
    records[first]!.line === 2 && /^\S+$/.test(records[0]!.cells[0] ?? "") && records[0]!.cells.length === 1
  if (isLoneName && !standsOut) return 0
  return hasNames && !isFull && (first + 1 < records.length || isSureTitle) ? first : 0
}

/** Whether a line above the header might be one of the table's rows, and no title. */
const couldBeRow = (above: Line, header: Line, rows: ReadonlyArray<Line>, isSetApart: boolean): boolean => {
  const { alike, unlike } = likeness(above, rows)
  const values = filled(above).length
  const isProse = (line: Line): boolean => line.cells.slice(1).some((cell) => /^ \S/.test(cell ?? ""))
  if (values === 0 || unlike > alike || (isProse(above) && !rows.some(isProse))) return false
  if (values > 1 && !isSetApart) return true
  if (![header, ...rows].some(({ cells }) => cells.length === above.cells.length)) return false
  const isAsFull = values * 2 > header.cells.length || rows.some((row) => filled(row).length <= values)
  return isAsFull && (values > 1 || alike > 0)
}

/** A second line of names near the top, such as one of units, or the true header under a title as wide as itself. */
const laterHeader = (header: Line, rows: ReadonlyArray<Line>): Line | undefined =>
  rows.slice(0, 10).find((row, at) => {
    const hasGap = row.line > (rows[at - 1] ?? header).line + 1
    const cells = filled(row)
    if ((at > 0 && !hasGap) || row.cells.length < 2 || cells.some((cell) => kindOf(cell) !== "text")) return false
    const { alike, unlike } = likeness(row, rows.slice(at + 1))
    if (alike > 0 || unlike === 0) return false
    if (at === 0 && unlike === cells.length) return true
    return cells.length > 1 && (unlike > 1 || hasGap || cells.every(isNameWord))
  })

/**
 * The index of the header among a file's first lines that aren't blank. Throws unless the rest bear that out.
 * Without `strict`, a first line of which nothing can be said is the header. With it, one that is only likely is noted.
 */
export const locateHeader = (pass: Pass, lines: ReadonlyArray<Line>, isColumn: IsColumn, strict = false): number => {
  const { name } = pass.input
  const index = findHeader(lines, isColumn)
  const header = lines[index]
  if (header === undefined) return 0
  const [above, rows] = [lines.slice(0, index), lines.slice(index + 1)]
  const isNamed = namesColumns(header, isColumn)
  const role = isNamed ? "header" : roleOf(header, rows)
  const stop = (what: string): FormatError => new FormatError("Ambiguous", `${name} ${what}.`)
  const noHeader = "name its fields with --fields a,b,c, or give --header-line 0"
  if (index > 0) {
    const hasGap = header.line > above.at(-1)!.line + 1
    const isTitled = hasGap || (header.cells.length > 2 && above.every((line) => filled(line).length <= 1))
    const isProven = role === "header" || (isTitled && role !== "row")
    if (!isProven || above.some((line) => couldBeRow(line, header, rows, isNamed || hasGap))) {
      const [first, later] = [above[0]!.line, header.line]
      throw stop(
        `has lines above line ${later} that may be a title or may be data. Give --header-line ${later} to skip them, or --header-line ${first} if line ${first} is the header. If there is no header, ${noHeader}`,
      )
    }
  }
  const remedy = `If it is the header, give --header-line ${header.line}. If there is none, ${noHeader}`
  if (role === "row") throw stop(`seems to have no header: line ${header.line} is like the rows below it. ${remedy}`)
  if (role === "open" && strict && known(header, isColumn) === 0) {
    throw stop(`may have no header: nothing tells line ${header.line} from the rows below it. ${remedy}`)
  }
  const rival = isNamed ? undefined : laterHeader(header, rows)
  if (rival) {
    const flags = `Give --header-line ${rival.line} to skip the lines above it, with --fields a,b,c if it lacks the names, or --header-line ${header.line} if it is a row`
    throw stop(`line ${rival.line} looks like a header, and so does line ${header.line}. ${flags}`)
  }
  if (role === "likely" && strict && known(header, isColumn) === 0) {
    pass.note(`line ${header.line} taken for the header by its wording (--header-line 0 if it is a row)`)
  }
  return index
}

/** What to tell the user of the lines above a header that stands on `line`. */
export const skippedNote = (line: number): string => `${line - 1} line${line === 2 ? "" : "s"} above the header skipped`

/** How well a delimiter explains the sample, as figures to compare in order. */
export const fitness = (records: ReadonlyArray<Line>, isColumn: IsColumn): number[] => {
  const [header, ...rows] = records
  if (header === undefined || header.cells.length === 0) return [-1]
  const width = header.cells.length
  const even = rows.filter(
    ({ cells }) => cells.length === width || (cells.length === width + 1 && isBlank(cells[width])),
  )
  const isEven = even.length * 2 >= rows.length
  return [known(header, isColumn), width > 1 ? (isEven ? 2 : 1) : 0, -header.line, width > 1 ? even.length : 0, width]
}
