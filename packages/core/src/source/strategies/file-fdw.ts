import * as Effect from "effect/Effect"
import { LoadError } from "../../errors.ts"
import type { SqlSession } from "../../ports/sql-driver.ts"
import { identifier, literal, shellWord } from "../../sql/quote.ts"
import type { MakeStrategy } from "./strategy.ts"

// It fails on an HTTP error, on a body that ends short, and on half a minute without data.
const curl = "curl --silent --show-error --fail --globoff --connect-timeout 10 --speed-limit 1 --speed-time 30"
const ownServer = "pgbarge_files"
const longestUrlSeconds = 900

const unsupported = (missing: string): LoadError =>
  new LoadError({
    reason: "Unsupported",
    message: `The strategy file_fdw ${missing}. The strategy copy needs nothing.`,
  })

const findServer = (sql: SqlSession) =>
  Effect.map(
    sql.query(`
      SELECT s.srvname FROM pg_catalog.pg_foreign_server s JOIN pg_catalog.pg_foreign_data_wrapper w ON w.oid = s.srvfdw
      WHERE w.fdwname = 'file_fdw' AND has_server_privilege(s.oid, 'USAGE') ORDER BY s.srvname <> '${ownServer}', 1`),
    ({ rows }) => rows[0]?.srvname ?? undefined,
  )

export const fileFdw: MakeStrategy = Effect.fnUntraced(function* ({ driver, storage, settings, timeoutMs }) {
  const { rows } = yield* driver.query(
    "SELECT current_user AS role, pg_has_role('pg_execute_server_program', 'USAGE') AS allowed",
  )
  const role = identifier(rows[0]!.role!)
  if (rows[0]!.allowed !== "t") {
    return yield* unsupported(
      `runs a program on the server: an administrator must GRANT pg_execute_server_program TO ${role}`,
    )
  }
  let server = yield* findServer(driver)
  if (server === undefined) {
    const setUp = `CREATE EXTENSION IF NOT EXISTS file_fdw; CREATE SERVER IF NOT EXISTS ${ownServer} FOREIGN DATA WRAPPER file_fdw`
    // Losing a race to another loader is as good as winning it, so the catalog decides.
    yield* Effect.catch(driver.query(setUp), (error) => (error.isRetryable ? Effect.fail(error) : Effect.void))
    server = yield* findServer(driver)
    if (server === undefined) {
      return yield* unsupported(
        `needs a file_fdw server: an administrator must run "${setUp}; GRANT USAGE ON FOREIGN SERVER ${ownServer} TO ${role}"`,
      )
    }
  }
  const serverSql = identifier(server)
  return {
    encoding: "pgcopy",
    mount: (key, table, definitions) =>
      Effect.map(storage.presign(key, Math.min(Math.ceil(timeoutMs / 1000) + 60, longestUrlSeconds)), (url) => ({
        open: `CREATE FOREIGN TABLE ${table} (${definitions}) SERVER ${serverSql}
          OPTIONS (program ${literal(`${settings.fetchCommand ?? curl} ${shellWord(url)}`)}, format 'binary')`,
        close: `DROP FOREIGN TABLE ${table}`,
        isRemote: true,
        secrets: url.includes("?") ? [url.slice(url.indexOf("?") + 1)] : [],
      })),
  }
})
