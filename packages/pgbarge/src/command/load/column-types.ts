import type { Target } from "@pgbarge/core/internal"
import type { ColumnType, Nesting } from "@pgbarge/formats"
import type { Session } from "../session.ts"

// What the readers must know of the server's types, beyond their names.

type BaseType = Target["columns"][number]["type"]
type TypeRow = Record<"oid" | "name" | "kind", string> & { parts: string | null }

/** pg_range has multiranges only from PostgreSQL 14 on. */
const typesSql = (oids: ReadonlyArray<string>): string => `
  SELECT t.oid, t.typname AS name,
    CASE WHEN t.typinput = 'pg_catalog.array_in'::regproc THEN 'a' ELSE t.typtype::text END AS kind,
    CASE t.typtype WHEN 'd' THEN t.typbasetype::text WHEN 'b' THEN nullif(t.typelem, 0)::text WHEN 'c' THEN (
      SELECT string_agg(a.atttypid::text, ' ' ORDER BY a.attnum) FROM pg_catalog.pg_attribute a
      WHERE a.attrelid = t.typrelid AND a.attnum > 0 AND NOT a.attisdropped
    ) ELSE (
      SELECT r.rngsubtype::text FROM pg_catalog.pg_range r
      WHERE t.oid::text IN (r.rngtypid::text, to_jsonb(r) ->> 'rngmultitypid')
    ) END AS parts
  FROM pg_catalog.pg_type t WHERE t.oid IN (${oids.join(", ")})`

const kinds: Readonly<Record<string, Nesting["kind"]>> = { a: "array", r: "range", m: "multirange", c: "row" }

/** The readers know the server's own types by name, so only a user's are looked up. */
export const describeTypes = async (session: Session, types: ReadonlyArray<BaseType>): Promise<ColumnType[]> => {
  const known = new Map<string, TypeRow>()
  const partsOf = (row: TypeRow): string[] => row.parts?.split(" ") ?? []
  let wanted = types.filter((type) => !type.isBuiltIn).map((type) => String(type.oid))
  while (wanted.length > 0) {
    const { rows } = await session.ask(session.driver.query<TypeRow>(typesSql(wanted)))
    for (const row of rows) known.set(row.oid, row)
    wanted = rows.flatMap(partsOf).filter((oid) => !known.has(oid))
  }
  const describe = (oid: string): ColumnType => {
    const row = known.get(oid)!
    if (row.kind === "d") return describe(row.parts!)
    const kind = kinds[row.kind]
    return { type: row.name, nesting: kind ? { kind, of: partsOf(row).map(describe) } : null }
  }
  return types.map((type) => (type.isBuiltIn ? { type: type.name } : describe(String(type.oid))))
}

const hasMoney = ({ type, nesting }: ColumnType): boolean => /^_?money$/.test(type) || !!nesting?.of.some(hasMoney)

/** The server's `lc_monetary` says how it reads money, and how many decimals it stores, so it can't just be set. */
export const moneyMarkOf = async (session: Session, types: ReadonlyArray<ColumnType>): Promise<string | undefined> => {
  if (!types.some(hasMoney)) return undefined
  const { rows } = await session.ask(session.driver.query("SELECT 1.5::money::text AS amount"))
  return /1(\D)5/.exec(rows[0]!.amount!)?.[1] ?? ""
}
