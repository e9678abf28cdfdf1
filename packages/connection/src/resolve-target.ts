import fs from "node:fs"
import os from "node:os"
import type { ConnectionSettings } from "@pgbarge/core"
import { badSetting, type Keywords, parseConnectionString } from "./connection-string.ts"
import { passwordFromFile } from "./password-file.ts"
import { resolveTls, type Tls } from "./resolve-tls.ts"

export interface Endpoint {
  readonly host: string
  readonly port: number
  readonly tls: Tls
}

export interface ConnectionTarget extends Endpoint {
  readonly user: string
  readonly database: string
  readonly password: () => string | undefined | Promise<string | undefined>
  readonly applicationName: string
  /** The server's command-line options, such as `-c search_path=app`. */
  readonly options: string | undefined
  readonly channelBinding: string
  readonly connectTimeoutMs: number
  readonly connections: number
}

const variables: Record<string, string> = {
  host: "PGHOST",
  port: "PGPORT",
  user: "PGUSER",
  password: "PGPASSWORD",
  passfile: "PGPASSFILE",
  dbname: "PGDATABASE",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  connect_timeout: "PGCONNECT_TIMEOUT",
  channel_binding: "PGCHANNELBINDING",
  sslmode: "PGSSLMODE",
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
}

// Besides `sslpassword`, these change nothing that a load depends on.
const otherKeywords =
  /^(sslpassword|keepalives\w*|tcp_user_timeout|client_encoding|fallback_application_name|gssencmode|sslnegotiation|sslsni|sslcompression|target_session_attrs|uselibpqcompat|pgbouncer)$/

const socketFolders = ["/var/run/postgresql", "/tmp"]

export const socketPath = (folder: string, port: number): string => `${folder}/.s.PGSQL.${port}`

export const addressOf = ({ host, port }: Pick<Endpoint, "host" | "port">): string =>
  host.startsWith("/") ? socketPath(host, port) : `${host.includes(":") ? `[${host}]` : host}:${port}`

const wholeNumber = (name: string, value: string | number, least: number, most: number): number => {
  const number = Number(value)
  if (Number.isInteger(number) && number >= least && number <= most) return number
  throw badSetting(`The database's ${name} must be a whole number from ${least} to ${most}.`)
}

/** A container's user may have neither a name nor a home. */
const ifKnown = (read: () => string): string | undefined => {
  try {
    return read()
  } catch {
    return undefined
  }
}

const readKeywords = (url: string | undefined): Keywords => {
  const given = url ? parseConnectionString(url) : {}
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(variables, key) && !otherKeywords.test(key))
  if (unknown) throw badSetting(`The database URL has the parameter "${unknown}", which isn't supported. Remove it.`)
  for (const [keyword, variable] of Object.entries(variables)) given[keyword] ||= process.env[variable] || undefined
  return given
}

const settingNames = ["url", "host", "port", "user", "password", "database", "ssl", "connections"]

/** A setting that went unread would send the load to the default database. */
const checkNames = (settings: ConnectionSettings): void => {
  if (typeof settings !== "object" || settings === null || "connect" in settings) {
    throw badSetting("The database must be a URL or settings. Wrap your own as { pool }, { client } or { sql }.")
  }
  const unknown = Object.keys(settings).find((name) => !settingNames.includes(name))
  if (unknown === undefined) return
  throw badSetting(`The database has no setting "${unknown}". The settings are ${settingNames.join(", ")}.`)
}

/** Settles what libpq would. Throws a LoadError on a setting that can't be used. */
export const resolveTarget = (given: string | ConnectionSettings = {}): ConnectionTarget => {
  const settings = typeof given === "string" ? { url: given } : given
  checkNames(settings)
  const keywords = readKeywords(settings.url)
  if (process.env.PGSERVICE && !settings.host && !settings.url)
    throw badSetting("PGSERVICE isn't supported. Give a database URL.")
  const port = wholeNumber("port", settings.port ?? keywords.port ?? 5432, 1, 65535)
  const host =
    settings.host ||
    (keywords.host ?? socketFolders.find((folder) => fs.existsSync(socketPath(folder, port))) ?? "localhost")
  if (host.includes(",")) throw badSetting("A list of database hosts isn't supported. Name the primary alone.")
  if (!host.startsWith("/") && host.includes("@"))
    throw badSetting("The database's host is no host name. Give a URL as `url`.")
  const user = settings.user || (keywords.user ?? ifKnown(() => os.userInfo().username))
  if (!user) throw badSetting("No database user is given. Put one in the URL, or set PGUSER.")
  const database = settings.database || (keywords.dbname ?? user)
  const home = ifKnown(() => os.homedir()) ?? "/nonexistent"
  const usualFile = process.platform === "win32" ? `${process.env.APPDATA}/postgresql/pgpass.conf` : `${home}/.pgpass`
  const fileKey = [socketFolders.includes(host) ? "localhost" : host, String(port), database, user]
  const password = settings.password || keywords.password
  return {
    host,
    port,
    user,
    database,
    tls: resolveTls(host.startsWith("/") ? false : settings.ssl, keywords, home),
    password:
      typeof password === "function"
        ? password
        : () => password ?? passwordFromFile(keywords.passfile ?? usualFile, fileKey),
    applicationName: keywords.application_name ?? keywords.fallback_application_name ?? "pgbarge",
    options: keywords.options,
    channelBinding: keywords.channel_binding ?? "prefer",
    // To libpq 0 is for ever, but every wait of ours has a deadline.
    connectTimeoutMs: (wholeNumber("connect_timeout", keywords.connect_timeout ?? 0, 0, 86_400) || 15) * 1000,
    connections: wholeNumber("connections", settings.connections ?? 10, 1, 1000),
  }
}
