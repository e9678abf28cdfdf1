import fs from "node:fs"
import type { ConnectionSettings } from "@pgbarge/core"
import { badSetting, type Keywords } from "./connection-string.ts"

export type SslMode = Extract<ConnectionSettings["ssl"], string>

const sslModes: ReadonlyArray<SslMode> = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"]

export interface Tls {
  readonly mode: SslMode
  /** For `tls.connect`. */
  readonly options: object
}

export const resolveTls = (ssl: ConnectionSettings["ssl"], keywords: Keywords, home: string): Tls => {
  if (typeof ssl === "object" && ssl !== null) return { mode: "verify-full", options: ssl }
  const systemRoots = keywords.sslrootcert === "system"
  const named = typeof ssl === "boolean" ? (ssl ? "verify-full" : "disable") : (ssl ?? keywords.sslmode)
  // `no-verify` is node-postgres's word, and common in its users' URLs.
  const mode = (named === "no-verify" ? "require" : (named ?? (systemRoots ? "verify-full" : "prefer"))) as SslMode
  if (!sslModes.includes(mode)) throw badSetting(`The database's sslmode must be one of ${sslModes.join(", ")}.`)
  if (mode === "disable") return { mode, options: {} }
  if (systemRoots && mode !== "verify-full") throw badSetting("sslrootcert=system needs sslmode=verify-full.")

  const read = (keyword: string, usualName: string): string | undefined => {
    const path = keywords[keyword] ?? `${home}/.postgresql/${usualName}`
    try {
      return fs.readFileSync(path, "utf8")
    } catch (cause) {
      if (keywords[keyword] === undefined) return undefined
      throw badSetting(`Can't read the ${keyword} file ${path} (${(cause as { code?: string }).code}).`)
    }
  }
  const ca = systemRoots ? undefined : read("sslrootcert", "root.crt")
  // Anyone can get a certificate from a public authority, so those prove nothing without the host's name.
  if (mode === "verify-ca" && !ca) throw badSetting("sslmode=verify-ca needs sslrootcert, the authority's certificate.")
  const cert = read("sslcert", "postgresql.crt")
  const identity = cert && { cert, key: read("sslkey", "postgresql.key"), passphrase: keywords.sslpassword }
  const checks =
    mode === "verify-full"
      ? { rejectUnauthorized: true }
      : { rejectUnauthorized: ca !== undefined, checkServerIdentity: () => undefined }
  return { mode, options: { ca, ...identity, ...checks } }
}
