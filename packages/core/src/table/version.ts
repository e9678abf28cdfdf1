import * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import { LoadError } from "../errors.ts"
import type { LoaderOptions } from "../options.ts"
import type { OnConflict } from "../ports/checkpoint-store.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { Table } from "./table.ts"
import { noSuchColumn } from "./table.ts"

/** The version column's place among a row's columns. Fails for one that can't decide which row is newer. */
export const findVersion = Effect.fnUntraced(function* (
  sql: SqlSession,
  table: Table,
  columnIndexes: ReadonlyMap<string, number>,
  { key, onConflict }: { readonly key: ReadonlyArray<string>; readonly onConflict: OnConflict },
  { versionColumn: name, deleteWhen }: Pick<LoaderOptions, "versionColumn" | "deleteWhen">,
): Effect.fn.Return<number | undefined, Fault> {
  if (name === undefined) return undefined
  const refuse = (why: string): LoadError =>
    new LoadError({ reason: "InvalidTarget", message: `"${name}" can't be the version column. ${why}` })
  const column = table.columns.find((each) => each.name === name && !each.isGenerated)
  if (!column) return yield* refuse(noSuchColumn(table, name))
  if (key.includes(name))
    return yield* refuse("It is part of the key, so no two versions would ever meet. Name another.")
  if (onConflict !== "update" && deleteWhen !== true) {
    return yield* refuse(
      key.length === 0
        ? `${table.label} has no primary key to match versions by. Name a unique key.`
        : `The conflict mode "${onConflict}" never updates a row. Leave the mode out.`,
    )
  }
  const order = yield* Effect.result(
    sql.query(`SELECT v <= v FROM (SELECT CAST(NULL AS ${column.type.sql}) AS v) AS versions ORDER BY v`),
  )
  if (order._tag === "Success") return columnIndexes.get(name)
  if (order.failure.code !== "42883") return yield* order.failure
  return yield* refuse(`Its type, ${column.declaredType}, has no order. Name a number, a timestamp or a text.`)
})
