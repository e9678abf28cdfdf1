import {
  SqlDriver,
  SqlError,
  type SqlSession,
  type SqlTransaction,
  type StorageKeys,
  type StorageService,
} from "@pgbarge/core"
import { literal, shellWord } from "@pgbarge/core/internal"
import * as S3 from "@pgbarge/s3"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Stream from "effect/Stream"
import type { TestBucket } from "../bucket.ts"
import { type ExternalTable, parseExternalTable } from "./external-table.ts"
import { replaceCode, type Statement, statementsOf } from "./sql-text.ts"

export interface RelytStandIn {
  readonly layer: Layer.Layer<SqlDriver, unknown>
  /** What it refused as unknown or malformed, over every build of the layer. */
  readonly refused: Array<{ reason: string; sql: string }>
  /** Each CREATE, ALTER and DROP, as it was sent. */
  readonly ddl: string[]
  /** The keys that a LOCATION may hold: at first the bucket's. Change them to test rotation. */
  keys: StorageKeys[]
}

/** What Relyt isn't known to have. */
const unknownFeatures: Record<string, RegExp> = {
  "temporary tables":
    /^CREATE\s+(OR\s+REPLACE\s+)?((GLOBAL|LOCAL)\s+)?TEMP(ORARY)?\b|\bINTO\s+TEMP(ORARY)?\s+(TABLE\s+)?[\w"]+\s+FROM\b|\bpg_temp"?\s*\./i,
  savepoints: /^(SAVEPOINT|RELEASE|ROLLBACK\s+((WORK|TRANSACTION)\s+)?TO)\b/i,
  "advisory locks": /\bpg_(try_)?advisory_/i,
  "row locks": /\bFOR\s+((NO\s+KEY\s+)?UPDATE|(KEY\s+)?SHARE)\b/i,
  "data-modifying CTEs": /\bAS\s*((NOT\s+)?MATERIALIZED\s*)?\(\s*(INSERT|UPDATE|DELETE|MERGE)\b/i,
  jsonb_agg: /\bjsonb_agg\s*\(/i,
  "DO blocks and procedures": /^(DO|CALL|CREATE\s+(OR\s+REPLACE\s+)?PROCEDURE)\b/i,
  "COPY FROM STDIN": /^COPY\b.*\bFROM\s+STDIN\b/is,
  "this option of LIKE": /\b(IN|EX)CLUDING\s+(?!COMMENTS|DEFAULTS|GENERATED|STATISTICS|STORAGE|ALL)\w/i,
  "DELETE with USING": /^DELETE\s+FROM\s+[^()]*\bUSING\b/i,
}

const longestText = 2 * 1024 * 1024
const tooLong = new SqlError({ code: "54000", message: "a text value exceeds 2 MB" })
const isTooLong = (text: string | null) => Buffer.byteLength(text ?? "") > longestText
const hasLongLiteral = ({ text, code }: Statement) =>
  isTooLong(text) &&
  [...code.matchAll(/'_+'/g)].some(({ index, 0: { length } }) => isTooLong(text.slice(index, index + length)))

const change = /^(?:UPDATE|DELETE\s+FROM|INSERT\s+INTO(?=.*\bDO\s+UPDATE\b))\s+(?:ONLY\s+)?([\w".]+)/dis

/** As in Greenplum, whatever changes rows locks out the table's other writers. */
const lockFor = ({ text, code }: Statement): string[] => {
  const span = change.exec(code)?.indices?.[1]
  return span ? [`LOCK TABLE ${text.slice(...span)} IN EXCLUSIVE MODE`] : []
}

/** Makes `vecf16_3`, which refuses what Relyt's `vecf16(3)` does, in the same words and with no code of its own. */
export const vectorType = `
  CREATE FUNCTION is_vector(value text) RETURNS boolean LANGUAGE plpgsql STRICT AS $$ BEGIN
    IF value !~ '^\\[[-0-9.,e]+\\]$' THEN RAISE 'Bad literal.' USING errcode = 'XX000'; END IF;
    IF value !~ '^[^,]+,[^,]+,[^,]+$' THEN RAISE 'Dimensions type modifier mismatch' USING errcode = 'XX000'; END IF;
    RETURN true;
  END $$;
  CREATE DOMAIN vecf16_3 AS text CHECK (is_vector(VALUE));`

const tableClauses = /\bUSING\s+heap\b|\bDISTRIBUTED\s+(NONE\b|RANDOMLY\b|BY\s*\([^()]+\))/gi
const versionCall = /(\bpg_catalog\.|(?<![\w.]))version\s*\(\s*\)/gi
const isUpdate = /^(WITH\b.*\)\s*)?UPDATE\b/is
const server = "relyt_stand_in"

/** The server raises it, so that it spoils the transaction as a real refusal would. */
const raising = ({ code, message }: SqlError) =>
  `DO ${literal(`BEGIN RAISE USING errcode = '${code}', message = ${literal(message)}; END`)}`

const foreignTable = Effect.fnUntraced(function* (table: ExternalTable, storage: StorageService) {
  const objects = yield* Stream.runCollect(storage.list(table.prefix))
  const urls = yield* Effect.forEach(objects, ({ key }) => storage.presign(key, 3600))
  const skipHeader = table.header ? " | tail -n +2" : ""
  const fetches = urls.map(
    (url) => `curl -sS --fail --globoff --noproxy '*' --max-time 60 ${shellWord(url)}${skipHeader}`,
  )
  // A scan that has seen enough closes the pipe, which curl reports as 23, and tail as 141.
  const script = `${fetches.join(" && ") || "true"} || [[ $? =~ ^(23|141)$ ]]`
  const program = `bash -o pipefail -c ${shellWord(script)}`
  const options = Object.entries({ program, format: "csv", ...table.options }).map(
    ([key, value]) => `"${key}" ${literal(value)}`,
  )
  const columns = table.columns.map(
    ({ name, type, forceNotNull }) => `${name} ${type}${forceNotNull ? " OPTIONS (force_not_null 'true')" : ""}`,
  )
  return `CREATE FOREIGN TABLE ${table.name} (${columns.join(", ")}) SERVER ${server} OPTIONS (${options.join(", ")})`
})

/**
 * Makes a real PostgreSQL answer as Relyt's documentation says that Relyt does. An external table, which needs
 * `real` to be a superuser, serves the objects that are under its prefix when it is created, and fetches them at each scan.
 */
export const relytStandIn = (real: Layer.Layer<SqlDriver, unknown>, bucket: TestBucket): RelytStandIn => {
  const checkAccess = ({ endpoint, bucket: name, settings }: ExternalTable) => {
    const faults = {
      endpoint: endpoint !== new URL(bucket.settings.endpoint).host,
      bucket: name !== bucket.name,
      region: settings.region !== bucket.settings.region,
      keys: !standIn.keys.some(
        (key) => key.accessKeyId === settings.accessid && key.secretAccessKey === settings.secret,
      ),
    }
    const wrong = Object.entries(faults).find(([, isWrong]) => isWrong)
    return wrong
      ? Effect.fail(new SqlError({ code: "XX000", message: `S3 refused the location's ${wrong[0]}` }))
      : Effect.void
  }

  const make = Effect.gen(function* () {
    const driver = yield* SqlDriver
    const storage = yield* S3.make(bucket.settings)
    const isSuperuser = (yield* driver.query("SHOW is_superuser")).rows[0]!.is_superuser === "on"
    if (isSuperuser) {
      yield* driver.query(`SELECT pg_advisory_xact_lock(hashtext('${server}')); CREATE EXTENSION IF NOT EXISTS file_fdw;
        CREATE SERVER IF NOT EXISTS ${server} FOREIGN DATA WRAPPER file_fdw`)
    }

    const translateOne = Effect.fnUntraced(function* (statement: Statement) {
      const { text, code } = statement
      const refuse = (reason: string, error: SqlError) => {
        standIn.refused.push({ reason, sql: text })
        return error
      }
      if (/^(CREATE|ALTER|DROP)\b/i.test(code)) standIn.ddl.push(text)
      for (const [feature, pattern] of Object.entries(unknownFeatures)) {
        if (pattern.test(code))
          return yield* refuse(feature, new SqlError({ code: "0A000", message: `Not supported: ${feature}` }))
      }
      if (hasLongLiteral(statement)) return yield* refuse("long text", tooLong)
      if (!isSuperuser && /\bDISTRIBUTED\s+NONE\b/i.test(code)) {
        return yield* refuse(
          "DISTRIBUTED NONE",
          new SqlError({ code: "42501", message: "DISTRIBUTED NONE needs a superuser" }),
        )
      }
      if (/^CREATE\s+EXTERNAL\b/i.test(code)) {
        const table = yield* Effect.try({
          try: () => parseExternalTable(statement),
          catch: (error) => refuse((error as SqlError).message, error as SqlError),
        })
        yield* checkAccess(table)
        return yield* Effect.mapError(
          foreignTable(table, storage),
          ({ message }) => new SqlError({ code: "XX000", message }),
        )
      }
      if (/^CREATE\s+TABLE\b/i.test(code)) return replaceCode(statement, tableClauses, "")
      return replaceCode(statement, versionCall, "(SELECT pg_catalog.version() || ' (Relyt stand-in)' AS version)")
    })

    const translate = (statements: Statement[], withLocks = true) =>
      Effect.match(Effect.forEach(statements, translateOne), {
        onSuccess: (texts) => ({
          sql: texts.flatMap((text, n) => [...(withLocks ? lockFor(statements[n]!) : []), text]).join(";\n"),
          isRefused: false,
        }),
        onFailure: (error) => ({ sql: raising(error), isRefused: true }),
      })

    const queryOf = (session: SqlSession): SqlSession["query"] =>
      Effect.fnUntraced(function* (script, parameters) {
        const statements = statementsOf(script)
        if (parameters?.some(isTooLong)) return yield* session.query<never>(raising(tooLong))
        // A statement with parameters must come alone.
        const isAlone = !!parameters?.length
        if (isAlone && session !== driver) for (const lock of statements.flatMap(lockFor)) yield* session.query(lock)
        const { sql, isRefused } = yield* translate(statements, !isAlone)
        const result = yield* session.query<never>(sql, isRefused ? [] : parameters)
        return isUpdate.test(statements.at(-1)?.code ?? "") ? { ...result, count: 0 } : result
      })

    const wrap = (transaction: SqlTransaction): SqlTransaction => ({
      query: queryOf(transaction),
      copyIn: (sql) => Effect.map(queryOf(transaction)(sql), ({ count }) => count),
      afterCommit: transaction.afterCommit,
    })

    return SqlDriver.of({
      connections: driver.connections,
      query: queryOf(driver),
      transaction: (body, setup = "") =>
        Effect.flatMap(translate(statementsOf(setup)), ({ sql }) =>
          driver.transaction((transaction) => body(wrap(transaction)), sql),
        ),
    })
  })

  const standIn: RelytStandIn = {
    layer: Layer.provide(Layer.effect(SqlDriver, make), Layer.fresh(real)),
    refused: [],
    ddl: [],
    keys: [{ ...bucket.settings.credentials }],
  }
  return standIn
}
