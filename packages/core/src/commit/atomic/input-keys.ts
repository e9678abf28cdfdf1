import * as Effect from "effect/Effect"
import { absent, binary, presentColumns } from "../../encode/fields.ts"
import type { SqlError } from "../../errors.ts"
import { copyData } from "../../file/copy-data.ts"
import type { FrozenFile } from "../../file/frozen-file.ts"
import { allRows, fieldAt, fieldText, namesOf, shapeOf } from "../../file/frozen-file.ts"
import { isRowError, mayBeBadText } from "../../import/row-errors.ts"
import type { SqlTransaction } from "../../ports/sql-driver.ts"
import { arrayText, identifier, identifiers } from "../../sql/quote.ts"
import type { Target } from "../../table/target.ts"
import { constantDefault } from "../../write/stored-rows.ts"
import { inSavepoint } from "../savepoints.ts"
import type { Publishing } from "./publication.ts"

export const inputKeys = "pg_temp.pgbarge_keys"

type Texts = ReadonlyArray<string | null>

/** Inserts what it can of `items`. A key that the table's types refuse is no row's, and its row will be rejected. */
const insertGood = <Items extends { readonly length: number; slice(start: number, end?: number): Items }>(
  transaction: SqlTransaction,
  items: Items,
  insert: (items: Items) => Effect.Effect<unknown, SqlError>,
): Effect.Effect<void, SqlError> =>
  Effect.matchEffect(
    inSavepoint(transaction, () => insert(items)),
    {
      onSuccess: () => Effect.void,
      onFailure: (error) => {
        if (!isRowError(error) && !(mayBeBadText(error) && error.code !== "0A000")) return Effect.fail(error)
        if (items.length === 1) return Effect.void
        const halves = [items.slice(0, items.length >> 1), items.slice(items.length >> 1)]
        return Effect.forEach(halves, (half) => insertGood(transaction, half, insert), { discard: true })
      },
    },
  )

const addKeys = Effect.fnUntraced(function* (transaction: SqlTransaction, { key, columns }: Target, file: FrozenFile) {
  const layout = new Uint8Array(columns.length)
  for (const column of key) layout[column] = binary
  const isBinary = file.shapes.map((shape) => key.every((column) => shape[column] === binary))
  const rows = allRows(file)
  const ready = isBinary.every(Boolean) ? rows : rows.filter((row) => isBinary[file.shapeOfRow[row]!])
  const names = identifiers(namesOf(file.fields, presentColumns(layout)))
  if (ready.length > 0) {
    yield* insertGood(transaction, ready, (some) =>
      transaction.copyIn(`COPY ${inputKeys} (${names}) FROM STDIN (FORMAT binary)`, copyData(file, some, layout)),
    )
  }

  // The rest go as text, by the key's columns that they have. The others get their defaults, as in the table.
  const byColumns = new Map<string, Array<Texts>>()
  const note = (values: ReadonlyArray<string | null | undefined>): void => {
    const given = key.filter((_, part) => values[part] !== undefined).join()
    if (given === "" || values.some((value) => value?.includes("\0") || value?.isWellFormed() === false)) return
    if (!byColumns.has(given)) byColumns.set(given, [])
    byColumns.get(given)!.push(values.filter((value) => value !== undefined))
  }
  for (const row of ready.length === rows.length ? [] : rows) {
    const shape = shapeOf(file, row)
    if (isBinary[file.shapeOfRow[row]!]) continue
    note(
      key.map((column) =>
        shape[column] === absent ? undefined : fieldText(file, fieldAt(file, row, column), column, shape[column]!),
      ),
    )
  }
  for (const held of [...file.rejects.map(({ row }) => row), ...(file.unreadKeys ?? [])]) {
    note(namesOf(file.fields, key).map((name) => (Object.hasOwn(held, name) ? held[name] : undefined)))
  }
  for (const [given, texts] of byColumns) {
    const parts = given.split(",").map((column) => columns[Number(column)]!)
    const sql = `INSERT INTO ${inputKeys} (${identifiers(parts.map(({ name }) => name))})
      SELECT ${parts.map(({ type }, n) => `CAST(c${n} AS ${type.sql})`)}
      FROM unnest(${parts.map((_, n) => `$${n + 1}::text[]`)}) AS u (${parts.map((_, n) => `c${n}`)})`
    yield* insertGood(transaction, texts, (some) =>
      transaction.query(
        sql,
        parts.map((_, n) => arrayText(some.map((values) => values[n]!))),
      ),
    )
  }
})

/** Fills `inputKeys` with each key that the input has, as the table would store it. */
export const gatherKeys = Effect.fnUntraced(function* ({ transaction, imports, eachFile }: Publishing) {
  const { target } = imports.writer
  const defaults = target.key.flatMap((index) => {
    const [column, fill] = [target.columns[index]!, constantDefault(target.columns[index]!)]
    return fill === undefined ? [] : [`ALTER TABLE ${inputKeys} ALTER ${identifier(column.name)} SET DEFAULT ${fill}`]
  })
  const create = `CREATE TEMPORARY TABLE ${inputKeys} AS SELECT ${identifiers(target.keyNames)} FROM ${target.table.sql} WITH NO DATA`
  yield* transaction.query([create, ...defaults].join("; "))
  yield* eachFile((file) => addKeys(transaction, target, file), target.keyNames)
  yield* transaction.query(`ANALYZE ${inputKeys}`)
})
