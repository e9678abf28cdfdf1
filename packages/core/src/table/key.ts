import * as Effect from "effect/Effect"
import { type Fault, LoadError } from "../errors.ts"
import type { OnConflict } from "../ports/checkpoint-store.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import { identifier, literal } from "../sql/quote.ts"
import { isTable, noSuchColumn, sameNames, type Table, type UniqueIndex } from "./table.ts"

const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidTarget", message })

export const findKeyIndex = (table: Table, key: ReadonlyArray<string>): UniqueIndex | undefined =>
  table.uniqueIndexes.find((index) => index.isPlain && sameNames(index.columns, key))

/** The index that makes `key` clash by overlapping, where none makes it clash by being equal. */
export const findOverlapIndex = (table: Table, key: ReadonlyArray<string>): UniqueIndex | undefined =>
  findKeyIndex(table, key)
    ? undefined
    : table.uniqueIndexes.find((index) => index.flaw === "overlaps" && sameNames(index.columns, key))

const withoutKey = 'leave the key out and use the conflict mode "nothing" or "error", which heed every index'

const noIndex = (table: Table, key: ReadonlyArray<string>): string => {
  const list = `(${key.join(", ")})`
  const mentions = (index: UniqueIndex, name: string): boolean =>
    index.columns.includes(name) || index.expressions.split(/[^\p{L}\p{N}_$]+/u).includes(name)
  const near = table.uniqueIndexes.find((index) =>
    index.flaw === "expression"
      ? key.every((name) => mentions(index, name))
      : index.flaw && sameNames(index.columns, key),
  )
  if (!near) return `${table.label} has no unique index on exactly ${list}. Create one, or name another key.`
  const index = `The unique index "${near.name}" of ${table.label}`
  if (near.flaw === "invalid") return `${index} is invalid, as after a build that failed. REINDEX it.`
  const why = near.flaw === "partial" ? "is partial" : `is on an expression, ${near.expressions}`
  return `${index} ${why}, so ${list} can't be the key. To upsert, add a unique index on just ${list}, for all rows. Or ${withoutKey}.`
}

export const keyProblem = (table: Table, key: ReadonlyArray<string>, onConflict: OnConflict): string | undefined => {
  const unknown = key.find((name) => !table.columns.some((column) => column.name === name))
  if (unknown !== undefined) return `The key is wrong: ${noSuchColumn(table, unknown)}`
  if (key.length === 0) {
    return onConflict === "update"
      ? `${table.label} has no primary key, so there is nothing to update by. Name a unique key, or leave the conflict mode out to append.`
      : undefined
  }
  const overlapIndex = findOverlapIndex(table, key)
  const index = findKeyIndex(table, key) ?? overlapIndex
  if (!index && isTable(table)) return noIndex(table, key)
  const theKey = `The key (${key.join(", ")}) of ${table.label}`
  if (index?.isDeferrable && onConflict !== "error") {
    return `${theKey} is deferrable, which ON CONFLICT can't use. Use the conflict mode "error", or name another key.`
  }
  return overlapIndex && onConflict === "update"
    ? `${theKey} forbids overlaps, so a row may clash with several, and none can be updated by it. Use the conflict mode "nothing" to skip such rows, or "error" to reject them.`
    : undefined
}

/** For a load that never updates: what ON CONFLICT must name, where it can't name the key's columns. */
export const findArbiter = Effect.fnUntraced(function* (
  sql: SqlSession,
  table: Table,
  key: ReadonlyArray<string>,
): Effect.fn.Return<string | undefined, Fault> {
  const tests = key.map((name) => `has_column_privilege(${table.oid}::oid, ${literal(name)}, 'SELECT')`)
  const [row] = (yield* sql.query(`SELECT current_user AS role, ${tests.join(" AND ")} AS reads`)).rows
  const overlapIndex = findOverlapIndex(table, key)
  if (row!.reads === "t") return overlapIndex && `ON CONSTRAINT ${identifier(overlapIndex.name)}`
  // Naming no index takes no privilege, and means the same where there is only one.
  if (table.uniqueIndexes.length === 1) return ""
  return yield* invalid(
    `Role "${row!.role}" lacks SELECT on (${key.join(", ")}) of ${table.label}, which it needs to skip taken keys. Ask its owner to GRANT that, or use the conflict mode "error".`,
  )
})
