import fs from "node:fs"
import net from "node:net"
import os from "node:os"
import type { ConnectionSettings } from "@pgbarge/core"
import { badSetting, type Keywords } from "./connection-string.ts"
import { type Environment, oneOf, readKeywords, unsupported } from "./keywords.ts"
import { passwordFromFile } from "./password-file.ts"
import { allowedMethods } from "./require-auth.ts"
import { resolveTls, type Tls } from "./resolve-tls.ts"

export interface Endpoint {
  readonly host: string
  /** The IP address to dial, where `host` is only the name for TLS and the password file. */
  readonly address?: string | undefined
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
  /** What the server may ask for, where that is limited. */
  readonly authMethods: ReadonlyArray<string> | undefined
  readonly connectTimeoutMs: number
}

export type SessionKind = "any" | "read-write" | "read-only" | "primary" | "standby"

export interface ConnectionPlan {
  /** One for each host. */
  readonly targets: ReadonlyArray<ConnectionTarget>
  readonly wanted: SessionKind | "prefer-standby"
  readonly inRandomOrder: boolean
  readonly connections: number
}

const socketFolders = ["/var/run/postgresql", "/tmp"]

export const socketPath = (folder: string, port: number): string => `${folder}/.s.PGSQL.${port}`

/** Whether it is a Unix socket. */
export const isLocal = ({ host, address }: Omit<Endpoint, "tls">): boolean => !address && host.startsWith("/")

export const addressOf = (place: Omit<Endpoint, "tls">): string => {
  const host = place.address ?? place.host
  return isLocal(place) ? socketPath(host, place.port) : `${host.includes(":") ? `[${host}]` : host}:${place.port}`
}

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

/** Pairs libpq's lists of hosts, addresses and ports. An empty item stands for the default. */
const placesOf = (keywords: Keywords): ReadonlyArray<Omit<Endpoint, "tls">> => {
  const [hosts, addresses, ports] = [keywords.host, keywords.hostaddr, keywords.port].map(
    (list) => list?.split(",").map((item) => item.trim()) ?? [],
  ) as [Array<string>, Array<string>, Array<string>]
  const length = addresses.length || hosts.length || 1
  if (hosts.length > 0 && hosts.length !== length)
    throw badSetting("The database needs one hostaddr (PGHOSTADDR) for each host, or none.")
  if (ports.length > 1 && ports.length !== length)
    throw badSetting("The database needs one port for each host, or one for all.")
  return Array.from({ length }, (_, at) => {
    const port = wholeNumber("port", ports[ports.length > 1 ? at : 0] || 5432, 1, 65535)
    const address = addresses[at] || undefined
    if (address && !net.isIP(address)) throw badSetting("The database's hostaddr (PGHOSTADDR) must be an IP address.")
    const host =
      hosts[at] || address || (socketFolders.find((folder) => fs.existsSync(socketPath(folder, port))) ?? "localhost")
    if (!host.startsWith("/") && host.includes("@"))
      throw badSetting("The database's host is no host name. Give a URL as `url`.")
    return { host, address, port }
  })
}

/** Settles what libpq would. Throws a LoadError on a setting that can't be used. */
export const resolvePlan = (
  given: string | ConnectionSettings = {},
  env: Environment = process.env,
): ConnectionPlan => {
  const settings = typeof given === "string" ? { url: given } : given
  checkNames(settings)
  const home = ifKnown(() => os.homedir()) ?? "/nonexistent"
  const keywords = readKeywords(settings.url, env, home)
  if (settings.host) keywords.host = settings.host
  keywords.port = settings.port?.toString() ?? keywords.port
  const places = placesOf(keywords)
  if (keywords.requirepeer && places.some(isLocal))
    throw unsupported("requirepeer", "Node.js can't tell which user is behind a Unix socket")
  const user = settings.user || (keywords.user ?? ifKnown(() => os.userInfo().username))
  if (!user) throw badSetting("No database user is given. Put one in the URL, or set PGUSER.")
  const database = settings.database || (keywords.dbname ?? user)
  const usualFile = process.platform === "win32" ? `${env.APPDATA}/postgresql/pgpass.conf` : `${home}/.pgpass`
  const password = settings.password || keywords.password

  const targets = places.map((place): ConnectionTarget => {
    const fileKey = [socketFolders.includes(place.host) ? "localhost" : place.host, String(place.port), database, user]
    return {
      ...place,
      user,
      database,
      tls: resolveTls(isLocal(place) ? false : settings.ssl, keywords, home),
      password:
        typeof password === "function"
          ? password
          : () => password ?? passwordFromFile(keywords.passfile ?? usualFile, fileKey),
      applicationName: keywords.application_name ?? keywords.fallback_application_name ?? "pgbarge",
      options: keywords.options,
      channelBinding: oneOf(keywords, "channel_binding", ["prefer", "require", "disable"]),
      authMethods: allowedMethods(keywords.require_auth),
      // To libpq 0 is for ever, but every wait of ours has a deadline.
      connectTimeoutMs: (wholeNumber("connect_timeout", keywords.connect_timeout ?? 0, 0, 86_400) || 15) * 1000,
    }
  })
  const kinds = ["any", "read-write", "read-only", "primary", "standby", "prefer-standby"] as const
  return {
    targets,
    wanted: oneOf(keywords, "target_session_attrs", kinds),
    inRandomOrder: oneOf(keywords, "load_balance_hosts", ["disable", "random"]) === "random",
    connections: wholeNumber("connections", settings.connections ?? 10, 1, 1000),
  }
}
