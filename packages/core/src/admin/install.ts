import * as Effect from "effect/Effect"
import { createSchemaSql, readFormat } from "../checkpoint/migrate.ts"
import { defaultSchema, feedTablesSql, migrationSql, tablesIn, waitingRoomSql } from "../checkpoint/tables.ts"
import type { Fault } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import { detectDialect } from "../server/choose-dialect.ts"
import type { Dialect } from "../server/dialect.ts"
import { identifier, identifiers } from "../sql/quote.ts"
import { findConfigFunction, type LoaderConfig } from "./loader-config.ts"

export interface InstallOptions {
  readonly checkpointSchema?: string | undefined
  /** Roles that will run loads. */
  readonly grantTo?: ReadonlyArray<string> | undefined
}

const settingsTable = "relyt_sys.pgbarge_s3_settings"
const textFields = ["endpoint", "region", "bucket_name", "prefix", "access_key", "secret_key"]
const numberFields = { concurrency: 20, part_size: 5242880, import_timeout: 1800, import_error_sleep_time: 10 }

const fieldList = (withDefaults: boolean): string =>
  [
    ...textFields.map((name) => `${name} text`),
    ...Object.entries(numberFields).map(([name, value]) => `${name} integer${withDefaults ? ` DEFAULT ${value}` : ""}`),
  ].join(",\n  ")

const createType = `CREATE TYPE relyt_sys.loader_s3_config AS (\n  ${fieldList(false)}\n);`

// Row security with no policy shuts out the roles that a default privilege or pg_read_all_data would let in.
const createFunction = (dialect: Dialect): string => `CREATE TABLE IF NOT EXISTS ${settingsTable} (
  ${fieldList(true)}
)${dialect.smallTable};
REVOKE ALL ON ${settingsTable} FROM PUBLIC;
${dialect.procedural ? `ALTER TABLE ${settingsTable} ENABLE ROW LEVEL SECURITY;\n` : ""}CREATE FUNCTION relyt_sys.loader_config() RETURNS relyt_sys.loader_s3_config
  LANGUAGE sql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp
  AS 'SELECT json_populate_record(NULL::relyt_sys.loader_s3_config, row_to_json(s)) FROM ${settingsTable} s LIMIT 1';
REVOKE ALL ON FUNCTION relyt_sys.loader_config() FROM PUBLIC;`

/** An administrator's own function is left as it is. Relyt may have no DO blocks, so there the caller looks first. */
const configSql = (dialect: Dialect): string =>
  !dialect.procedural
    ? `${createType}\n${createFunction(dialect)}`
    : `DO $install$ BEGIN
IF to_regtype('relyt_sys.loader_s3_config') IS NULL THEN
${createType}
END IF;
IF to_regprocedure('relyt_sys.loader_config()') IS NULL THEN
${createFunction(dialect)}
END IF;
END $install$;`

const grantSql = (dialect: Dialect, schema: string, roles: ReadonlyArray<string>): string => {
  const { format, waiting, replace, ...always } = tablesIn(schema)
  const written = dialect.procedural ? { ...always, waiting, replace } : always
  const to = `TO ${identifiers(roles)};`
  return `GRANT USAGE ON SCHEMA ${identifiers([...new Set([schema, defaultSchema])])} ${to}
GRANT SELECT ON ${format} ${to}
GRANT SELECT, INSERT, UPDATE, DELETE ON ${Object.values(written).join(", ")} ${to}
GRANT EXECUTE ON FUNCTION relyt_sys.loader_config() ${to}`
}

const objectsSql = (dialect: Dialect, options: InstallOptions, withConfig: boolean): string => {
  const schema = options.checkpointSchema ?? defaultSchema
  const grants = options.grantTo?.length ? grantSql(dialect, schema, options.grantTo) : ""
  return [
    migrationSql(tablesIn(schema), dialect, 0),
    dialect.procedural ? waitingRoomSql(tablesIn(schema)) : "",
    feedTablesSql(tablesIn(schema), dialect),
    withConfig ? configSql(dialect) : "",
    grants,
  ]
    .filter(Boolean)
    .join("\n")
}

const schemasOf = (options: InstallOptions): Array<string> => [
  ...new Set([defaultSchema, options.checkpointSchema ?? defaultSchema]),
]

/** The script for an administrator. It holds no key. */
export const installSql = (dialect: Dialect, options: InstallOptions): string =>
  [
    ...schemasOf(options).map((schema) => `CREATE SCHEMA IF NOT EXISTS ${identifier(schema)};`),
    objectsSql(dialect, options, true),
    "",
    "-- To stage loads in a bucket by default, fill this in:",
    `-- INSERT INTO ${settingsTable} (${textFields.join(", ")})`,
    "-- VALUES ('s3.amazonaws.com', 'us-east-1', 'BUCKET', 'PREFIX', 'ACCESS KEY', 'SECRET KEY');\n",
  ].join("\n")

export const install = Effect.fnUntraced(function* (
  sql: SqlSession,
  options: InstallOptions,
): Effect.fn.Return<void, Fault> {
  yield* readFormat(sql, options.checkpointSchema ?? defaultSchema)
  const schemas = yield* Effect.forEach(schemasOf(options), (schema) => createSchemaSql(sql, schema))
  const withConfig = (yield* findConfigFunction(sql)) === "missing"
  yield* sql.query(schemas.join("") + objectsSql(yield* detectDialect(sql), options, withConfig))
})

/** Sets what our LOADER_CONFIG returns. False where the function is an administrator's own, which we leave alone. */
export const storeBucket = Effect.fnUntraced(function* (
  sql: SqlSession,
  { endpoint, region, bucket, prefix, keys }: Pick<LoaderConfig, "endpoint" | "region" | "bucket" | "prefix" | "keys">,
): Effect.fn.Return<boolean, Fault> {
  const ours = yield* sql.query(
    `SELECT 1 FROM pg_catalog.pg_proc WHERE proname = 'loader_config' AND prosrc LIKE '%${settingsTable}%'`,
  )
  if (ours.count === 0) return false
  yield* sql.query(`INSERT INTO ${settingsTable} (prefix) SELECT '' WHERE NOT EXISTS (SELECT 1 FROM ${settingsTable})`)
  // As parameters, so that no key is in the statement's text.
  const values = [endpoint, region, bucket, prefix, keys?.accessKeyId, keys?.secretAccessKey].map(
    (value) => value ?? null,
  )
  yield* sql.query(
    `UPDATE ${settingsTable} SET ${textFields.map((name, index) => `${name} = $${index + 1}`).join(", ")}`,
    values,
  )
  return true
})
