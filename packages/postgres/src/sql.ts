import type { Writable } from "node:stream"
import type { BackendKey } from "@pgbarge/connection"

/** What is used of the `sql` that `postgres()` returns. */
export interface PostgresSql {
  readonly options: { readonly max: number }
  reserve(): Promise<{ release(): void }>
}

// The rest describes what versions 3 and 4 have in common at run time, which is more than their types tell.

export interface Result extends Array<ReadonlyArray<Buffer | null>> {
  readonly columns?: ReadonlyArray<{ readonly name: string }> | null
  readonly count?: number | null
  readonly command?: string | null
}

export interface Query extends Promise<Result | Array<Result>> {
  readonly state: BackendKey | null
  raw(): Query
  /** Version 4 only. */
  transform?(on: false): Query
  writable(): Promise<Writable & { count?: number }>
  resolve(value: unknown): void
  reject(cause: unknown): void
}

export interface Statements {
  unsafe(sql: string, parameters?: ReadonlyArray<unknown>): Query
  typed(value: string | null, type: number): unknown
}

export interface Options {
  readonly host: ReadonlyArray<string>
  readonly port: ReadonlyArray<number>
  readonly path?: string | false
  readonly user: string
  readonly pass: string | (() => string | Promise<string>)
  readonly database: string
  readonly ssl: string | boolean | object
  readonly max: number
  readonly socket?: unknown
  readonly connection: Readonly<Record<string, unknown>>
  readonly shared: object
}

export const optionsOf = (sql: Pick<PostgresSql, "options">): Options => sql.options as Options

export const isVersion3 = (sql: Pick<PostgresSql, "options">): boolean => "typeArrayMap" in optionsOf(sql).shared

/** The first host, or the folder of the Unix socket. */
export const hostOf = ({ path, host }: Options): string => (path ? path.replace(/\/\.s\.PGSQL\.\d+$/, "") : host[0]!)
