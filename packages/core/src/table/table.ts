import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import { type Column, columnQueries, readColumns } from "./columns.ts"
import { didYouMean } from "./nearest.ts"
import type { Relation } from "./table-name.ts"
import { selectTogether } from "./together.ts"

/** A unique or exclusion index. */
export interface UniqueIndex {
  readonly name: string
  readonly columns: ReadonlyArray<string>
  /** The text of those of its parts that are no plain columns. */
  readonly expressions: string
  /** Why it isn't plain, where its table has it and not just a partition. */
  readonly flaw: "invalid" | "expression" | "partial" | "overlaps" | null
  readonly isPrimary: boolean
  /** A valid unique index on plain columns, for all of the table's rows. */
  readonly isPlain: boolean
  readonly isDeferrable: boolean
  readonly nullsAreEqual: boolean
  /** False under a collation that calls different texts equal. */
  readonly isDeterministic: boolean
}

/** A table, with what its partitions add. */
export interface Table extends Relation {
  readonly columns: ReadonlyArray<Column>
  readonly uniqueIndexes: ReadonlyArray<UniqueIndex>
  /** The first column of each index that can find any row by it. */
  readonly indexedColumns: ReadonlyArray<string>
  /** On INSERT or UPDATE. */
  readonly hasTriggers: boolean
  readonly hasDeleteTriggers: boolean
  /** A rule, or a trigger that comes before a row's INSERT or in its place. The server doesn't count a row that it keeps. */
  readonly mayDivertRows: boolean
  /** A trigger that fires after a statement's rows, and whose function names this table. */
  readonly hasSelfReadingTrigger: boolean
  readonly hasForeignKeys: boolean
  readonly refersToItself: boolean
  readonly selfReferences: ReadonlyArray<{ readonly name: string } & Record<"from" | "to", ReadonlyArray<string>>>
  readonly hasMultiColumnChecks: boolean
  /** A NOT VALID constraint, which stored rows may break. */
  readonly hasUncheckedRows: boolean
  /** Constraint or index → its column, for those that have just one. */
  readonly constraintColumns: ReadonlyMap<string, string>
  /** Other tables' foreign keys to this one, and its own. */
  readonly referencedBy: ReadonlyArray<{ readonly constraint: string; readonly table: string }>
}

type Row = Record<string, string>

const withPartitions = Effect.fnUntraced(function* (sql: SqlSession, table: Relation) {
  const oids = [table.oid]
  for (let level = table.kind === "p" ? [table.oid] : []; level.length > 0; ) {
    const { rows } = yield* sql.query<Row>(`SELECT inhrelid FROM pg_catalog.pg_inherits WHERE inhparent IN (${level})`)
    level = rows.map((row) => row.inhrelid!)
    oids.push(...level)
  }
  return oids
})

const numbersIn = (list: string | null | undefined): Array<number> => list?.match(/-?\d+/g)?.map(Number) ?? []

export const readTable = Effect.fnUntraced(function* (
  sql: SqlSession,
  relation: Relation,
): Effect.fn.Return<Table, SqlError> {
  const oids = yield* withPartitions(sql, relation)
  const indexesSql = `
    SELECT c.relname, i.indrelid, i.indkey, i.indnkeyatts, i.indisprimary, i.indimmediate,
      pg_catalog.pg_get_expr(i.indexprs, i.indrelid) AS expressions,
      CASE WHEN i.indrelid <> ${relation.oid} THEN NULL WHEN NOT i.indisvalid THEN 'invalid'
        WHEN i.indexprs IS NOT NULL THEN 'expression' WHEN i.indpred IS NOT NULL THEN 'partial'
        WHEN i.indisexclusion THEN 'overlaps' END AS flaw,
      i.indisunique OR i.indisexclusion AS constrains, i.indisvalid AND i.indpred IS NULL AS whole,
      i.indisunique AND NOT i.indisexclusion AND i.indisvalid AND i.indpred IS NULL AND i.indexprs IS NULL AS plain,
      pg_catalog.pg_get_indexdef(i.indexrelid) LIKE '% NULLS NOT DISTINCT%' AS nulls_equal,
      NOT EXISTS (
        SELECT 1 FROM pg_catalog.pg_collation l WHERE l.oid = ANY (i.indcollation) AND NOT l.collisdeterministic
      ) AS deterministic
    FROM pg_catalog.pg_index i JOIN pg_catalog.pg_class c ON c.oid = i.indexrelid
    WHERE i.indrelid IN (${oids}) AND (i.indrelid = ${relation.oid} OR NOT c.relispartition)`
  const constraintsSql = `
    SELECT conname, contype, convalidated, conkey, confkey, conrelid, confrelid, conrelid::regclass::text AS owner
    FROM pg_catalog.pg_constraint WHERE conrelid IN (${oids}) OR confrelid IN (${oids})`
  // The bits of tgtype: 1 is FOR EACH ROW, 2 BEFORE, 4 INSERT, 8 DELETE, 16 UPDATE and 64 INSTEAD OF.
  const triggersSql = `
    SELECT (t.tgtype & 2) = 0 AS fires_after, t.tgtype, p.prosrc FROM pg_catalog.pg_trigger t
    JOIN pg_catalog.pg_proc p ON p.oid = t.tgfoid
    WHERE t.tgrelid IN (${oids}) AND NOT t.tgisinternal AND t.tgenabled <> 'D'`
  const found = yield* selectTogether(sql, [indexesSql, constraintsSql, triggersSql, ...columnQueries(relation.oid)])
  const [allIndexes = [], constraints = [], allTriggers = [], ...ofColumns] = found as Array<Array<Row>>
  const columns = yield* readColumns(sql, ofColumns)
  const indexes = allIndexes.filter((row) => row.constrains === "t")
  const triggers = allTriggers.filter((row) => Number(row.tgtype) & 20)

  const nameOf = (number: number): string => columns.find((column) => column.number === number)?.name ?? ""
  const own = constraints.filter((row) => oids.includes(row.conrelid!))
  const escapedName = relation.name.replace(/[^\w]/g, "\\$&")
  const usesTable = new RegExp(`\\b(from|join|update|into)\\s+(only\\s+)?(\\S+\\.)?"?${escapedName}(?!\\w)`, "i")
  return {
    ...relation,
    columns,
    uniqueIndexes: indexes.map((row) => ({
      name: row.relname!,
      expressions: row.expressions ?? "",
      flaw: row.flaw as UniqueIndex["flaw"],
      columns: numbersIn(row.indkey).slice(0, Number(row.indnkeyatts)).map(nameOf),
      isPrimary: row.indisprimary === "t" && row.indrelid === relation.oid,
      isPlain: row.plain === "t" && row.indrelid === relation.oid,
      isDeferrable: row.indimmediate !== "t",
      nullsAreEqual: row.nulls_equal === "t",
      isDeterministic: row.deterministic === "t",
    })),
    indexedColumns: allIndexes.filter((row) => row.whole === "t").map((row) => nameOf(numbersIn(row.indkey)[0]!)),
    hasTriggers: triggers.length > 0,
    hasDeleteTriggers: allTriggers.some((row) => Number(row.tgtype) & 8),
    mayDivertRows:
      relation.hasRules || triggers.some(({ tgtype }) => (Number(tgtype) & 5) === 5 && Number(tgtype) & 66),
    hasSelfReadingTrigger: triggers.some((row) => row.fires_after === "t" && usesTable.test(row.prosrc!)),
    hasForeignKeys: own.some((row) => row.contype === "f"),
    refersToItself: own.some((row) => oids.includes(row.confrelid!)),
    selfReferences: own
      .filter((row) => row.conrelid === relation.oid && row.confrelid === relation.oid)
      .map((row) => ({
        name: row.conname!,
        from: numbersIn(row.conkey).map(nameOf),
        to: numbersIn(row.confkey).map(nameOf),
      })),
    hasMultiColumnChecks: own.some((row) => row.contype === "c" && numbersIn(row.conkey).length !== 1),
    hasUncheckedRows: own.some((row) => row.convalidated !== "t"),
    constraintColumns: new Map(
      own
        .filter((row) => row.conrelid === relation.oid && numbersIn(row.conkey).length === 1)
        .map((row) => [row.conname!, nameOf(numbersIn(row.conkey)[0]!)]),
    ),
    referencedBy: constraints
      .filter((row) => oids.includes(row.confrelid!))
      .map((row) => ({ constraint: row.conname!, table: row.owner! })),
  }
})

export const sameNames = (a: ReadonlyArray<string>, b: ReadonlyArray<string>): boolean =>
  a.length === b.length && a.every((name) => b.includes(name))

export const primaryKeyOf = (table: Table): ReadonlyArray<string> =>
  table.uniqueIndexes.find((index) => index.isPrimary)?.columns ?? []

export const noSuchColumn = (table: Table, name: string): string => {
  const column = table.columns.find((candidate) => candidate.name === name)
  if (column) return `Column "${name}" of ${table.label} is generated, so it can't be given a value.`
  const names = table.columns.map((candidate) => candidate.name)
  return `${table.label} has no column "${name}".${didYouMean(name, names) || ` It has: ${names.join(", ")}.`}`
}

export const isTable = (table: Table): boolean => table.kind === "r" || table.kind === "p"
export const isOrdinary = (table: Table): boolean => isTable(table) && !table.hasRules
