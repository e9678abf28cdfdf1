import { presentColumns } from "../encode/fields.ts"
import { nameIn, type Side, sideOf } from "../routing/routing.ts"
import { identifier, identifiers } from "../sql/quote.ts"
import type { Table } from "../table/table.ts"
import { isOrdinary, type Target } from "../table/target.ts"
import type { Pass } from "./plan.ts"

export interface Insert {
  readonly target: Target
  readonly pass: Pass
  /** What follows FROM. It names the rows `s`. */
  readonly from: string
  /** Leaves out ON CONFLICT, which is faster, and fails if a key is taken. */
  readonly isPlain?: boolean
  /** In a routed load, the table to write to. */
  readonly side?: Side
}

const conflictClause = ({ target, pass, isPlain }: Insert, table: Table, rename: (name: string) => string): string => {
  if (isPlain || target.onConflict === "error") return ""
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
  return `ON CONFLICT (${identifiers(target.keyNames.map(rename))}) DO ${updates ? `UPDATE SET ${changes.join(", ")}` : "NOTHING"}`
}

export const insertSql = (insert: Insert): string => {
  const { target, pass, from, side } = insert
  const { routing } = target
  const table = side?.table ?? target.table
  const rename = (name: string): string => (routing && side ? nameIn(side, sideOf(routing, target.table), name) : name)
  const values = new Map(
    presentColumns(pass.layout.forms).map((index) => {
      const { name } = target.columns[index]!
      return [rename(name), `s.${identifier(name)}`]
    }),
  )
  // A missing key means the main table's default on either side, so that both draw ids from one sequence.
  if (routing && side === routing.auxiliary) {
    for (const column of routing.main.table.columns) {
      const name = nameIn(side, routing.main, column.name)
      const own = table.columns.find((each) => each.name === name)!
      if (values.has(name) || column.isGenerated || column.default === own.default) continue
      values.set(name, column.default ?? "NULL")
    }
  }
  const overrides = !isOrdinary(table) || table.columns.some((column) => column.isAlwaysIdentity)
  return [
    `INSERT INTO ${table.sql} AS pgbarge_target`,
    values.size > 0 ? `(${identifiers([...values.keys()])})` : "",
    overrides ? "OVERRIDING SYSTEM VALUE" : "",
    `SELECT ${[...values.values()].join(", ")} FROM ${from}`,
    conflictClause(insert, table, rename),
  ].join(" ")
}
