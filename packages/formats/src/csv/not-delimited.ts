import { FormatError, shown } from "../format-error.ts"
import { kindOf } from "./likeness.ts"

const oneColumn = "If it is one column, give --delimiter ','."

/** A rule under the header, as psql, mysql and Markdown draw it. */
export const refuseDrawnTable = (name: string, lines: ReadonlyArray<string>): void => {
  if (
    !lines.slice(0, 3).some((line) => /^[-=+|:\s─┼┬┌┐├┤]+$/.test(line) && /[-─=]{2}:? ?[+|┼┬ ] ?:?[-─=]{2}/.test(line))
  )
    return
  const remedy = "Export the data as CSV, as psql does with --csv"
  throw new FormatError("Unreadable", `${name} is a table drawn for reading, with a rule under its header. ${remedy}.`)
}

/** Whether spaces run down through every line, with text on both sides and padding somewhere. */
const isAligned = (lines: ReadonlyArray<string>): boolean => {
  const rows = lines.map((line) => [...line.slice(0, 2000)])
  const isPadded = lines.filter((line) => /^ +\S| {2}\S/.test(line)).length * 2 >= lines.length
  const divides = (at: number): boolean =>
    rows.every((row) => (row[at] ?? " ") === " ") &&
    rows.filter((row) => /\S/.test(row.slice(0, at).join("")) && /\S/.test(row.slice(at).join(""))).length * 2 >
      rows.length
  // Columns that touch leave no gap, but pad every line to one length.
  const isBlock =
    rows.length > 2 && lines.every((line, at) => rows[at]!.length === rows[0]!.length && /\S {2,}\S/.test(line))
  return isBlock || (isPadded && [...rows[0]!.keys()].some(divides))
}

/** For lines in which no usual delimiter was found: refuses those that hold several fields all the same. */
export const refuseUndelimited = (name: string, lines: ReadonlyArray<string>): void => {
  if (lines.length < 2) return
  if (isAligned(lines) || (lines.length > 3 && isAligned(lines.slice(1)))) {
    const remedy = `Export it as CSV, or cut it into fields first. ${oneColumn}`
    throw new FormatError("Unreadable", `${name} looks like fixed-width text, which pgbarge doesn't read. ${remedy}`)
  }
  for (const delimiter of "\x01\x1f~^:# ") {
    const [header, ...rows] = lines.map((line) => line.split(delimiter)) as [string[], ...string[][]]
    if (header.length < 2 || rows.some(({ length }) => length !== header.length)) continue
    if (lines.some((line) => kindOf(line) !== "text")) continue
    // Names have spaces too, so a space must also set off a column of numbers or the like.
    if (delimiter === " " && !header.some((_, at) => rows.every((row) => kindOf(row[at]) !== "text"))) continue
    const typed = delimiter < " " ? `$'\\x${delimiter.charCodeAt(0).toString(16).padStart(2, "0")}'` : `'${delimiter}'`
    const message = `${name} seems to be separated by ${shown(delimiter)}. If so, give --delimiter ${typed}. ${oneColumn}`
    throw new FormatError("Ambiguous", message)
  }
}
