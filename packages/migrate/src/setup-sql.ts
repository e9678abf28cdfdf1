import {
  type Dialect,
  identifier,
  identifiers,
  literal,
  nameIn,
  qualified,
  type Routing,
  type Table,
} from "@pgbarge/core/internal"

/** A serial's default is copied as it is, and an identity becomes such a default, so both tables draw from one sequence. */
export const auxiliarySql = (
  main: Table,
  auxiliary: string,
  foreignKeys: ReadonlyArray<string>,
  hasIdentity: boolean,
): Array<string> => [
  // Relyt, which has no identity columns, doesn't know the word.
  `CREATE TABLE ${auxiliary} (LIKE ${main.sql} INCLUDING ALL${hasIdentity ? " EXCLUDING IDENTITY" : ""})`,
  ...main.columns
    .filter((column) => column.sequence)
    .map((column) => `ALTER TABLE ${auxiliary} ALTER COLUMN ${identifier(column.name)} SET DEFAULT ${column.default}`),
  ...foreignKeys.map((constraint) => `ALTER TABLE ${auxiliary} ADD ${constraint}`),
]

export const listSql = ({ smallTable, undistributed }: Dialect, list: string, isSuperuser: boolean): string =>
  `CREATE TABLE ${list} (routing_id text PRIMARY KEY, store_table_name text NOT NULL)${smallTable}${isSuperuser ? undistributed : ""}`

const channelOf = (main: Table): string => `${main.name}_relyt_routing_channel`

export const triggerSql = ({ main, list }: Routing): Array<string> => {
  const notify = qualified(list.schema, `${list.name}_notify`)
  const body = `BEGIN NOTIFY ${identifier(channelOf(main.table))}; RETURN NULL; END`
  return [
    `CREATE OR REPLACE FUNCTION ${notify}() RETURNS trigger LANGUAGE plpgsql AS ${literal(body)}`,
    `CREATE TRIGGER pgbarge_notify AFTER INSERT OR UPDATE OR DELETE ON ${list.sql} FOR EACH ROW EXECUTE PROCEDURE ${notify}()`,
  ]
}

export const viewSql = ({ main, auxiliary }: Routing, view: string): string => {
  const selects = [main, auxiliary].map((side) => {
    const names = main.table.columns.map(({ name }) => nameIn(side, main, name))
    return `SELECT ${identifiers(names)} FROM ${side.table.sql}`
  })
  return `CREATE VIEW ${view} AS ${selects.join(" UNION ALL ")}`
}

/** A privilege that a role has on the main table. */
export interface Grant {
  /** Null for PUBLIC. */
  readonly role: string | null
  readonly privilege: string
}

export const grantsOfSql = ({ oid }: Table): string => `
  SELECT r.rolname AS role, a.privilege_type AS privilege
  FROM pg_catalog.pg_class c CROSS JOIN aclexplode(COALESCE(c.relacl, acldefault('r', c.relowner))) AS a
  LEFT JOIN pg_catalog.pg_roles r ON r.oid = a.grantee
  WHERE c.oid = ${oid} AND r.rolname IS DISTINCT FROM current_user`

/** Grants `what` to the roles that have one of `privileges` on the main table. */
export const grantSql = (
  grants: ReadonlyArray<Grant>,
  privileges: ReadonlyArray<string>,
  what: string,
): Array<string> => {
  const roles = grants
    .filter(({ privilege }) => privileges.includes(privilege))
    .map(({ role }) => (role === null ? "PUBLIC" : identifier(role)))
  return roles.length > 0 ? [`GRANT ${what} TO ${[...new Set(roles)].join(", ")}`] : []
}
