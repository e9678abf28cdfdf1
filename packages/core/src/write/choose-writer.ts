import * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import { LoadError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { Dialect } from "../server/dialect.ts"
import type { Target } from "../table/target.ts"
import { describeTarget } from "../table/target.ts"
import { oneTableWriter } from "./one-table.ts"
import { routedWriter } from "./routed.ts"
import type { Writer } from "./writer.ts"

/** Fails where the role or the tables won't allow the load. */
export const chooseWriter = (sql: SqlSession, target: Target, dialect: Dialect): Effect.Effect<Writer, Fault> => {
  if (!target.routing) return Effect.succeed(oneTableWriter(target, dialect))
  if (dialect.correlates) return routedWriter(sql, target, target.routing, dialect)
  const message = `${target.table.label} is routed, and ${dialect.title} can't look rows up in two distributed tables. Restore its groups, and drop its auxiliary and routing tables.`
  return Effect.fail(new LoadError({ reason: "Unsupported", message }))
}

/** The writer for the tables as they are now, with the columns that the load's files were encoded for. */
export const chooseAgain = Effect.fnUntraced(function* (
  sql: SqlSession,
  { target: old }: Writer,
  dialect: Dialect,
): Effect.fn.Return<Writer, Fault> {
  const refuse = (why: string): LoadError =>
    new LoadError({
      reason: "InvalidTarget",
      message: `The routing of ${old.table.label} changed while this load ran, and it can't follow. ${why} Then resume the load.`,
    })
  const explain = Effect.mapError((fault: Fault) => (fault._tag === "LoadError" ? refuse(fault.message) : fault))
  const target = yield* explain(describeTarget(sql, { ...old.options, table: old.table.sql }))
  const columns = target.columns.slice(0, old.columns.length)
  const changed = old.columns.find(
    ({ name, declaredType }, index) => columns[index]?.name !== name || columns[index].declaredType !== declaredType,
  )
  if (changed) return yield* refuse(`Put column "${changed.name}" back as it was.`)
  return yield* explain(chooseWriter(sql, { ...target, columns }, dialect))
})
