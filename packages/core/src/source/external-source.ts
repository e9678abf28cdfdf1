import * as Effect from "effect/Effect"
import { presentColumns } from "../encode/fields.ts"
import { type Fault, type SqlError, StorageError } from "../errors.ts"
import { isContiguous } from "../file/copy-data.ts"
import type { FrozenFile } from "../file/frozen-file.ts"
import type { Pass } from "../plan/pass.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { Dialect } from "../server/dialect.ts"
import { reworded } from "../server/translate-errors.ts"
import { qualified } from "../sql/quote.ts"
import type { StagedObject } from "../stage/manifest.ts"
import { type RowSource, selectAs } from "./row-source.ts"
import type { ExternalStrategy } from "./strategies/strategy.ts"

export const hideSecrets = (error: SqlError, secrets: ReadonlyArray<string>): SqlError => {
  const hide = (text: string | undefined): string | undefined =>
    text && secrets.reduce((rest, secret) => (secret === "" ? rest : rest.replaceAll(secret, "(hidden)")), text)
  const texts = { detail: hide(error.detail), hint: hide(error.hint), context: hide(error.context) }
  return reworded(error, { ...texts, message: hide(error.message)! })
}

// A program or external routine that failed, an I/O error, an extension's catch-all, and data that ends short.
const failedReads = /^(38|58|XX000|22P04)/

const unreadable = (key: string, cause: string): StorageError =>
  new StorageError({ reason: "Unavailable", message: `The server couldn't read ${key}: ${cause}` })

export interface ExternalRead {
  readonly strategy: ExternalStrategy
  readonly object: StagedObject
  readonly dialect: Dialect
  readonly scratchSchema: string
  /** Unique among the transactions that may be open at once. */
  readonly tableName: string
  /** How often the import will scan the rows. */
  readonly scans: number
}

/** Has the server read the file's object. The tables that it makes go with `close`, or with a rollback. */
export const externalSource = Effect.fnUntraced(function* (
  transaction: SqlTransaction,
  file: FrozenFile,
  { strategy, object, dialect, scratchSchema, tableName, scans }: ExternalRead,
): Effect.fn.Return<RowSource, Fault> {
  const { columns, encoding } = object.manifest
  const fieldNamed = (name: string) => file.fields.find(({ column }) => column.name === name)!
  const definitions = columns.map(({ name, codec }, n) => `c${n} ${codec ? fieldNamed(name).column.type.sql : "text"}`)
  if (encoding === "csv") definitions.push("n integer")
  const mounted = qualified(scratchSchema, tableName)
  const mount = yield* strategy.mount(object.key, mounted, definitions.join(", "))

  const guard = <A>(effect: Effect.Effect<A, Fault>, reads = true): Effect.Effect<A, Fault> =>
    Effect.mapError(effect, (fault) => {
      if (fault._tag !== "SqlError") return fault
      const error = hideSecrets(fault, mount.secrets)
      return reads && failedReads.test(error.code) && !(error.code === "XX000" && encoding === "pgcopy")
        ? unreadable(object.key, `${error.message}${error.detail ? ` (${error.detail})` : ""}`)
        : error
    })
  const checkCount = (count: number): Effect.Effect<void, Fault> =>
    count === file.count ? Effect.void : Effect.fail(unreadable(object.key, `it got ${count} of ${file.count} rows`))

  yield* guard(transaction.query(mount.open))
  let table = mounted
  let numbered = encoding === "csv" ? table : `(SELECT row_number() OVER () AS n, * FROM ${table}) AS r`
  let close = mount.close
  const countRows = Effect.flatMap(guard(transaction.query(`SELECT count(*) FROM ${mounted}`)), ({ rows }) =>
    checkCount(Number(rows[0]!.count)),
  )
  if (mount.isRemote && scans > 1 && dialect.clientCopy) {
    table = qualified(scratchSchema, `${tableName}_rows`)
    const { count } = yield* guard(transaction.query(`CREATE TABLE ${table} AS SELECT * FROM ${numbered}`))
    yield* checkCount(count)
    numbered = table
    close = `DROP TABLE ${table}; ${close}`
  } else if (encoding === "csv") yield* countRows
  if (scans > 8 && dialect.clientCopy) yield* transaction.query(`CREATE INDEX ON ${table} (n)`)

  const selection = ({ rows, isOrdered }: Pass): string => {
    const order = isOrdered ? " ORDER BY n" : ""
    if (rows.length === file.count) return dialect.keepsOrder ? table : `${numbered}${order}`
    const wanted = isContiguous(rows)
      ? `n BETWEEN ${rows[0]! + 1} AND ${rows.at(-1)! + 1}`
      : `n IN (SELECT unnest('{${rows.map((row) => row + 1)}}'::integer[]))`
    // OFFSET keeps the planner from casting the values of rows that aren't wanted, which may be bad.
    return `${numbered} WHERE ${wanted}${order} OFFSET 0`
  }
  return {
    mostRows: Number.POSITIVE_INFINITY,
    withRows: (pass, use) => {
      const wanted = presentColumns(pass.layout.forms).map((index) => {
        const { column } = file.fields[index]!
        return [columns.findIndex(({ name }) => name === column.name), column] as const
      })
      return guard(use({ from: selectAs(wanted, selection(pass)) }), mount.isRemote && table === mounted)
    },
    close: Effect.asVoid(transaction.query(close)),
  }
})
