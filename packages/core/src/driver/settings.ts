export const sslModes = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"] as const

export type SslMode = (typeof sslModes)[number]

/** How to reach a database. Each field beats `url`, which beats the `PG*` variables. All mean what they do to psql. */
export interface ConnectionSettings {
  /** `postgres://user:password@host:port/database?sslmode=…`, or `host=… dbname=…`. */
  readonly url?: string | undefined
  /** A name, an address, or the folder of a Unix socket. */
  readonly host?: string | undefined
  readonly port?: number | undefined
  readonly user?: string | undefined
  /** A function is called for each new connection, which suits tokens that expire. */
  readonly password?: string | (() => string | Promise<string>) | undefined
  readonly database?: string | undefined
  /** An `sslmode`, `prefer` by default. `true` is `verify-full`; so is an object, of options for `tls.connect`. */
  readonly ssl?: SslMode | boolean | object | undefined
  /** The most to open, each when first needed. 10 by default. */
  readonly connections?: number | undefined
}
