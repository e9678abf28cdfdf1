import * as Effect from "effect/Effect"
import { type Fault, LoadError } from "../errors.ts"
import type { LoaderOptions } from "../options.ts"
import type { OnConflict } from "../ports/checkpoint-store.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { Column } from "./columns.ts"
import { didYouMean } from "./nearest.ts"
import { findRouting, nameIn, type Routing, sideOf } from "./routing.ts"
import { primaryKeyOf, readTable, sameNames, type Table, type UniqueIndex } from "./table.ts"
import { requireTable } from "./table-name.ts"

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
  readonly onConflict: OnConflict
  readonly order: RowOrder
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
  /** Whether the role may LOCK the main table, which privileges on some of its columns don't allow. */
  readonly canLock: boolean
}

export type TargetOptions = Pick<LoaderOptions, "table" | "key" | "onConflict" | "routingColumn">

const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidTarget", message })

export const keyNames = (key: LoaderOptions["key"]): ReadonlyArray<string> =>
  typeof key === "string" ? [key] : (key ?? [])

export const noSuchColumn = (table: Table, name: string): string => {
  const column = table.columns.find((candidate) => candidate.name === name)
  if (column) return `Column "${name}" of ${table.label} is generated, so it can't be given a value.`
  const names = table.columns.map((candidate) => candidate.name)
  return `${table.label} has no column "${name}".${didYouMean(name, names) || ` It has: ${names.join(", ")}.`}`
}

const isTable = (table: Table): boolean => table.kind === "r" || table.kind === "p"
export const isOrdinary = (table: Table): boolean => isTable(table) && !table.hasRules

const findKeyIndex = (table: Table, key: ReadonlyArray<string>): UniqueIndex | undefined =>
  table.uniqueIndexes.find((index) => index.isPlain && sameNames(index.columns, key))

const keyProblem = (table: Table, key: ReadonlyArray<string>, onConflict: OnConflict): string | undefined => {
  const unknown = key.find((name) => !table.columns.some((column) => column.name === name))
  if (unknown !== undefined) return `The key is wrong: ${noSuchColumn(table, unknown)}`
  if (key.length === 0) {
    return onConflict === "update"
      ? `${table.label} has no primary key, so there is nothing to update by. Name a unique key, or leave the conflict mode out to append.`
      : undefined
  }
  const index = findKeyIndex(table, key)
  if (!index && isTable(table)) {
    return `${table.label} has no unique index on exactly (${key.join(", ")}). Create one, or name another key.`
  }
  return index?.isDeferrable && onConflict !== "error"
    ? `The key (${key.join(", ")}) of ${table.label} is deferrable, which ON CONFLICT can't use. Use the conflict mode "error", or name another key.`
    : undefined
}

const orderOf = (table: Table, key: ReadonlyArray<string>, onConflict: OnConflict): RowOrder => {
  const covers = (index: UniqueIndex): boolean =>
    index.isPlain && index.isDeterministic && key.length > 0 && key.every((name) => index.columns.includes(name))
  const others = table.uniqueIndexes.filter((index) => index !== findKeyIndex(table, key) && !covers(index))
  // Both are judged at the statement's end, when later rows may have covered an earlier one's fault.
  if (table.hasSelfReadingTrigger || (onConflict === "update" && others.some((index) => index.isDeferrable))) {
    return "single"
  }
  const isFree = isOrdinary(table) && !table.hasTriggers && !table.refersToItself && !table.hasRowSecurity
  return isFree && others.length === 0 ? "free" : "input"
}

const judgesRowsAlone = (table: Table, onConflict: OnConflict): boolean => {
  if (onConflict === "error") return true
  // A foreign key isn't checked for a skipped row, and an update is checked together with the row's old values.
  const mixesColumns = table.hasMultiColumnChecks || table.columns.some((column) => column.isGenerated)
  return !table.hasForeignKeys && (onConflict === "nothing" || !mixesColumns)
}

/** Gives whether the role may lock the table. */
const checkPrivileges = Effect.fnUntraced(function* (sql: SqlSession, table: Table, wanted: ReadonlyArray<string>) {
  const tests = wanted.map((name) => `has_any_column_privilege(${table.oid}::oid, '${name}') AS "${name}"`)
  const { rows } = yield* sql.query(`SELECT current_user AS role, ${tests.join(", ")},
    has_table_privilege(${table.oid}::oid, 'INSERT') AS can_lock`)
  const missing = wanted.filter((name) => rows[0]![name] !== "t").join(", ")
  if (missing === "") return rows[0]!.can_lock === "t"
  const { role } = rows[0]!
  return yield* invalid(`Role "${role}" lacks ${missing} on ${table.label}. Ask its owner to GRANT ${missing} on it.`)
})

export const describeTarget = Effect.fnUntraced(function* (
  sql: SqlSession,
  options: TargetOptions,
): Effect.fn.Return<Target, Fault> {
  const table = yield* readTable(sql, yield* requireTable(sql, options.table))
  if (table.kind === "m") return yield* invalid(`${table.label} is a materialized view. Load the tables behind it.`)
  const columns = table.columns.filter((column) => !column.isGenerated)
  const key = keyNames(options.key).length > 0 ? keyNames(options.key) : primaryKeyOf(table)
  const onConflict = options.onConflict ?? (key.length > 0 ? "update" : "error")
  const problem = keyProblem(table, key, onConflict)
  if (problem) return yield* invalid(problem)

  const routing = yield* findRouting(sql, table, options.routingColumn)
  const tables = routing ? [routing.main.table, routing.auxiliary.table] : [table]
  const updates = onConflict === "update" && columns.length > key.length
  const [canLock = false] = yield* Effect.forEach(tables, (each) =>
    checkPrivileges(sql, each, updates ? ["INSERT", "UPDATE", "SELECT"] : ["INSERT"]),
  )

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
    options: { ...options, key, onConflict },
    table,
    columns,
    columnIndexes,
    key: keyColumns.includes(-1) ? [] : keyColumns,
    keyIndex: findKeyIndex(table, key),
    keyNames: key,
    onConflict,
    order,
    judgesRowsAlone: order === "free" && !routing && judgesRowsAlone(table, onConflict),
    takesPlainInserts: isOrdinary(table) && !table.hasRowSecurity && !routing,
    tables,
    // A missing key means the main table's default on either side, and a missing group leaves a row where it is.
    defaultsToNull: columns.map(
      (column) => column.default === undefined && table === tables[0] && column !== routing?.main.group,
    ),
    sequences: columns.map((column) => inMain(column).sequence),
    routing,
    canLock,
  }
})
