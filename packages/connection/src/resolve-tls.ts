import fs from "node:fs"
import type { ConnectionSettings } from "@pgbarge/core"
import { badSetting, type Keywords, unreadable } from "./connection-string.ts"
import { oneOf, unsupported } from "./keywords.ts"

export type SslMode = Extract<ConnectionSettings["ssl"], string>

const sslModes: ReadonlyArray<SslMode> = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"]

export interface Tls {
  readonly mode: SslMode
  /** TLS begins at once, without asking the server first. */
  readonly direct?: boolean
  /** For `tls.connect`. */
  readonly options: object
}

const versions = ["TLSv1.2", "TLSv1.3", "TLSv1.1", "TLSv1"]

/** A file that the keyword names must be there. The usual one needn't. */
const readFile = (keywords: Keywords, keyword: string, usualPath: string): string | undefined => {
  const path = keywords[keyword] ?? usualPath
  try {
    return fs.readFileSync(path, "utf8")
  } catch (cause) {
    if (keywords[keyword] === undefined) return undefined
    throw unreadable(`${keyword} file`, path, cause)
  }
}

/** The lists that `openssl rehash` has named. */
const readCrlFolder = (folder: string): string => {
  try {
    const names = fs.readdirSync(folder).filter((name) => /\.r\d+$/.test(name))
    return names.map((name) => fs.readFileSync(`${folder}/${name}`, "utf8")).join("\n")
  } catch (cause) {
    throw unreadable("sslcrldir folder", folder, cause)
  }
}

/** One string for each list, since Node reads only the first of several. */
const revocationLists = (keywords: Keywords, usualPath: string): Array<string> | undefined => {
  const { sslcrl, sslcrldir } = keywords
  const file = sslcrl || !sslcrldir ? readFile(keywords, "sslcrl", usualPath) : undefined
  const text = `${file}\n${sslcrldir && readCrlFolder(sslcrldir)}`
  const lists = text.match(/-----BEGIN X509 CRL-----[^-]+-----END X509 CRL-----/g)
  if (lists || !(sslcrl || sslcrldir)) return lists ?? undefined
  throw unsupported(sslcrl ? "sslcrl" : "sslcrldir", "no revocation list in PEM form is there")
}

/** What holds whoever gives the certificates. */
const limitsOf = (keywords: Keywords): object => {
  const version = (keyword: string): string | undefined => keywords[keyword] && oneOf(keywords, keyword, versions)
  return {
    minVersion: version("ssl_min_protocol_version"),
    maxVersion: version("ssl_max_protocol_version"),
    ...(oneOf(keywords, "sslsni", ["1", "0"]) === "0" && { servername: undefined }),
  }
}

const modeOf = (ssl: ConnectionSettings["ssl"], keywords: Keywords): SslMode => {
  if (ssl === true || (typeof ssl === "object" && ssl !== null)) return "verify-full"
  const usual = keywords.sslrootcert === "system" ? "verify-full" : "prefer"
  const named = ssl === false ? "disable" : (ssl ?? keywords.sslmode ?? usual)
  // `no-verify` is node-postgres's word, and common in its users' URLs.
  return oneOf({ sslmode: named === "no-verify" ? "require" : named }, "sslmode", sslModes)
}

export const resolveTls = (ssl: ConnectionSettings["ssl"], keywords: Keywords, home: string): Tls => {
  const mode = modeOf(ssl, keywords)
  const certificateMode = oneOf(keywords, "sslcertmode", ["allow", "disable", "require"])
  if (certificateMode === "require")
    throw unsupported("sslcertmode", "Node.js doesn't tell whether a server asked for one")
  if (mode === "disable") return { mode, options: {} }
  const direct = oneOf(keywords, "sslnegotiation", ["postgres", "direct"]) === "direct"
  if (direct && (mode === "allow" || mode === "prefer"))
    throw badSetting("sslnegotiation=direct needs sslmode=require, verify-ca or verify-full.")
  const usual = (name: string): string => `${home}/.postgresql/${name}`
  const namesLists = Boolean(keywords.sslcrl ?? keywords.sslcrldir)
  if (typeof ssl === "object" && ssl !== null) {
    const crl = namesLists ? revocationLists(keywords, usual("root.crl")) : undefined
    return { mode, direct, options: { ...limitsOf(keywords), crl, ...ssl } }
  }

  const systemRoots = keywords.sslrootcert === "system"
  if (systemRoots && mode !== "verify-full") throw badSetting("sslrootcert=system needs sslmode=verify-full.")
  const ca = systemRoots ? undefined : readFile(keywords, "sslrootcert", usual("root.crt"))
  // Anyone can get a certificate from a public authority, so those prove nothing without the host's name.
  if (mode === "verify-ca" && !ca) throw badSetting("sslmode=verify-ca needs sslrootcert, the authority's certificate.")
  const verifies = mode === "verify-full" || ca !== undefined
  if (namesLists && !verifies)
    throw badSetting("sslcrl (PGSSLCRL) and sslcrldir need sslrootcert, the authority's certificate.")
  const crl = namesLists || ca ? revocationLists(keywords, usual("root.crl")) : undefined
  const cert = certificateMode === "allow" && readFile(keywords, "sslcert", usual("postgresql.crt"))
  const identity = cert && {
    cert,
    key: readFile(keywords, "sslkey", usual("postgresql.key")),
    passphrase: keywords.sslpassword,
  }
  const anyName = mode !== "verify-full" && { checkServerIdentity: () => undefined }
  return {
    mode,
    direct,
    options: { ...limitsOf(keywords), ca, crl, rejectUnauthorized: verifies, ...identity, ...anyName },
  }
}
