import { text } from "../encode/fields.ts"
import type { SqlError } from "../errors.ts"
import { deleteByOf, type FrozenFile, namesOf, originOf, positionOf, rowTexts, shapeOf } from "../file/frozen-file.ts"
import type { Reject } from "../rows/reject.ts"
import type { Column } from "../table/columns.ts"
import type { Target } from "../table/target.ts"

// Cardinality, data, constraints, changes by triggers, check options, PL/pgSQL's own errors, and values too large.
const rowClasses = /^(21|22|23|27|44|P0|5400[01]$)/
// An exhausted sequence, and COPY data that was damaged on its way.
const notOfRows = ["2200H", "22P04"]
// The classes in which the server reports faults of its own.
const systemClasses = /^(0[389ABFLPZ]|2[0458BDF]|26|3[489BDF]|4[02]|5[34578]|72|F0|HV|XX)/

export const isRowError = (error: SqlError): boolean => {
  if (error.isRetryable || notOfRows.includes(error.code)) return false
  // Row security shares its code with a missing privilege. A trigger may raise a code of its own invention.
  if (error.code === "42501") return error.routine === "ExecWithCheckOptions"
  return rowClasses.test(error.code) || !systemClasses.test(error.code)
}

/** Some types, such as tsvector, regclass and hstore, refuse bad text with codes that mostly mean a broken statement. */
export const mayBeBadText = (error: SqlError): boolean => /^(42(?!501)|3F|0A|XX000)/.test(error.code)

/** The row, counted from 0, at which a COPY failed. It is only a hint, since the server words it for people. */
export const suspectRow = (error: SqlError): number | undefined => {
  const line = /(?:^|\n)COPY [^\n]*?, \D{1,12}(\d+)[^\n]*$/.exec(error.context ?? "")?.[1]
  return line === undefined ? undefined : Number(line) - 1
}

const overflows = ({ type, modifier }: Column, value: string, code: string): boolean => {
  if (modifier < 0) return false
  if (code === "22001") return /char|bit/.test(type.name) && (!!type.element || [...value].length > modifier - 4)
  return code === "22003" && type.name.endsWith("numeric")
}

/** The column at fault, from the error's fields where it has them, and else where only one value can be to blame. */
const columnAtFault = (file: FrozenFile, row: number, target: Target, error: SqlError): string | undefined => {
  const named = error.column ?? target.table.constraintColumns.get(error.constraint ?? "")
  if (named !== undefined) return named
  const values = rowTexts(file, row)
  const given = target.columns.filter((_, index) => typeof values[index] === "string")
  const textOf = (column: Column): string => values[target.columns.indexOf(column)]!
  const isDataError = !/^(2[^2]|44|P0|42501)/.test(error.code) && !error.context?.includes("PL/")
  const tests: Array<(column: Column) => boolean> = [
    (column) => /^COPY /.test(error.context ?? "") && error.context!.endsWith(` ${column.name}`),
    (column) => column.declaredTypeName === error.dataType,
    (column) => isDataError && overflows(column, textOf(column), error.code),
    (column) => isDataError && /json/i.test(`${error.message} ${error.context}`) && column.type.name.includes("json"),
    (column) => isDataError && column.type.isEnum && error.message.includes(`"${textOf(column)}"`),
  ]
  const asText = isDataError
    ? given.filter((column) => shapeOf(file, row)[target.columns.indexOf(column)] === text)
    : []
  const vectors = isDataError ? given.filter((column) => column.type.name === "vector") : []
  const quoted = asText.filter((column) => error.message.includes(`"${textOf(column)}"`))
  const candidates = [quoted.slice(0, 1), ...tests.map((test) => given.filter(test)), asText, vectors]
  const found = candidates.find((columns) => columns.length > 0)
  return found?.length === 1 ? found[0]!.name : undefined
}

export const rejectOf = (file: FrozenFile, row: number, why: Pick<Reject, "reason" | "code" | "column">): Reject => {
  const values = rowTexts(file, row)
  const by = deleteByOf(file, row)
  return {
    ...originOf(file, positionOf(file, row)),
    ...why,
    row: Object.fromEntries(
      file.fields.flatMap(({ column }, index) => (values[index] === undefined ? [] : [[column.name, values[index]]])),
    ),
    ...(by && { deleteBy: namesOf(file.fields, by) }),
  }
}

export const toReject = (file: FrozenFile, row: number, target: Target, error: SqlError, column?: string): Reject => {
  const blamed = column ?? columnAtFault(file, row, target, error)
  // For these the detail only repeats the row.
  const detail = error.detail && !["23502", "23514", "44000"].includes(error.code) ? ` (${error.detail})` : ""
  const why = { reason: `${error.message}${detail}`, code: error.code }
  return rejectOf(file, row, blamed === undefined ? why : { ...why, column: blamed })
}
