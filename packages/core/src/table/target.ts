import * as Effect from "effect/Effect"
import { type Fault, LoadError } from "../errors.ts"
import type { LoaderOptions } from "../options.ts"
import type { OnConflict } from "../ports/checkpoint-store.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { Column } from "./columns.ts"
import { findArbiter, findKeyIndex, findOverlapIndex, keyProblem } from "./key.ts"
import type { Privileges } from "./privileges.ts"
import { readPrivileges } from "./privileges.ts"
import { findRouting, nameIn, type Routing, sideOf } from "./routing.ts"
import { isOrdinary, primaryKeyOf, readTable, type Table, type UniqueIndex } from "./table.ts"
import { requireTable } from "./table-name.ts"
import { findVersion } from "./version.ts"

/**
 * How far rows may be rearranged without changing the result.
 * `free`: rows with different keys don't affect each other. `input`: they may, so they go in input order, a file at a
 * time. `single`: a statement of several rows would act differently, so each row has its own.
 */
export type RowOrder = "free" | "input" | "single"

/** A table, and how this load writes to it. */
export interface Target {
  /** What describes it again. */
  readonly options: TargetOptions
  /** The table that the user named. */
  readonly table: Table
  /** The columns that a row can have. Everything else refers to a column by its index here. */
  readonly columns: ReadonlyArray<Column>
  /** By name. In a routed load, the routing column goes by either table's name for it. */
  readonly columnIndexes: ReadonlyMap<string, number>
  /** Empty where there is no key, or where the client can't see it. */
  readonly key: ReadonlyArray<number>
  readonly keyNames: ReadonlyArray<string>
  readonly keyIndex: UniqueIndex | undefined
  /** What ON CONFLICT … DO NOTHING names in place of the key's columns, if it can't name those. */
  readonly arbiter: string | undefined
  readonly onConflict: OnConflict
  /** The column whose greater value wins. */
  readonly version: number | undefined
  readonly order: RowOrder
  /** Whether only the table's constraints see what happens to a row, and none of them ties its rows together. */
  readonly isUnobserved: boolean
  /** Whether one delete can't change what another row does, but by the rows that it removes. */
  readonly deletesAlone: boolean
  /** Whether a row is good or bad by itself, whatever rows came before it. */
  readonly judgesRowsAlone: boolean
  /** Whether COPY, or an INSERT with no ON CONFLICT, does what the upsert would as long as no key is taken. */
  readonly takesPlainInserts: boolean
  /** The tables that rows may end in, the main one first. */
  readonly tables: ReadonlyArray<Table>
  /** By column: whether a missing key and a NULL are inserted alike. */
  readonly defaultsToNull: ReadonlyArray<boolean>
  /** By column: the sequence that fills it. */
  readonly sequences: ReadonlyArray<string | undefined>
  readonly routing: Routing | undefined
  readonly privileges: Privileges
}

export type TargetOptions = Pick<
  LoaderOptions,
  "table" | "key" | "onConflict" | "routingColumn" | "versionColumn" | "deleteWhen"
>

const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidTarget", message })

export const keyNames = (key: LoaderOptions["key"]): ReadonlyArray<string> =>
  typeof key === "string" ? [key] : (key ?? [])

const isUnobserved = (table: Table): boolean =>
  isOrdinary(table) && !table.hasTriggers && !table.refersToItself && !table.hasRowSecurity

const orderOf = (table: Table, key: ReadonlyArray<string>, onConflict: OnConflict): RowOrder => {
  const covers = (index: UniqueIndex): boolean =>
    index.isPlain && index.isDeterministic && key.length > 0 && key.every((name) => index.columns.includes(name))
  const others = table.uniqueIndexes.filter((index) => index !== findKeyIndex(table, key) && !covers(index))
  // Both are judged at the statement's end, when later rows may have covered an earlier one's fault.
  if (table.hasSelfReadingTrigger || (onConflict === "update" && others.some((index) => index.isDeferrable))) {
    return "single"
  }
  return isUnobserved(table) && others.length === 0 ? "free" : "input"
}

const judgesRowsAlone = (table: Table, onConflict: OnConflict): boolean => {
  if (onConflict === "error") return true
  // A foreign key isn't checked for a skipped row, and an update is checked together with the row's old values.
  const mixesColumns = table.hasMultiColumnChecks || table.columns.some((column) => column.isGenerated)
  return !table.hasForeignKeys && (onConflict === "nothing" || !mixesColumns)
}

export const describeTarget = Effect.fnUntraced(function* (
  sql: SqlSession,
  options: TargetOptions,
): Effect.fn.Return<Target, Fault> {
  const table = yield* readTable(sql, yield* requireTable(sql, options.table))
  if (table.kind === "m") return yield* invalid(`${table.label} is a materialized view. Load the tables behind it.`)
  const columns = table.columns.filter((column) => !column.isGenerated)
  const named = keyNames(options.key).length > 0 ? keyNames(options.key) : primaryKeyOf(table)
  // Rows that overlap aren't equal, so such a table is loaded as one with no key.
  const key = findOverlapIndex(table, named) ? [] : named
  const onlyDeletes = options.deleteWhen === true
  const onConflict = options.onConflict ?? (key.length > 0 && !onlyDeletes ? "update" : "error")
  const problem = keyProblem(table, named, onConflict)
  if (problem) return yield* invalid(problem)

  const routing = yield* findRouting(sql, table, options.routingColumn)
  const tables = routing ? [routing.main.table, routing.auxiliary.table] : [table]
  const updates = onConflict === "update" && columns.length > key.length
  const privileges = yield* readPrivileges(sql, tables)
  const lacking = privileges.lacking(onlyDeletes ? [] : updates ? ["INSERT", "UPDATE", "SELECT"] : ["INSERT"])
  if (lacking) return yield* invalid(lacking)

  const keyColumns = key.map((name) => columns.findIndex((column) => column.name === name))
  const keyIn = (each: Table): ReadonlyArray<string> =>
    routing ? key.map((name) => nameIn(sideOf(routing, each), sideOf(routing, table), name)) : key
  const orders = tables.map((each) => orderOf(each, keyIn(each), onConflict))
  // The client can't see a generated key at all.
  if (keyColumns.includes(-1)) orders.push("input")
  const order = orders.includes("single") ? "single" : orders.includes("input") ? "input" : "free"
  const inMain = (column: Column): Column => {
    const name = routing ? nameIn(routing.main, sideOf(routing, table), column.name) : column.name
    return tables[0]!.columns.find((each) => each.name === name)!
  }
  const columnIndexes = new Map(columns.map((column, index) => [column.name, index]))
  for (const { group } of routing ? [routing.main, routing.auxiliary] : []) {
    columnIndexes.set(group.name, columns.indexOf(sideOf(routing!, table).group))
  }
  return {
    options: { ...options, key: named, onConflict },
    table,
    columns,
    columnIndexes,
    key: keyColumns.includes(-1) ? [] : keyColumns,
    keyIndex: findKeyIndex(table, key),
    keyNames: key,
    arbiter: onConflict !== "error" && !updates && named.length > 0 ? yield* findArbiter(sql, table, named) : undefined,
    onConflict,
    version: yield* findVersion(sql, table, columnIndexes, { key, onConflict }, options),
    order,
    isUnobserved: tables.every(isUnobserved),
    deletesAlone: tables.every((each) => isOrdinary(each) && !each.hasDeleteTriggers && !each.refersToItself),
    judgesRowsAlone: order === "free" && !routing && judgesRowsAlone(table, onConflict),
    takesPlainInserts: isOrdinary(table) && !table.hasRowSecurity && !routing,
    tables,
    // A missing key means the main table's default on either side, and a missing group leaves a row where it is.
    defaultsToNull: columns.map(
      (column) => column.default === undefined && table === tables[0] && column !== routing?.main.group,
    ),
    sequences: columns.map((column) => inMain(column).sequence),
    routing,
    privileges,
  }
})
