import { LoadError, type SqlSession } from "@pgbarge/core"
import {
  checkMovable,
  checkUnsharded,
  type Fault,
  findGroupColumn,
  findRelations,
  findRouting,
  mainNameOf,
  type Routing,
  readTable,
  requireTable,
  routingNames,
  type Side,
  type Table,
} from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import type { MigrationOptions } from "./options.ts"

export interface Inspected {
  readonly main: Side
  /** Absent until the set-up is whole. */
  readonly routing: Routing | undefined
}

export const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidTarget", message })

const checkSource = Effect.fnUntraced(function* (sql: SqlSession, side: Side): Effect.fn.Return<void, Fault> {
  const { table } = side
  yield* checkMovable(side)
  if (table.kind === "p") return
  const { rows } = yield* sql.query(
    `SELECT inhrelid::regclass AS child FROM pg_catalog.pg_inherits WHERE inhparent = ${table.oid}`,
  )
  if (rows.length === 0) return
  return yield* invalid(
    `Rows can't move out of ${table.label}: ${rows[0]!.child} inherits from it, and would lose its rows. Migrate that table by itself.`,
  )
})

const isSetUp = Effect.fnUntraced(function* (sql: SqlSession, table: Table) {
  const found = yield* Effect.forEach(Object.values(routingNames(table)), (name) => findRelations(sql, name))
  return found.every((relations) => relations.length > 0)
})

/** Reads a table that the user named, and fails if the run can't do to it what the options ask. */
export const inspect = Effect.fnUntraced(function* (
  sql: SqlSession,
  name: string,
  { routingColumn, setup, dryRun, restore }: MigrationOptions,
): Effect.fn.Return<Inspected, Fault> {
  const table = yield* readTable(sql, yield* requireTable(sql, name))
  if (table.kind !== "r" && table.kind !== "p")
    return yield* invalid(`${table.label} is not a table. Name the main table.`)
  if (mainNameOf(table).name !== table.name) {
    return yield* invalid(`${table.label} is an auxiliary table. Name its main table, ${mainNameOf(table).name}.`)
  }
  yield* checkUnsharded(sql, table)
  const routing = setup && !(yield* isSetUp(sql, table)) ? undefined : yield* findRouting(sql, table, routingColumn)
  const main = routing?.main ?? { table, group: yield* findGroupColumn(sql, table, routingColumn) }
  if (!routing && (restore || !(setup || dryRun))) {
    return yield* invalid(`Routing isn't set up for ${table.label}. Run "pgbarge migrate --setup" for it first.`)
  }
  yield* checkSource(sql, restore && routing ? routing.auxiliary : main)
  return { main, routing }
})
