import { absent, presentColumns } from "../encode/fields.ts"
import type { Pass } from "../plan/pass.ts"
import { identifier } from "../sql/quote.ts"
import type { Column } from "../table/columns.ts"
import type { Table } from "../table/table.ts"
import { isOrdinary } from "../table/table.ts"
import type { Target } from "../table/target.ts"
import type { Destination } from "./insert-sql.ts"

// SQL that compares the rows `s` of a pass with the stored rows `f`.

export const given = ({ name }: Column): string => `s.${identifier(name)}`

/** The value as the column would hold it, in its base type. A cast would cut a long text, where an INSERT refuses it. */
export const asStored = (column: Column, value = given(column)): string => {
  const { type, modifier, declaredType } = column
  if (modifier === -1) return value
  const cast = `CAST(CAST(${value} AS ${declaredType}) AS ${type.sql})`
  if (type.name === "bpchar") return `CASE WHEN length(${value}) <= ${modifier - 4} THEN ${cast} ELSE ${value} END`
  return /char|bit/.test(type.name) ? value : cast
}

export const stored = ({ nameOf }: Destination, { name }: Column): string => `f.${identifier(nameOf(name))}`

/** What a row that lacks the column gets, if that is the same each time. */
export const constantDefault = ({ default: fill }: Column): string | undefined =>
  fill?.replace(/'[^']*'|\(\d+(,\d+)?\)/g, "").includes("(") ? undefined : fill

export const equalSql = (own: string, value: string, nullsAreEqual = false): string =>
  nullsAreEqual ? `(${own} = ${value} OR ${own} IS NULL AND ${value} IS NULL)` : `${own} = ${value}`

const hasKeySql = ({ key, columns, keyIndex }: Target, { layout }: Pass, into: Destination): string =>
  key
    .map((index) => {
      const column = columns[index]!
      const value = layout.forms[index] === absent ? (constantDefault(column) ?? "NULL") : asStored(column)
      return equalSql(stored(into, column), value, keyIndex?.nullsAreEqual)
    })
    .join(" AND ") || "false"

/** `test` of the row that has the key of `s`, or NULL. In this form the server can only use the index, whatever it guesses. */
export const lookUpSql = (target: Target, pass: Pass, into: Destination, test: string): string =>
  `(SELECT ${test} FROM ${into.table.sql} AS f WHERE ${hasKeySql(target, pass, into)} LIMIT 1)`

/** Counts the rows of `from` whose stored row passes `test`. As a join, which every server can run. */
export const countStoredSql = (target: Target, pass: Pass, into: Destination, from: string, test: string): string =>
  `SELECT count(*) FROM ${from} JOIN ${into.table.sql} AS f ON ${hasKeySql(target, pass, into)} WHERE ${test}`

/** By their bytes, since `=` calls 1.0 and 1.00 equal, and some types have none. */
export const isSameSql = ({ columns }: Target, { layout }: Pass, into: Destination): string => {
  const pairs = presentColumns(layout.forms).map((index) => {
    const column = columns[index]!
    const own = `CAST(${stored(into, column)} AS ${column.type.sql})`
    return [own, layout.padded.has(index) ? `COALESCE(${asStored(column)}, ${own})` : asStored(column)] as const
  })
  return `pg_catalog.record_image_eq(ROW(${pairs.map(([own]) => own)}), ROW(${pairs.map(([, value]) => value)}))`
}

/** Whether `f` is no newer than `s`. A row without a version is as new as any. */
export const isNoNewerSql = ({ columns, version }: Target, { layout }: Pass, into: Destination): string => {
  if (version === undefined || layout.forms[version] === absent) return "true"
  const column = columns[version]!
  return `(${stored(into, column)} <= ${asStored(column)}) IS NOT FALSE`
}

/** Whether writing a row that is stored as it comes could neither fail nor be noticed. */
export const mayLeaveSame = (target: Target, { layout, onlyChecks }: Pass): boolean => {
  const { tables, columns, key, privileges } = target
  if (target.onConflict !== "update" || onlyChecks || !privileges.canRead || key.length === 0) return false
  if (key.some((index) => layout.forms[index] === absent)) return false
  // An upsert is first checked as an insert, with defaults for the keys that it lacks.
  const lacked = columns.filter((_, index) => layout.forms[index] === absent || layout.padded.has(index))
  return tables.every((table) => {
    const mixesColumns = table.hasMultiColumnChecks || table.columns.some((column) => column.isGenerated)
    const mayFail = (column: Column): boolean =>
      mixesColumns ||
      (column.default === undefined && (column.notNull || column.type.isDomain || hasCheck(table, column)))
    return (
      isOrdinary(table) &&
      !table.hasTriggers &&
      !table.hasRowSecurity &&
      !table.hasUncheckedRows &&
      !lacked.some(mayFail)
    )
  })
}

const hasCheck = (table: Table, { name }: Column): boolean => [...table.constraintColumns.values()].includes(name)
