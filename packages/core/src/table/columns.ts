import * as Effect from "effect/Effect"
import type { SqlError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import { literal, qualified } from "../sql/quote.ts"

/** A type with its domains resolved. */
export interface BaseType {
  readonly oid: number
  /** `pg_type.typname`, such as "int4" or "_text". */
  readonly name: string
  /** For casts. It has no length or precision, because an explicit cast to varchar(n) cuts where an INSERT refuses. */
  readonly sql: string
  readonly isBuiltIn: boolean
  readonly isEnum: boolean
  /** Whether the declared type is a domain over this one. */
  readonly isDomain: boolean
  readonly delimiter: string
  readonly element?: BaseType | undefined
}

export interface Column {
  readonly name: string
  readonly number: number
  readonly type: BaseType
  /** As in the table's definition, with its length or precision. */
  readonly declaredType: string
  readonly declaredTypeName: string
  /** The type modifier, a domain's too; -1 for none. */
  readonly modifier: number
  readonly notNull: boolean
  /** SQL for what the server fills in: a default, a domain's default, or an identity's next value. */
  readonly default: string | undefined
  readonly isGenerated: boolean
  readonly isAlwaysIdentity: boolean
  /** The sequence that fills it. */
  readonly sequence: string | undefined
}

type Text<Names extends string> = Record<Names, string>
type TypeRow = Text<
  "oid" | "typname" | "nspname" | "typtype" | "typbasetype" | "typtypmod" | "element" | "typdelim"
> & {
  default: string | null
}
type ColumnRow = Text<"attname" | "attnum" | "atttypid" | "atttypmod" | "attnotnull" | "attidentity" | "attgenerated"> &
  Text<"declared"> & { default: string | null; sequence: string | null }

const typesSql = (oids: string): string => `
      SELECT t.oid, t.typname, n.nspname, t.typtype, t.typbasetype, t.typtypmod, t.typdelim,
        CASE WHEN t.typcategory = 'A' THEN t.typelem ELSE 0 END AS element,
        pg_catalog.pg_get_expr(t.typdefaultbin, 0) AS "default"
      FROM pg_catalog.pg_type t JOIN pg_catalog.pg_namespace n ON n.oid = t.typnamespace
      WHERE t.oid IN (${oids})`

/** Those types, and the ones that they are made of. */
const withParts = Effect.fnUntraced(function* (sql: SqlSession, first: ReadonlyArray<TypeRow>) {
  const types = new Map<string, TypeRow>()
  for (let rows = first; ; ) {
    for (const row of rows) types.set(row.oid, row)
    const wanted = rows.flatMap((row) => [row.typbasetype, row.element]).filter((oid) => oid !== "0" && !types.has(oid))
    if (wanted.length === 0) return types
    rows = (yield* sql.query<TypeRow>(typesSql(wanted.join(", ")))).rows
  }
})

const resolveType = (types: ReadonlyMap<string, TypeRow>, oid: string): BaseType => {
  const type = types.get(oid)!
  if (type.typtype === "d") return { ...resolveType(types, type.typbasetype), isDomain: true }
  return {
    oid: Number(oid),
    name: type.typname,
    sql: qualified(type.nspname, type.typname),
    isBuiltIn: type.nspname === "pg_catalog",
    isEnum: type.typtype === "e",
    isDomain: false,
    delimiter: type.typdelim,
    element: type.element === "0" ? undefined : resolveType(types, type.element),
  }
}

const resolveModifier = (types: ReadonlyMap<string, TypeRow>, oid: string, modifier: string): number => {
  const type = types.get(oid)!
  return modifier === "-1" && type.typtype === "d"
    ? resolveModifier(types, type.typbasetype, type.typtypmod)
    : Number(modifier)
}

/** Two queries, whose results `readColumns` takes. */
export const columnQueries = (tableOid: string): ReadonlyArray<string> => [
  // An identity's sequence depends on its column; a serial's default depends on its sequence, owned or not.
  `
    SELECT a.attname, a.attnum, a.atttypid, a.atttypmod, a.attnotnull, a.attidentity, a.attgenerated,
      pg_catalog.format_type(a.atttypid, a.atttypmod) AS declared, pg_catalog.pg_get_expr(d.adbin, d.adrelid) AS "default",
      CASE WHEN a.attidentity <> '' THEN (
        SELECT min(p.objid::regclass::text) FROM pg_catalog.pg_depend p
        WHERE p.refobjid = a.attrelid AND p.refobjsubid = a.attnum AND p.deptype = 'i' AND p.classid = 'pg_class'::regclass
      ) WHEN pg_catalog.pg_get_expr(d.adbin, d.adrelid) LIKE 'nextval(%::regclass)' THEN (
        SELECT min(p.refobjid::regclass::text) FROM pg_catalog.pg_depend p
        WHERE p.objid = d.oid AND p.classid = 'pg_attrdef'::regclass AND p.refobjid <> a.attrelid
          AND p.refclassid = 'pg_class'::regclass
      ) END AS sequence
    FROM pg_catalog.pg_attribute a
    LEFT JOIN pg_catalog.pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum
    WHERE a.attrelid = ${tableOid} AND a.attnum > 0 AND NOT a.attisdropped`,
  typesSql(`SELECT atttypid FROM pg_catalog.pg_attribute WHERE attrelid = ${tableOid} AND attnum > 0`),
]

export const readColumns = Effect.fnUntraced(function* (
  sql: SqlSession,
  [columnRows, typeRows]: ReadonlyArray<ReadonlyArray<object>>,
): Effect.fn.Return<Array<Column>, SqlError> {
  const rows = (columnRows as ReadonlyArray<ColumnRow>).toSorted((a, b) => Number(a.attnum) - Number(b.attnum))
  const types = yield* withParts(sql, typeRows as ReadonlyArray<TypeRow>)
  return rows.map((row) => ({
    name: row.attname,
    number: Number(row.attnum),
    type: resolveType(types, row.atttypid),
    declaredType: row.declared,
    declaredTypeName: types.get(row.atttypid)!.typname,
    modifier: resolveModifier(types, row.atttypid, row.atttypmod),
    notNull: row.attnotnull === "t",
    default:
      row.default ??
      (row.sequence ? `nextval(${literal(row.sequence)}::regclass)` : (types.get(row.atttypid)!.default ?? undefined)),
    isGenerated: row.attgenerated !== "",
    isAlwaysIdentity: row.attidentity === "a",
    sequence: row.sequence ?? undefined,
  }))
})
