import { createHash } from "node:crypto"
import * as Effect from "effect/Effect"
import { binary, presentColumns, text } from "../encode/fields.ts"
import { copyData, spanOf } from "../file/copy-data.ts"
import { type FrozenFile, rowTexts } from "../file/frozen-file.ts"
import type { Pass } from "../plan/pass.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import { arrayText, identifiers } from "../sql/quote.ts"
import { type RowSource, type SourceRows, selectAs } from "./row-source.ts"

/** Below these, parameters cost less than filling a table. */
const smallPass = { rows: 200, bytes: 64 * 1024 }
const mostRowsAsParameters = 2000
const mostParameters = 32_767

const isSmall = (file: FrozenFile, { rows }: Pass): boolean =>
  rows.length <= smallPass.rows &&
  (spanOf(file, rows) <= smallPass.bytes ||
    rows.reduce((sum, row) => sum + file.starts[row + 1]! - file.starts[row]!, 0) <= smallPass.bytes)

const asParameters = (file: FrozenFile, { rows, layout }: Pass): SourceRows => {
  const columns = presentColumns(layout.forms)
  if (columns.length === 0) return { from: `pg_catalog.generate_series(1, ${rows.length}) AS s` }
  const values = Array.from(rows, (row) => rowTexts(file, row))
  const arrays = columns.map((_, n) => `$${n + 1}::text[]`)
  return {
    from: selectAs(
      columns.map((column, n) => [n, file.fields[column]!.column]),
      `unnest(${arrays.join(", ")}) AS u (${columns.map((_, n) => `c${n}`).join(", ")})`,
    ),
    parameters: columns.map((column) => arrayText(values.map((row) => row[column] ?? null))),
  }
}

/** A parameter for each value, for a server that isn't known to have arrays and doesn't keep the order of rows. */
const asValues = (file: FrozenFile, pass: Pass): SourceRows => {
  const columns = presentColumns(pass.layout.forms)
  const parameters: Array<string | null> = []
  const tuples = Array.from(pass.rows, (row) => {
    const texts = rowTexts(file, row)
    return `(${[row, ...columns.map((column) => `$${parameters.push(texts[column] ?? null)}::text`)].join(", ")})`
  })
  const names = ["n", ...columns.map((_, n) => `c${n}`)]
  const rest = `(VALUES ${tuples.join(", ")}) AS u (${names.join(", ")})${pass.isOrdered ? " ORDER BY n" : ""}`
  const wanted = columns.map((column, n) => [n, file.fields[column]!.column] as const)
  return { from: selectAs(wanted, rest), parameters }
}

/** Sends the bytes that the client holds: straight into the table, through a temporary one, or as parameters. */
export const clientSource = (
  transaction: SqlTransaction,
  file: FrozenFile,
  can: { readonly copy: boolean; readonly makeTemporaryTables: boolean },
): RowSource => ({
  mostRows: can.makeTemporaryTables
    ? Number.POSITIVE_INFINITY
    : Math.min(
        mostRowsAsParameters,
        can.copy ? Number.POSITIVE_INFINITY : Math.floor(mostParameters / file.fields.length),
      ),

  copyInto: (table, { rows, layout: { forms } }) => {
    const names = presentColumns(forms).map((column) => file.fields[column]!.column.name)
    if (!can.copy || names.length === 0 || forms.includes(text)) return undefined
    const sql = `COPY ${table} (${identifiers(names)}) FROM STDIN (FORMAT binary)`
    return transaction.copyIn(sql, copyData(file, rows, forms))
  },

  withRows: Effect.fnUntraced(function* (pass, use) {
    if (!can.copy) return yield* use(asValues(file, pass))
    const { forms } = pass.layout
    const columns = presentColumns(forms).map((index) => [index, file.fields[index]!.column] as const)
    if (!can.makeTemporaryTables || columns.length === 0 || isSmall(file, pass)) {
      return yield* use(asParameters(file, pass))
    }
    const definitions = columns.map(([n, { type }]) => `c${n} ${forms[n] === binary ? type.sql : "text"}`).join(", ")
    // One table serves each pass of this layout, since a dropped one would hold its locks to the transaction's end.
    const table = `pg_temp.pgbarge_rows_${createHash("sha256").update(definitions).digest("hex").slice(0, 16)}`
    // Compressing long text, only to parse it a moment later, took longer than the parsing.
    const uncompressed = columns
      .filter(([n]) => forms[n] === text)
      .map(([n]) => `; ALTER TABLE ${table} ALTER c${n} SET STORAGE EXTERNAL`)
    const create = `CREATE TEMPORARY TABLE IF NOT EXISTS ${table} (${definitions}) ON COMMIT DROP`
    yield* transaction.query(`${create}${uncompressed.join("")}; TRUNCATE ${table}`)
    yield* transaction.copyIn(`COPY ${table} FROM STDIN (FORMAT binary)`, copyData(file, pass.rows, forms))
    return yield* use({ from: selectAs(columns, table) })
  }),

  close: Effect.void,
})
