import type { Dialect } from "../../server/dialect.ts"
import type { Routing } from "../../table/routing.ts"
import type { Target } from "../../table/target.ts"
import { lockSql } from "./routing-sql.ts"
import { otherKeysOf } from "./unique-across.ts"

/** No index spans both tables, so only a lock keeps two imports from putting one new key in each. */
export const routesAlone = (target: Target): boolean =>
  target.routing !== undefined &&
  (target.keyNames.length > 0 || target.table === target.routing.auxiliary.table || otherKeysOf(target).length > 0)

/** The lock that a routed import holds from its start. */
export const importLockSql = (target: Target, routing: Routing, dialect: Dialect): string => {
  if (!routesAlone(target)) return lockSql(routing, "shared")
  const movesInTwoSteps = !dialect.modifyingCtes && target.onConflict === "update"
  return lockSql(routing, movesInTwoSteps || target.table === routing.auxiliary.table ? "exclusive" : "alone")
}
