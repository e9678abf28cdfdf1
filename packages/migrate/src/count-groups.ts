import { type Fault, identifier, isListedSql, literal, type Routing, type Side } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import type { GroupReport } from "./report.ts"
import { briefWaitMs, lockWithin, type Session, transact } from "./session.ts"

export interface Census {
  /** Largest first. */
  readonly groups: ReadonlyArray<GroupReport>
  /** All of the table's rows. */
  readonly tableRows: number
  /** Groups to restore that are neither listed nor in the auxiliary table. */
  readonly unknown: ReadonlyArray<string>
}

export type Wanted = { readonly threshold: number } | { readonly restore: ReadonlyArray<string> }

type Row = { id: string | null; listed: string | null; n: string }

/** Finds the groups to move out of `from`, in one scan. Without `routing`, no group is listed yet. */
export const countGroups = Effect.fnUntraced(function* (
  session: Session,
  from: Side,
  routing: Routing | undefined,
  wanted: Wanted,
): Effect.fn.Return<Census, Fault> {
  const restores = "restore" in wanted
  const listed = routing ? isListedSql(routing, "c.id") : "false"
  const isWanted = restores ? `c.id IN (${wanted.restore.map(literal)})` : `c.n >= ${wanted.threshold} OR ${listed}`
  const counts = `SELECT CAST(${identifier(from.group.name)} AS text) AS id, count(*) AS n FROM ${from.table.sql} GROUP BY 1`
  const entries = restores && routing ? `UNION ALL SELECT CAST(routing_id AS text), 0 FROM ${routing.list.sql}` : ""
  // The groups that stay are summed up as NULL, so the answer is small however many they are.
  const { rows } = yield* transact(session, (transaction) =>
    Effect.andThen(
      lockWithin(session, transaction, `LOCK TABLE ${from.table.sql} IN ACCESS SHARE MODE`, briefWaitMs),
      transaction.query<Row>(`
        SELECT CASE WHEN ${isWanted} THEN c.id END AS id, ${listed} AS listed, sum(c.n) AS n
        FROM (${counts} ${entries}) AS c GROUP BY 1, 2 ORDER BY 3 DESC, 1`),
    ),
  )
  const found = new Set(rows.map(({ id }) => id))
  return {
    groups: rows.flatMap(({ id, listed, n }) => {
      const action = restores ? "restore" : listed === "t" ? "sweep" : "move"
      return id === null ? [] : [{ group: id, action, status: "planned", rows: Number(n), conflicts: 0 } as const]
    }),
    tableRows: rows.reduce((sum, { n }) => sum + Number(n), 0),
    unknown: restores ? wanted.restore.filter((group) => !found.has(group)) : [],
  }
})
