import { LoadError } from "@pgbarge/core"

/** libpq's keywords, such as `dbname` and `sslmode`. */
export type Keywords = Record<string, string | undefined>

export const badSetting = (message: string): LoadError => new LoadError({ reason: "InvalidOption", message })

export const unreadable = (what: string, path: string, cause: unknown): LoadError =>
  badSetting(`Can't read the ${what} ${path} (${(cause as { code?: string }).code}).`)

// No message here quotes the text: where it is malformed, any part of it may be the password.
const malformed = (): LoadError =>
  badSetting(
    "The database URL is malformed. Write postgres://user:password@host:port/database, and percent-encode " +
      "the characters / ? @ and % in its parts.",
  )

const decode = (text: string | undefined): string | undefined => {
  try {
    return text ? decodeURIComponent(text) : undefined
  } catch {
    throw malformed()
  }
}

// WHATWG's URL refuses what libpq allows: a user with no host, several hosts, and # or ? in a password.
const urlParts = /^postgres(?:ql)?:\/\/(?:([^:/]*)(?::([^/]*))?@)?([^/?@]*)(?:\/([^?@]*))?(?:\?(.*))?$/is
const hostAndPort = /^(?:\[([^\]]+)\]|([^:]*))(?::(\d*))?$/

const parseUrl = (url: string): Keywords => {
  const parts = urlParts.exec(url)
  if (!parts) throw malformed()
  const [, user, password, authority = "", dbname, query = ""] = parts
  const addresses = authority.split(",").map((text) => {
    const address = hostAndPort.exec(text)
    if (!address) throw malformed()
    return { host: address[1] ?? address[2], port: address[3] }
  })
  const keywords: Keywords = {
    user: decode(user),
    password: decode(password),
    host: decode(addresses.map(({ host }) => host).join()),
    port: addresses.some(({ port }) => port) ? addresses.map(({ port }) => port).join() : undefined,
    dbname: decode(dbname),
  }
  for (const pair of query.split("&").filter(Boolean)) {
    const [, key, value] = /^(\w+)=(.*)$/s.exec(pair) ?? []
    if (!key) throw malformed()
    if (key !== "ssl") keywords[key] = decode(value)
    else keywords.sslmode ??= value === "false" || value === "0" ? "disable" : "require"
  }
  return keywords
}

const parsePairs = (text: string): Keywords => {
  const keywords: Keywords = {}
  const pair = /\s*(\w+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|((?:[^\s'\\]|\\.)*))/gsy
  const rest = text.replace(pair, (_, key: string, quoted: string | undefined, bare: string) => {
    keywords[key] = (quoted ?? bare).replace(/\\(.)/gs, "$1")
    return ""
  })
  if (rest.trim() !== "") throw malformed()
  return keywords
}

/** Reads a URL, or libpq's `host=… dbname=…` form. */
export const parseConnectionString = (text: string): Keywords =>
  /^\w+\s*=/.test(text.trim()) ? parsePairs(text) : parseUrl(text.trim())
