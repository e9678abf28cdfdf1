import { badSetting, type Keywords, parseConnectionString } from "./connection-string.ts"
import { readService } from "./service-file.ts"

export type Environment = Readonly<Record<string, string | undefined>>

/** libpq's keywords that we act on, each with its variable, if it has one. */
const honoured: Readonly<Record<string, string | undefined>> = {
  service: "PGSERVICE",
  host: "PGHOST",
  hostaddr: "PGHOSTADDR",
  port: "PGPORT",
  dbname: "PGDATABASE",
  user: "PGUSER",
  password: "PGPASSWORD",
  passfile: "PGPASSFILE",
  requirepeer: "PGREQUIREPEER",
  require_auth: "PGREQUIREAUTH",
  channel_binding: "PGCHANNELBINDING",
  target_session_attrs: "PGTARGETSESSIONATTRS",
  load_balance_hosts: "PGLOADBALANCEHOSTS",
  connect_timeout: "PGCONNECT_TIMEOUT",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  fallback_application_name: undefined,
  sslmode: "PGSSLMODE",
  sslnegotiation: "PGSSLNEGOTIATION",
  sslsni: "PGSSLSNI",
  sslrootcert: "PGSSLROOTCERT",
  sslcrl: "PGSSLCRL",
  sslcrldir: "PGSSLCRLDIR",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  sslpassword: undefined,
  sslcertmode: "PGSSLCERTMODE",
  ssl_min_protocol_version: "PGSSLMINPROTOCOLVERSION",
  ssl_max_protocol_version: "PGSSLMAXPROTOCOLVERSION",
}

interface Refusal {
  readonly variable?: string
  /** The values that ask for nothing. */
  readonly harmless?: RegExp
  readonly why: string
}

/** What would decide where or how safely we connect, and can't be done. */
const refused: Readonly<Record<string, Refusal>> = {
  gssencmode: {
    variable: "PGGSSENCMODE",
    harmless: /^(disable|prefer)$/,
    why: "there is no GSSAPI encryption. Use TLS, with sslmode=verify-full",
  },
  min_protocol_version: { variable: "PGMINPROTOCOLVERSION", harmless: /^3\.0$/, why: "the drivers speak protocol 3.0" },
  replication: { harmless: /^(0|off|no|false)$/i, why: "a load needs an ordinary connection" },
  scram_client_key: { why: "a password is needed" },
  scram_server_key: { why: "a password is needed" },
  oauth_issuer: { why: "there is no OAuth log-in" },
}

// These change neither. The last two are other clients' words, common in their users' URLs.
const ignored =
  /^(keepalives\w*|tcp_user_timeout|client_encoding|sslcompression|sslkeylogfile|max_protocol_version|krbsrvname|gsslib|gssdelegation|oauth_(client_id|client_secret|scope)|requiressl|uselibpqcompat|pgbouncer)$/

const checked = (keywords: Keywords, where: string): Keywords => {
  const unknown = Object.keys(keywords).find(
    (key) => !Object.hasOwn(honoured, key) && !Object.hasOwn(refused, key) && !ignored.test(key),
  )
  if (unknown) throw badSetting(`${where} has the parameter "${unknown}", which isn't supported. Remove it.`)
  const given = Object.fromEntries(Object.entries(keywords).filter(([, value]) => value))
  // The older way to say sslmode=require.
  return given.requiressl?.startsWith("1") ? { sslmode: "require", ...given } : given
}

const fromVariables = (env: Environment): Keywords => ({
  ...Object.fromEntries(Object.entries(honoured).map(([keyword, variable]) => [keyword, variable && env[variable]])),
  ...Object.fromEntries(Object.entries(refused).map(([keyword, { variable }]) => [keyword, variable && env[variable]])),
  requiressl: env.PGREQUIRESSL,
})

const nameOf = (keyword: string): string => {
  const variable = honoured[keyword] ?? refused[keyword]?.variable
  return variable ? `${keyword} (${variable})` : keyword
}

export const unsupported = (keyword: string, why: string): Error =>
  badSetting(`The database's ${nameOf(keyword)} can't be honoured: ${why}. Change or remove the setting.`)

/** As in libpq, the URL beats its service, which beats the variables. No value is empty. */
export const readKeywords = (url: string | undefined, env: Environment, home: string): Keywords => {
  const given = checked(url ? parseConnectionString(url) : {}, "The database URL")
  const variables = checked(fromVariables(env), "The environment")
  const name = given.service ?? variables.service
  const service = name ? checked(readService(name, env, home), `The service "${name}"`) : {}
  const keywords = { ...variables, ...service, ...given }
  for (const [keyword, { harmless, why }] of Object.entries(refused)) {
    const value = keywords[keyword]
    if (value !== undefined && !harmless?.test(value)) throw unsupported(keyword, why)
  }
  return keywords
}

/** The keyword's value, which must be among `values`. The first is its default. */
export const oneOf = <const A extends string>(keywords: Keywords, keyword: string, values: ReadonlyArray<A>): A => {
  const value = (keywords[keyword] ?? values[0]) as A
  if (values.includes(value)) return value
  throw badSetting(`The database's ${nameOf(keyword)} must be one of ${values.join(", ")}.`)
}
