import * as Effect from "effect/Effect"
import { type Fault, LoadError, type SqlError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import { identifier, literal, qualified } from "../sql/quote.ts"
import { nearest } from "./nearest.ts"
import { selectTogether } from "./together.ts"

export interface TableName {
  readonly schema: string | undefined
  readonly name: string
}

export interface Relation {
  readonly oid: string
  readonly schema: string
  readonly name: string
  /** For SQL text. */
  readonly sql: string
  /** For people and checkpoints: quoted only where it must be. */
  readonly label: string
  readonly kind: string
  readonly hasRules: boolean
  readonly hasRowSecurity: boolean
}

const namePart = String.raw`("(?:[^"\0]|"")+"|[^".\0]+)`
const namePattern = new RegExp(`^(?:${namePart}\\.)?${namePart}$`)
const lowerCase = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase())

/** As SQL reads it: unquoted parts fold to lower case, unless `fold` says otherwise. */
export const parseTableName = (text: string, fold = lowerCase): Effect.Effect<TableName, LoadError> => {
  const match = namePattern.exec(text.trim())
  const unquote = (part: string): string => (part[0] === '"' ? part.slice(1, -1).replaceAll('""', '"') : fold(part))
  if (match) return Effect.succeed({ schema: match[1] && unquote(match[1]), name: unquote(match[2]!) })
  const message = `${JSON.stringify(text)} is not a table name. Write schema.table, with double quotes around a part that holds a dot.`
  return Effect.fail(new LoadError({ reason: "InvalidOption", message }))
}

export const tableSql = ({ schema, name }: TableName): string =>
  schema === undefined ? identifier(name) : qualified(schema, name)

const relations = `
  SELECT c.oid, n.nspname, c.relname, c.relkind, c.relhasrules, c.relrowsecurity,
    concat(quote_ident(n.nspname), '.', quote_ident(c.relname)) AS label
  FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'v', 'f', 'm')`

type RelationRow = Record<
  "oid" | "nspname" | "relname" | "relkind" | "relhasrules" | "relrowsecurity" | "label",
  string
>

const toRelation = (row: RelationRow): Relation => ({
  oid: row.oid,
  schema: row.nspname,
  name: row.relname,
  sql: qualified(row.nspname, row.relname),
  label: row.label,
  kind: row.relkind,
  hasRules: row.relhasrules === "t",
  hasRowSecurity: row.relrowsecurity === "t",
})

/** The tables of that name: in the schema, on the search path if there is none, or anywhere. */
export const findRelations = (
  sql: SqlSession,
  { schema, name }: TableName,
  where: "named" | "anywhere" = "named",
): Effect.Effect<Array<Relation>, SqlError> => {
  if (where === "anywhere") return Effect.map(findEach(sql, [{ schema: undefined, name }]), ([found]) => found!)
  const inSchema = "(n.nspname = $2::name OR $2 IS NULL AND pg_catalog.pg_table_is_visible(c.oid))"
  const found = sql.query<RelationRow>(`${relations} AND c.relname = $1::name AND ${inSchema}`, [name, schema ?? null])
  return Effect.map(found, ({ rows }) => rows.map(toRelation))
}

/** The tables of each name, in one round trip. A name without a schema is looked for in all. */
export const findEach = (
  sql: SqlSession,
  names: ReadonlyArray<TableName>,
): Effect.Effect<Array<Array<Relation>>, SqlError> => {
  const queries = names.map(
    ({ schema, name }) =>
      `${relations} AND c.relname = ${literal(name)}::name${schema === undefined ? "" : ` AND n.nspname = ${literal(schema)}::name`}`,
  )
  return Effect.map(selectTogether(sql, queries), (results) =>
    results.map((rows) => rows.map((row) => toRelation(row as RelationRow))),
  )
}

/** Finds a table by the name that a user typed. A shell eats quotes, so the letter case as typed is tried too. */
export const findTable = Effect.fnUntraced(function* (
  sql: SqlSession,
  text: string,
): Effect.fn.Return<Relation | undefined, Fault> {
  const [folded] = yield* findRelations(sql, yield* parseTableName(text))
  return folded ?? (yield* findRelations(sql, yield* parseTableName(text, (part) => part)))[0]
})

export const requireTable = Effect.fnUntraced(function* (
  sql: SqlSession,
  text: string,
): Effect.fn.Return<Relation, Fault> {
  const relation = yield* findTable(sql, text)
  if (relation) return relation
  const { schema, name } = yield* parseTableName(text)
  const { rows } = yield* sql.query<RelationRow>(
    `${relations} AND n.nspname !~ '^(pg_|information_schema$|relyt_sys$)' ORDER BY n.nspname LIMIT 5000`,
  )
  const spell = (row: RelationRow): string => (schema === undefined ? row.relname : `${row.nspname}.${row.relname}`)
  const closest = nearest(schema === undefined ? name : `${schema}.${name}`, rows.map(spell))
  const suggestion = rows.find((row) => spell(row) === closest)
  const remedy = suggestion ? `Did you mean ${suggestion.label}?` : "Check the name and the database, or create it."
  return yield* new LoadError({ reason: "InvalidTarget", message: `Table ${text} doesn't exist. ${remedy}` })
})
