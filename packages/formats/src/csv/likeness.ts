// Whether a line is like the rows below it, which is all the proof there is of a header or a title.

export interface Line {
  /** Empty where a quote is broken. */
  readonly cells: ReadonlyArray<string | null>
  readonly line: number
}

export const isBlank = (cell: string | null | undefined): boolean => cell == null || cell.trim() === ""
export const filled = ({ cells }: Line): string[] => cells.filter((cell): cell is string => !isBlank(cell))

/** Kinds of value that are no names. The first that fits counts. */
const kinds = Object.entries({
  date: /^(\d{1,4}([-/.])\d\d?\2\d{1,4}|\d\d?[ -][a-z]{3,9}[ -]\d{2,4}|[a-z]{3,9}\.? \d\d?, \d{4})([ T,].*)?$/i,
  time: /^\d\d?:\d\d(:[\d.]+)?( ?[ap]m)?$/i,
  number: /^[-+−(]?\p{Sc}? ?[-+]?[.,]?\d[\d.,'’\s]*([eE][-+]?\d+)? ?[%\p{Sc}]?[-)]?$/u,
  boolean: /^(true|false)$/i,
  id: /^[\da-f]{8}-?([\da-f]{4}-?){3}[\da-f]{12,}$/i,
  address: /^([^\s@]+@[^\s@]+\.\w+|[a-z]+:\/\/\S+)$/i,
  json: /^(\{.*\}|\[\s*([-\d"{[].*)?\])$/s,
})

/** "text" for any other value, and undefined for none. */
export const kindOf = (cell: string | null | undefined): string | undefined => {
  const text = cell?.trim() ?? ""
  if (/^(|n\/?a|nan|null|none|\\N|-+|\?)$/i.test(text)) return undefined
  return text.length > 1000 ? "text" : (kinds.find(([, pattern]) => pattern.test(text))?.[0] ?? "text")
}

export const isTotal = (cell: string | null | undefined): boolean =>
  /^\s*((grand |sub-? ?)?total(s|e|es)?|sum|summe|gesamt(summe)?)\s*:?\s*$/i.test(cell ?? "")

/** Whether the first field holds numbers or dates, so that "Total" there is no value. */
export const startsTyped = (rows: ReadonlyArray<Line>): boolean => {
  const kinds = rows.flatMap(({ cells }) => (isTotal(cells[0]) ? [] : (kindOf(cells[0]) ?? [])))
  return kinds.length > 0 && kinds.every((kind) => kind === "number" || kind === "date")
}

/** Each follows "the row". */
export const labelFaults = {
  header: "repeats the header. Remove it, or give --exact if it is data",
  total: "looks like a line of totals. Remove it, or give --exact if it is data",
}

const valuesAt = (rows: ReadonlyArray<Line>, field: number): string[] =>
  rows.flatMap(({ cells }) => (kindOf(cells[field]) === undefined ? [] : [cells[field]!.trim()]))

const isYear = (text: string): boolean => /^(19|20)\d\d$/.test(text)

/** Three or more years in even steps, such as head the columns of a yearbook. */
const isRunOfYears = (line: Line): boolean => {
  const years = filled(line).filter(isYear).map(Number)
  const step = years[1]! - years[0]!
  return years.length > 2 && step !== 0 && years.every((year, at) => year === years[0]! + step * at)
}

/** In how many fields the line has a value such as the rows have, and in how many one of another kind. */
export const likeness = (line: Line, rows: ReadonlyArray<Line>): { alike: number; unlike: number } => {
  // Files that were joined repeat their header.
  const others = rows.filter(({ cells }) => cells.length < 2 || cells.some((cell, at) => cell !== line.cells[at]))
  let [alike, unlike] = [0, 0]
  for (const [field, cell] of line.cells.entries()) {
    const kind = kindOf(cell)
    if (kind === undefined) continue
    const text = cell!.trim()
    const values = valuesAt(others, field)
    const theirs = values.map(kindOf)
    // A year is as likely to head a column of figures as to be one of them.
    if (isYear(text) && !values.some(isYear)) continue
    if (kind === "text" ? values.includes(text) : theirs.includes(kind)) alike++
    else if (theirs.filter((other) => other !== "text").length * 2 > theirs.length) unlike++
  }
  return { alike, unlike }
}

const nameWords = new Set(
  `id key code name names title label type kind category group class tag tags status state value values text note notes
  comment comments description message body content subject summary question answer word term first last firstname
  lastname surname username user author owner customer client company organization department team role email mail phone
  address street city town country region county province zip postcode location place language gender sex product item
  sku brand model color colour size unit currency price amount total count number quantity date time year month day
  url link path file source target from to parent child field column data doc slug version level reason result
  vorname nachname ort stadt land nom prénom ville pays nombre apellido ciudad país nome cognome città cidade naam
  foo bar baz col var`.split(/\s+/),
)

export const isNameWord = (cell: string): boolean =>
  cell
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .split(/\P{L}+/u)
    .some((word) => nameWords.has(word))

/** How a value uses capitals, digits and underscores: "Ada Lee" is like "Bo", and unlike "AB-12" or "first_name". */
const styleOf = (text: string): string =>
  `${/\d/.test(text)} ${/^\p{Lu}/u.test(text)} ${/\p{Ll}/u.test(text)} ${text.includes("_")}`

/** Whether a cell is written as names are, or unlike all the values below it. */
const standsApart = (cell: string, values: ReadonlyArray<string>): boolean => {
  if (values.includes(cell)) return false
  const isMostly = (test: (value: string) => boolean): boolean => values.filter(test).length * 2 > values.length
  if (isNameWord(cell) && !isMostly(isNameWord)) return true
  if (/^\p{L}\d?$/u.test(cell) && !isMostly((value) => value.length <= 2)) return true
  const styles = new Set(values.map(styleOf))
  if (styles.size === 1 && !styles.has(styleOf(cell))) return true
  // A column of a few recurring values, or of codes of one length, and the cell is none of them.
  const isCode = values.every(({ length }) => length === values[0]!.length && length !== cell.length)
  return values.length >= 8 && (isCode || new Set(values).size * 4 <= values.length)
}

const shapeOf = (text: string): string => `${styleOf(text)} ${text.split(/\s+/).length}`

/** Roughly the chance that one more value of the column would look as new as this cell does. */
const chanceOf = (cell: string, values: ReadonlyArray<string>): number => {
  const shapes = new Set(values.map(shapeOf))
  const isExtreme =
    values.every(({ length }) => length > cell.length) || values.every(({ length }) => length < cell.length)
  const ways = Math.min(shapes.has(shapeOf(cell)) ? Infinity : shapes.size, isExtreme ? 2 : Infinity)
  return Math.min(1, ways / (values.length + 1))
}

/** Whether cells that could be names would together make an odd row, though none does alone. */
const isOddRow = (line: Line, rows: ReadonlyArray<Line>): boolean => {
  const cells = line.cells.map((cell) => cell?.trim() ?? "")
  if (new Set(cells).size < cells.length || cells.some((cell) => cell.length > 63)) return false
  const isIdentifiers = (each: Line): boolean => filled(each).every((cell) => /^[\p{Ll}_][\p{Ll}\d_]*$/u.test(cell))
  if (isIdentifiers(line) && !rows.some(isIdentifiers)) return true
  return (
    cells.reduce((chance, cell, field) => (cell ? chance * chanceOf(cell, valuesAt(rows, field)) : chance), 1) <= 0.1
  )
}

/** Whether a line numbers the columns from 0, as pandas does where they have no names, over rows of fractions. */
const isNumbering = ({ cells }: Line, rows: ReadonlyArray<Line>): boolean =>
  cells.length > 2 &&
  cells.every((cell, field) => cell === String(field)) &&
  rows.length > 0 &&
  rows.every((row) => filled(row).every((cell) => /\d\.\d/.test(cell)))

/** What a line is, going by the rows below it. "likely" is a header that only its wording tells from them. */
export const roleOf = (line: Line, rows: ReadonlyArray<Line>): "header" | "likely" | "open" | "row" => {
  const { alike, unlike } = likeness(line, rows)
  const cells = filled(line)
  const isValue = (cell: string): boolean => kindOf(cell) !== "text" && kindOf(cell) !== undefined && !isYear(cell)
  if (unlike > alike || (unlike > 0 && unlike === alike && cells.some(isNameWord))) return "header"
  if ((isRunOfYears(line) && !rows.some(isRunOfYears) && !cells.some(isValue)) || isNumbering(line, rows))
    return "likely"
  if (alike > 0) {
    // "name,type" over a row whose type is "type" is still a header.
    return !cells.some(isValue) && cells.every(isNameWord) ? "likely" : "row"
  }
  if (rows.length === 0) return cells.some(isValue) ? "row" : "likely"
  const apart = line.cells.some((cell, field) => !isBlank(cell) && standsApart(cell!.trim(), valuesAt(rows, field)))
  return apart || isOddRow(line, rows) || cells.every((cell) => /^[a-z]$/.test(cell)) ? "likely" : "open"
}
