import { presentColumns } from "../encode/fields.ts"
import type { Pass } from "../plan/pass.ts"
import { identifier, identifiers } from "../sql/quote.ts"
import type { Table } from "../table/table.ts"
import { isOrdinary } from "../table/table.ts"
import type { Target } from "../table/target.ts"

/** A table that stands in for the one that the user named. */
export interface Destination {
  readonly table: Table
  /** What it calls a column of the target. */
  readonly nameOf: (name: string) => string
  /** SQL for columns that a row lacks, where the table's own default won't do. */
  readonly defaults: ReadonlyArray<readonly [name: string, value: string]>
}

export const ownTable = ({ table }: Target): Destination => ({ table, nameOf: (name) => name, defaults: [] })

export interface Insert {
  readonly target: Target
  readonly pass: Pass
  /** What follows FROM. It names the rows `s`. */
  readonly from: string
  /** Leaves out ON CONFLICT, which is faster, and fails if a key is taken. */
  readonly isPlain?: boolean
  /** In the key's order. */
  readonly sorts?: boolean
  readonly into?: Destination
}

const conflictClause = ({ target, pass, isPlain }: Insert, table: Table, rename: (name: string) => string): string => {
  if (isPlain || target.onConflict === "error") return ""
  if (target.arbiter !== undefined && table === target.table) return `ON CONFLICT ${target.arbiter} DO NOTHING`
  if (target.keyNames.length === 0) return "ON CONFLICT DO NOTHING"
  const changes = presentColumns(pass.layout.forms).flatMap((index) => {
    const name = rename(target.columns[index]!.name)
    const isFixed = table.columns.some((column) => column.name === name && column.isAlwaysIdentity)
    if (isFixed || target.keyNames.includes(target.columns[index]!.name)) return []
    const given = `EXCLUDED.${identifier(name)}`
    const value = pass.layout.padded.has(index) ? `COALESCE(${given}, pgbarge_target.${identifier(name)})` : given
    return [`${identifier(name)} = ${value}`]
  })
  const updates = target.onConflict === "update" && !pass.onlyChecks && changes.length > 0
  const version = target.version === undefined ? undefined : identifier(rename(target.columns[target.version]!.name))
  const isNewer = version ? ` WHERE (pgbarge_target.${version} <= EXCLUDED.${version}) IS NOT FALSE` : ""
  return `ON CONFLICT (${identifiers(target.keyNames.map(rename))}) DO ${updates ? `UPDATE SET ${changes.join(", ")}${isNewer}` : "NOTHING"}`
}

export const insertSql = (insert: Insert): string => {
  const { target, pass, from, into = ownTable(target) } = insert
  const { table, nameOf: rename } = into
  const values = new Map(
    presentColumns(pass.layout.forms).map((index) => {
      const { name } = target.columns[index]!
      return [rename(name), `s.${identifier(name)}`]
    }),
  )
  for (const [name, value] of into.defaults) if (!values.has(name)) values.set(name, value)
  const overrides = !isOrdinary(table) || table.columns.some((column) => column.isAlwaysIdentity)
  return [
    `INSERT INTO ${table.sql} AS pgbarge_target`,
    values.size > 0 ? `(${identifiers([...values.keys()])})` : "",
    overrides ? "OVERRIDING SYSTEM VALUE" : "",
    `SELECT ${[...values.values()].join(", ")} FROM ${from}`,
    insert.sorts ? `ORDER BY ${target.keyNames.map((name) => `s.${identifier(name)}`)}` : "",
    conflictClause(insert, table, rename),
  ].join(" ")
}
