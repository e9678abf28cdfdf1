import * as Effect from "effect/Effect"
import { type Fault, LoadError, type SqlError } from "../errors.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import type { StorageKeys } from "../ports/storage.ts"

/** What `relyt_sys.LOADER_CONFIG()` or `SDK_LOADER_CONFIG` gives. What it leaves out or empty is `undefined`. */
export interface LoaderConfig {
  readonly bucket: string | undefined
  readonly prefix: string
  readonly endpoint: string | undefined
  readonly region: string | undefined
  readonly keys: StorageKeys | undefined
  readonly partConcurrency: number | undefined
  readonly partSize: number | undefined
  readonly importTimeoutMs: number | undefined
  readonly retryDelayMs: number | undefined
}

/** Whether the function is there, and whether this role may call it. */
export const findConfigFunction = (sql: SqlSession): Effect.Effect<"missing" | "denied" | "callable", SqlError> =>
  Effect.map(
    sql.query(`
      SELECT has_schema_privilege(n.oid, 'USAGE') AND has_function_privilege(p.oid, 'EXECUTE') AS callable
      FROM pg_catalog.pg_proc p JOIN pg_catalog.pg_namespace n ON n.oid = p.pronamespace
      WHERE n.nspname = 'relyt_sys' AND p.proname = 'loader_config' AND p.pronargs = 0`),
    ({ rows: [row] }) => (!row ? "missing" : row.callable === "t" ? "callable" : "denied"),
  )

type Settings = Record<string, string | null | undefined>

const callFunction = Effect.fnUntraced(function* (sql: SqlSession): Effect.fn.Return<Settings | undefined, Fault> {
  const found = yield* findConfigFunction(sql)
  if (found === "missing") return undefined
  if (found === "denied") {
    return yield* new LoadError({
      reason: "Unsupported",
      message: `This role may not call relyt_sys.LOADER_CONFIG(). Have an administrator GRANT EXECUTE on it and USAGE on its schema, or name the storage ("s3://bucket/prefix" or "none").`,
    })
  }
  return (yield* sql.query("SELECT * FROM relyt_sys.loader_config()")).rows[0] ?? {}
})

/** The Go SDK's strategies that go through S3. It takes the first where none is set. */
const stagingStrategies = [2, 3]
/** What its install script puts in place of a bucket. */
const placeholderBucket = "your-bucket"

/** The settings of today's Go SDK, if this role may read them. Under its other strategies the store's are dummies. */
const readSdkTable = Effect.fnUntraced(function* (sql: SqlSession): Effect.fn.Return<Settings | undefined, Fault> {
  const readable = yield* sql.query(`
    SELECT 1 FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
    WHERE n.nspname = 'relyt_sys' AND c.relname = 'sdk_loader_config'
      AND has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')`)
  if (readable.count === 0) return undefined
  const { rows } = yield* sql.query("SELECT config_name, config_value FROM relyt_sys.sdk_loader_config")
  const settings: Settings = Object.fromEntries(rows.map((row) => [row.config_name, row.config_value]))
  const { import_strategy, import_timeout, import_error_sleep_time, bucket_name } = settings
  const stages = stagingStrategies.includes(Number(import_strategy ?? stagingStrategies[0]))
  return stages && bucket_name !== placeholderBucket ? settings : { import_timeout, import_error_sleep_time }
})

/** From the function where it names a bucket. Else from the Go SDK's table, and the function for what that lacks. */
export const readLoaderConfig = Effect.fnUntraced(function* (
  sql: SqlSession,
): Effect.fn.Return<LoaderConfig | undefined, Fault> {
  const fromFunction = yield* callFunction(sql)
  const fromTable = fromFunction?.bucket_name ? undefined : yield* readSdkTable(sql)
  if (!fromFunction && !fromTable) return undefined
  const row: Settings = fromTable?.bucket_name
    ? fromTable
    : { ...fromFunction, ...Object.fromEntries(Object.entries(fromTable ?? {}).filter(([, value]) => value)) }
  const text = (name: string): string | undefined => row[name] || undefined
  const number = (name: string, unit = 1): number | undefined =>
    Number(row[name]) > 0 ? Number(row[name]) * unit : undefined
  const [accessKeyId, secretAccessKey] = [text("access_key"), text("secret_key")]
  return {
    bucket: text("bucket_name"),
    prefix: (row.prefix ?? "").replace(/^\/+|\/+$/g, ""),
    endpoint: text("endpoint"),
    region: text("region"),
    keys: accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined,
    partConcurrency: number("concurrency"),
    partSize: number("part_size"),
    importTimeoutMs: number("import_timeout", 1000),
    retryDelayMs: number("import_error_sleep_time", 1000),
  }
})
