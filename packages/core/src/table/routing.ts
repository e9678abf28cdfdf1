import * as Effect from "effect/Effect"
import { type Fault, LoadError, type SqlError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { Column } from "./columns.ts"
import { didYouMean } from "./nearest.ts"
import { primaryKeyOf, readTable, sameNames, type Table, type UniqueIndex } from "./table.ts"
import type { Relation } from "./table-name.ts"
import { findEach, findRelations, type TableName } from "./table-name.ts"

/** The main or the auxiliary table. */
export interface Side {
  readonly table: Table
  /** The routing column, whose name is the only one that may differ between the sides. */
  readonly group: Column
}

export interface Routing {
  readonly main: Side
  readonly auxiliary: Side
  /** The routing table, which lists the groups that live in the auxiliary table. */
  readonly list: Table
  /** The main table's columns whose default is different each time, such as an id or a random number. */
  readonly volatileDefaults: ReadonlyArray<string>
  /** What to tell the user, if the routing column was a guess. */
  readonly doubt: string | undefined
}

const auxiliarySuffix = "_relyt_massive_group"
const usualGroupColumns = ["group_id", "routing_id"]

export const routingNames = (main: TableName): { readonly auxiliary: TableName; readonly list: TableName } => ({
  auxiliary: { schema: main.schema, name: `${main.name}${auxiliarySuffix}` },
  list: { schema: "relyt_sys", name: `${main.name}_relyt_routing` },
})

/** A table's own name, unless it is named as an auxiliary table. */
export const mainNameOf = ({ schema, name }: TableName): TableName => ({
  schema,
  name: name.endsWith(auxiliarySuffix) ? name.slice(0, -auxiliarySuffix.length) : name,
})

const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidTarget", message })

const columnNamed = (table: Table, name: string): Column | undefined =>
  table.columns.find((column) => column.name === name)

const hasBothUsual = (table: Table): boolean => usualGroupColumns.every((name) => columnNamed(table, name))

/** Today's Go SDK routes by routing_id alone, and keeps a group_id beside it for deletes. */
const isSdkInstall = (sql: SqlSession): Effect.Effect<boolean, SqlError> =>
  Effect.map(findRelations(sql, { schema: "relyt_sys", name: "sdk_loader_config" }), (found) => found.length > 0)

export const findGroupColumn = Effect.fnUntraced(function* (
  sql: SqlSession,
  table: Table,
  given: string | undefined,
): Effect.fn.Return<Column, Fault> {
  const wanted = given ?? (hasBothUsual(table) && (yield* isSdkInstall(sql)) ? "routing_id" : undefined)
  const [column] = (wanted === undefined ? usualGroupColumns : [wanted]).flatMap(
    (name) => columnNamed(table, name) ?? [],
  )
  if (column) return column
  const names = table.columns.map(({ name }) => name)
  return yield* invalid(
    given === undefined
      ? `${table.label} has neither group_id nor routing_id. Name its routing column with routingColumn or --routing-column.`
      : `${table.label} has no routing column "${given}".${didYouMean(given, names)}`,
  )
})

/** The Go SDK's readers look for each group's rows in the database that its instance routing names. */
const shardsNameOf = (table: Table): TableName => ({
  schema: "relyt_sys",
  name: `${mainNameOf(table).name}_relyt_instance_routing`,
})

const refuseShards = (table: Table, [shards]: ReadonlyArray<Relation>): Effect.Effect<void, LoadError> =>
  // The server cuts a long name, which can make it another table's.
  shards?.name.includes("_relyt_i")
    ? Effect.fail(
        invalid(
          `${table.label} is sharded over several databases, as ${shards.label} says, and pgbarge writes to only one. Its readers would miss the rows. Load it with the Go SDK.`,
        ),
      )
    : Effect.void

export const checkUnsharded = (sql: SqlSession, table: Table): Effect.Effect<void, Fault> =>
  Effect.flatMap(findRelations(sql, shardsNameOf(table)), (found) => refuseShards(table, found))

/** What `side` calls the column that `from` calls `name`. */
export const nameIn = (side: Side, from: Side, name: string): string =>
  name === from.group.name ? side.group.name : name

const pairUp = Effect.fnUntraced(function* (sql: SqlSession, main: Table, auxiliary: Table, given: string | undefined) {
  const onlyIn = (table: Table, other: Table): Array<Column> =>
    table.columns.filter((column) => !columnNamed(other, column.name))
  const [mainOnly, auxiliaryOnly] = [onlyIn(main, auxiliary), onlyIn(auxiliary, main)]
  const isGroup = ({ name }: Column): boolean =>
    given === undefined ? usualGroupColumns.includes(name) : name === given
  const isRenamed = mainOnly.length === 1 && auxiliaryOnly.length === 1 && [...mainOnly, ...auxiliaryOnly].some(isGroup)
  if (isRenamed) return [mainOnly[0]!, auxiliaryOnly[0]!] as const
  const extra = [...mainOnly, ...auxiliaryOnly].filter((column) => !usualGroupColumns.includes(column.name))
  const odd = extra[0] ?? mainOnly[0] ?? auxiliaryOnly[0]
  if (odd) {
    const [has, lacks] = mainOnly.includes(odd) ? [main, auxiliary] : [auxiliary, main]
    return yield* invalid(
      `${has.label} has column "${odd.name}" and ${lacks.label} doesn't. Give both the same columns.`,
    )
  }
  const group = yield* findGroupColumn(sql, main, given)
  return [group, columnNamed(auxiliary, group.name)!] as const
})

const disagreement = ({ main, auxiliary, list }: Routing): string | undefined => {
  if (!columnNamed(list, "routing_id") || !columnNamed(list, "store_table_name")) {
    return `${list.label} must have the columns routing_id and store_table_name.`
  }
  for (const column of main.table.columns) {
    const twin = columnNamed(auxiliary.table, nameIn(auxiliary, main, column.name))!
    if (twin.declaredType !== column.declaredType || twin.isGenerated !== column.isGenerated) {
      const describe = (each: Column): string => `${each.isGenerated ? "generated " : ""}${each.declaredType}`
      return `Column "${column.name}" is ${describe(column)} in ${main.table.label} but ${describe(twin)} in ${auxiliary.table.label}. Give both the same type.`
    }
  }
  const key = primaryKeyOf(main.table).map((name) => nameIn(auxiliary, main, name))
  return sameNames(key, primaryKeyOf(auxiliary.table))
    ? undefined
    : `${main.table.label} and ${auxiliary.table.label} have different primary keys. Give both the same one.`
}

const readVolatileDefaults = Effect.fnUntraced(function* (sql: SqlSession, { oid, columns }: Table) {
  // The server records no dependency on a built-in function, so the expression's tree is searched for its calls.
  const { rows } = yield* sql.query(`
    SELECT a.attname FROM pg_catalog.pg_attribute a JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
    LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
    JOIN pg_catalog.pg_proc p ON p.provolatile = 'v'
      AND strpos(CAST(COALESCE(d.adbin, t.typdefaultbin) AS text), concat(':funcid ', p.oid, ' ')) > 0
    WHERE a.attrelid = ${oid} AND COALESCE(d.adbin, t.typdefaultbin) IS NOT NULL`)
  return columns
    .filter(({ name, sequence }) => sequence || rows.some((row) => row.attname === name))
    .map(({ name }) => name)
})

/** The routing of `table`, which may be either side. Fails where the set-up is half there or disagrees with itself. */
export const findRouting = Effect.fnUntraced(function* (
  sql: SqlSession,
  table: Table,
  groupColumn: string | undefined,
): Effect.fn.Return<Routing | undefined, Fault> {
  const mainName = mainNameOf(table)
  const isAuxiliary = mainName.name !== table.name
  const names = routingNames(mainName)
  const anyAuxiliary = { schema: undefined, name: names.auxiliary.name }
  const [shards = [], [list] = [], auxiliaries = []] = yield* findEach(sql, [
    shardsNameOf(table),
    names.list,
    anyAuxiliary,
  ])
  yield* refuseShards(table, shards)
  // The server cuts a long name, which can make the auxiliary table's the same as the main one's.
  const namesakes = auxiliaries.filter(({ name }) => name !== mainName.name)
  const auxiliary = namesakes.find(({ schema }) => schema === table.schema)
  const [main] = isAuxiliary ? yield* findRelations(sql, mainName) : [table]
  // A routing table's name has no schema in it, so it may belong to a table of this name in another schema.
  if (!auxiliary && (!list || namesakes.length > 0)) {
    if (groupColumn !== undefined) yield* findGroupColumn(sql, table, groupColumn)
    return undefined
  }
  if (!list || !auxiliary || !main) {
    const missing = !main ? mainName : !list ? names.list : names.auxiliary
    return yield* invalid(
      `Routing for ${table.label} is half set up: ${(auxiliary ?? list)!.label} exists but ${missing.schema}.${missing.name} doesn't. Run "pgbarge migrate --setup", or drop the other.`,
    )
  }
  const mainTable = isAuxiliary ? yield* readTable(sql, main) : table
  const auxiliaryTable = isAuxiliary ? table : yield* readTable(sql, auxiliary)
  const [mainGroup, auxiliaryGroup] = yield* pairUp(sql, mainTable, auxiliaryTable, groupColumn)
  const routing = {
    main: { table: mainTable, group: mainGroup },
    auxiliary: { table: auxiliaryTable, group: auxiliaryGroup },
    list: yield* readTable(sql, list),
    volatileDefaults: yield* readVolatileDefaults(sql, mainTable),
    doubt:
      groupColumn === undefined && hasBothUsual(mainTable) && mainGroup.name === "group_id"
        ? `${mainTable.label} has both group_id and routing_id, and is routed by group_id. Name the right one with routingColumn (--routing-column).`
        : undefined,
  }
  const problem = disagreement(routing)
  return problem ? yield* invalid(problem) : routing
})

/** Moving a row deletes it, which a foreign key to its table would cascade or block. */
export const checkMovable = ({ table }: Side): Effect.Effect<void, LoadError> => {
  const [reference] = table.referencedBy
  if (!reference) return Effect.void
  return Effect.fail(
    invalid(
      `Rows can't move out of ${table.label}: the foreign key "${reference.constraint}" of ${reference.table} would cascade or block the delete. Drop that constraint first.`,
    ),
  )
}

export const sideOf = (routing: Routing, table: Table): Side =>
  routing.main.table === table ? routing.main : routing.auxiliary

export const otherSide = (routing: Routing, side: Side): Side =>
  side === routing.main ? routing.auxiliary : routing.main

/** The unique indexes on plain columns that `side` has and `other` has too. */
export const sharedIndexes = (side: Side, other: Side): Array<UniqueIndex> =>
  side.table.uniqueIndexes.filter(({ isPlain, columns }) => {
    const names = columns.map((name) => nameIn(other, side, name))
    return isPlain && other.table.uniqueIndexes.some((index) => index.isPlain && sameNames(index.columns, names))
  })
