import type { SqlSession } from "@pgbarge/core"
import {
  createSchemaSql,
  type Dialect,
  type Fault,
  findRelations,
  findRouting,
  identifier,
  qualified,
  type Routing,
  routingNames,
  type Table,
} from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import { invalid } from "./inspect.ts"
import type { MigrationOptions } from "./options.ts"
import type { TableReport } from "./report.ts"
import { briefWaitMs, lockWithin, type Session, transact } from "./session.ts"
import { auxiliarySql, type Grant, grantSql, grantsOfSql, listSql, triggerSql, viewSql } from "./setup-sql.ts"

const longestName = 63
const rowPrivileges = ["SELECT", "INSERT", "UPDATE", "DELETE"]

const viewOf = (main: Table) => ({ schema: main.schema, name: `${main.name}_all` })

const exists = (sql: SqlSession, from: string) =>
  Effect.map(sql.query(`SELECT 1 FROM ${from}`), ({ count }) => count > 0)

/** Finds which parts are missing, and fails if they can't be made safely. */
const survey = Effect.fnUntraced(function* (sql: SqlSession, main: Table) {
  const names = routingNames(main)
  if (Buffer.byteLength(names.auxiliary.name) > longestName) {
    return yield* invalid(
      `The name ${names.auxiliary.name} would be over ${longestName} bytes. Give ${main.label} a shorter name.`,
    )
  }
  const namesakes = yield* findRelations(sql, names.auxiliary, "anywhere")
  const auxiliary = namesakes.find(({ schema }) => schema === main.schema)
  if (!auxiliary && namesakes.length > 0) {
    return yield* invalid(
      `${main.label} would share the routing table relyt_sys.${names.list.name} with ${namesakes[0]!.label}, since that name has no schema in it. Rename one of the main tables.`,
    )
  }
  const [list] = yield* findRelations(sql, names.list)
  const [view] = yield* findRelations(sql, viewOf(main))
  if (main.hasRowSecurity && !(auxiliary && view)) {
    return yield* invalid(
      `${main.label} has row security, which a new auxiliary table and view would bypass. Create ${names.auxiliary.name} and ${viewOf(main).name} yourself, with its policies.`,
    )
  }
  const readsAuxiliary = `pg_catalog.pg_rewrite r JOIN pg_catalog.pg_depend d ON d.objid = r.oid
    WHERE r.ev_class = ${view?.oid ?? 0} AND d.refobjid = ${auxiliary?.oid ?? 0}`
  const notifies = `pg_catalog.pg_trigger t JOIN pg_catalog.pg_proc p ON p.oid = t.tgfoid
    WHERE t.tgrelid = ${list?.oid ?? 0} AND p.prosrc ILIKE '%notify%'`
  const warnings = [
    view &&
      !(yield* exists(sql, readsAuxiliary)) &&
      `No view over both tables was made, since the name ${view.label} is taken.`,
    !auxiliary &&
      main.hasTriggers &&
      `The triggers of ${main.label} aren't copied to its auxiliary table. Create there those that you need.`,
  ].filter((warning) => typeof warning === "string")
  return {
    missing: { auxiliary: !auxiliary, list: !list, trigger: !(yield* exists(sql, notifies)), view: !view },
    warnings,
  }
})

type Missing = Effect.Success<ReturnType<typeof survey>>["missing"]

/** Whoever could use the main table can go on: the new parts get its privileges. */
const create = Effect.fnUntraced(function* (
  sql: SqlSession,
  dialect: Dialect,
  main: Table,
  missing: Missing,
  routingColumn: string | undefined,
): Effect.fn.Return<void, Fault> {
  const run = (...statements: Array<string>) => Effect.forEach(statements, (statement) => sql.query(statement))
  const names = routingNames(main)
  const { rows: grants } = yield* sql.query<Grant>(grantsOfSql(main))
  if (missing.auxiliary) {
    const auxiliary = qualified(main.schema, names.auxiliary.name)
    const { rows } = yield* sql.query<{ conname: string; definition: string }>(`
      SELECT conname, pg_catalog.pg_get_constraintdef(oid) AS definition FROM pg_catalog.pg_constraint
      WHERE conrelid = ${main.oid} AND contype = 'f' AND conparentid = 0`)
    const foreignKeys = rows.map((row) => `CONSTRAINT ${identifier(row.conname)} ${row.definition}`)
    const hasIdentity = yield* exists(sql, `pg_catalog.pg_attribute WHERE attrelid = ${main.oid} AND attidentity <> ''`)
    yield* run(
      ...auxiliarySql(main, auxiliary, foreignKeys, hasIdentity),
      ...rowPrivileges.flatMap((privilege) => grantSql(grants, [privilege], `${privilege} ON ${auxiliary}`)),
      ...main.columns.flatMap(({ sequence }) =>
        sequence ? grantSql(grants, ["INSERT"], `USAGE ON SEQUENCE ${sequence}`) : [],
      ),
    )
  }
  if (missing.list) {
    const list = qualified("relyt_sys", names.list.name)
    const isSuperuser = yield* exists(sql, "pg_catalog.pg_roles WHERE rolname = current_user AND rolsuper")
    yield* run(
      (yield* createSchemaSql(sql, "relyt_sys")) + listSql(dialect, list, isSuperuser),
      ...grantSql(grants, rowPrivileges, "USAGE ON SCHEMA relyt_sys"),
      ...grantSql(grants, rowPrivileges, `SELECT ON ${list}`),
      ...grantSql(grants, ["DELETE"], `INSERT, DELETE ON ${list}`),
    )
  }
  const routing = (yield* findRouting(sql, main, routingColumn)) as Routing
  if (missing.trigger) yield* run(...triggerSql(routing))
  const view = qualified(main.schema, viewOf(main).name)
  if (missing.view) yield* run(viewSql(routing, view), ...grantSql(grants, ["SELECT"], `SELECT ON ${view}`))
})

/** Creates what is missing, in one transaction. */
export const setUp = (
  session: Session,
  main: Table,
  { dryRun, routingColumn }: MigrationOptions,
): Effect.Effect<Pick<TableReport, "created" | "warnings">, Fault> =>
  transact(
    session,
    Effect.fnUntraced(function* (transaction) {
      // It keeps out a second set-up, and no reader or writer.
      const lock = `LOCK TABLE ${main.sql} IN SHARE UPDATE EXCLUSIVE MODE`
      if (!dryRun) yield* lockWithin(session, transaction, lock, briefWaitMs)
      const { missing, warnings } = yield* survey(transaction, main)
      if (!dryRun) yield* create(transaction, session.dialect, main, missing, routingColumn)
      const { auxiliary, list } = routingNames(main)
      const created = [
        missing.auxiliary && `table ${main.schema}.${auxiliary.name}`,
        missing.list && `table ${list.schema}.${list.name}`,
        missing.trigger && `trigger pgbarge_notify on ${list.schema}.${list.name}`,
        missing.view && `view ${main.schema}.${viewOf(main).name}`,
      ].filter((part) => part !== false)
      return { created, warnings }
    }),
  )
