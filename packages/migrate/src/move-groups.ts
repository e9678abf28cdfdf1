import { LoadError, SqlError, type SqlSession } from "@pgbarge/core"
import {
  type Fault,
  hasChangedSql,
  identifier,
  listGroups,
  literal,
  lockSql,
  moveRowsSql,
  nameIn,
  type Routing,
  type Side,
  sharedIndexes,
} from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import type { GroupReport } from "./report.ts"
import { briefWaitMs, lockNotAvailable, lockWithin, type Session, transact } from "./session.ts"

export interface Route {
  readonly routing: Routing
  readonly from: Side
  readonly to: Side
  /** Which row stays where both tables have its key. */
  readonly winner: Side
}

/** The primary key, or else a unique key that both tables have, in the names of `to`. */
const keyOf = ({ from, to }: Route): ReadonlyArray<string> => {
  const shared = sharedIndexes(to, from)
  return (shared.find((index) => index.isPrimary) ?? shared[0])?.columns ?? []
}

const countSql = (route: Route, key: ReadonlyArray<string>, where: string): string => {
  const { from, to } = route
  const same = key.map((name) => `t.${identifier(name)} = f.${identifier(nameIn(from, to, name))}`)
  return `SELECT CAST(f.${identifier(from.group.name)} AS text) AS id, count(*) AS n,
      ${key.length > 0 ? `count(t.${identifier(key[0]!)})` : "0"} AS conflicts
    FROM ${from.table.sql} AS f ${key.length > 0 ? `LEFT JOIN ${to.table.sql} AS t ON ${same.join(" AND ")}` : ""}
    WHERE ${where} GROUP BY 1`
}

const moveLocked = Effect.fnUntraced(function* (
  { dialect }: Session,
  transaction: SqlSession,
  route: Route,
  groups: ReadonlyArray<GroupReport>,
): Effect.fn.Return<Array<GroupReport>, Fault> {
  const { routing, from, to, winner } = route
  if ((yield* transaction.query(`SELECT 1 WHERE ${hasChangedSql(routing)}`)).count > 0) {
    const message = `${routing.main.table.label} or its auxiliary table gained a column or a foreign key during the run. Run again.`
    return yield* new LoadError({ reason: "InvalidTarget", message })
  }
  const ids = groups.map(({ group }) => literal(group))
  if (to === routing.auxiliary) {
    const values = ids.map((id) => `(${id})`)
    yield* listGroups((sql) => transaction.query(sql), routing, `SELECT id FROM (VALUES ${values}) AS v (id)`)
  } else yield* transaction.query(`DELETE FROM ${routing.list.sql} WHERE CAST(routing_id AS text) IN (${ids})`)

  // The first test can use an index. The second tells 1.0 from 1.00, as the routing table does.
  const column = `f.${identifier(from.group.name)}`
  const where = `${column} IN (${ids}) AND CAST(${column} AS text) IN (${ids})`
  const key = keyOf(route)
  const { rows } = yield* transaction.query(countSql(route, key, where))
  const counts = new Map(rows.map((row) => [row.id, { rows: Number(row.n), conflicts: Number(row.conflicts) }]))
  const moved = groups.map((each): GroupReport => ({ ...each, status: "done", rows: 0, ...counts.get(each.group) }))
  const [insert, ...rest] = moveRowsSql(dialect, {
    from,
    to,
    where,
    key: moved.some(({ conflicts }) => conflicts > 0) ? key : [],
    onConflict: winner === from ? "update" : "nothing",
  })
  const { count: written } = yield* transaction.query(insert!)
  const expected = moved.reduce((sum, each) => sum + each.rows - each.conflicts, 0)
  const results = yield* Effect.forEach(rest, (sql) => transaction.query(sql))
  if (written < expected || results.some(({ count }) => count < expected)) {
    const message = `a trigger or rule on ${from.table.label} or ${to.table.label} held back rows of the move`
    return yield* new SqlError({ code: "27000", message, hint: "Disable it while you migrate." })
  }
  return moved
})

/** Moves the groups' rows and changes their routing entries, in one transaction. */
export const moveGroups = (
  session: Session,
  route: Route,
  groups: ReadonlyArray<GroupReport>,
): Effect.Effect<Array<GroupReport>, Fault> => {
  const { routing } = route
  let holdsLocks = false
  /** What a try moved whose COMMIT went unanswered. If it did commit, the next try finds less to move. */
  let inDoubt: Array<GroupReport> = []
  const attempt = Effect.fnUntraced(function* (transaction: SqlSession, tries: number) {
    holdsLocks = false
    // Imports queue for the first lock a file at a time, so that wait must grow. The second holds up every writer.
    yield* lockWithin(session, transaction, lockSql(routing, "alone"), briefWaitMs * 2 ** (tries - 1))
    yield* lockWithin(session, transaction, lockSql(routing, "exclusive"), briefWaitMs)
    holdsLocks = true
    const moved = yield* moveLocked(session, transaction, route, groups)
    inDoubt = moved.map((each, index) => (each.rows < (inDoubt[index]?.rows ?? 0) ? inDoubt[index]! : each))
    return inDoubt
  })
  return Effect.mapError(transact(session, attempt), (fault) =>
    fault._tag === "SqlError" && fault.code === lockNotAvailable && !holdsLocks
      ? new LoadError({
          reason: "Timeout",
          message: `Other transactions kept ${routing.main.table.label} or its auxiliary table locked for ${session.lockTimeoutMs / 1000} s. Run again once they have ended, or raise lockTimeoutMs (--lock-timeout).`,
          cause: fault,
        })
      : fault,
  )
}
