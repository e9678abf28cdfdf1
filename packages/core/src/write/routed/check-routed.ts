import * as Effect from "effect/Effect"
import { type Fault, LoadError } from "../../errors.ts"
import type { SqlSession } from "../../ports/sql-driver.ts"
import { checkMovable, otherSide, type Routing, sharedIndexes, sideOf } from "../../table/routing.ts"
import { sameNames, type Table } from "../../table/table.ts"
import type { Target } from "../../table/target.ts"
import { routesAlone } from "./locks.ts"

const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidTarget", message })

/** What routing needs beyond an unrouted load's privileges. */
const privilegesFor = (target: Target, { main, auxiliary, list }: Routing): Array<readonly [Table, string]> => {
  const lists = target.table === auxiliary.table && target.options.deleteWhen !== true
  const both = (privilege: string) => [main, auxiliary].map(({ table }) => [table, privilege] as const)
  return [
    [list, "SELECT"],
    ...(lists ? [[list, "INSERT"] as const, [main.table, "DELETE"] as const] : []),
    ...(target.onConflict === "update" ? both("DELETE") : []),
    // Either one allows the lock.
    ...(routesAlone(target) ? [...both("SELECT"), [auxiliary.table, "UPDATE, DELETE"] as const] : []),
  ]
}

/** Fails where this load couldn't keep the two tables as one. */
export const checkRouted = Effect.fnUntraced(function* (
  sql: SqlSession,
  target: Target,
  routing: Routing,
): Effect.fn.Return<void, Fault> {
  const { table, keyNames: key, onConflict } = target
  const named = sideOf(routing, table)
  const other = otherSide(routing, named)
  if (key.length > 0 && !sharedIndexes(named, other).some(({ columns }) => sameNames(columns, key))) {
    return yield* invalid(
      `${other.table.label} has no unique index on (${key.join(", ")}), as ${table.label} has. Create one.`,
    )
  }
  if (table.columns.some((column) => column.isGenerated && (key.includes(column.name) || column === named.group))) {
    return yield* invalid(`${table.label} can't be routed by a generated key or routing column. Use plain columns.`)
  }
  if (onConflict === "update" || named === routing.auxiliary) yield* checkMovable(routing.main)
  if (onConflict === "update") yield* checkMovable(routing.auxiliary)

  const wanted = privilegesFor(target, routing)
  const tests = wanted.map(([{ oid }, privilege], n) => `has_table_privilege(${oid}::oid, '${privilege}') AS p${n}`)
  const [row] = (yield* sql.query(`SELECT current_user AS role, ${tests}`)).rows
  const lacking = wanted.filter((_, n) => row![`p${n}`] !== "t")
  if (lacking.length === 0) return
  const grants = lacking.map(([{ label }, privilege]) => `${privilege.split(",")[0]} on ${label}`)
  return yield* invalid(
    `Role "${row!.role}" lacks what routing needs: ${grants.join(", ")}. Ask the owner to GRANT that.`,
  )
})
