import { execFileSync } from "node:child_process"
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { inspect } from "node:util"
import * as Pg from "@pgbarge/pg"
import * as Postgres from "@pgbarge/postgres"
import * as Effect from "effect/Effect"
import pg from "pg"
import { afterAll, beforeEach, describe, expect, inject, test, vi } from "vitest"
import { freePort } from "../../tools/servers/daemon.ts"
import { queryOnce, startPostgres } from "../../tools/servers/postgres.ts"
import { giveToServerUser, makeScratchFolder } from "../../tools/servers/server-user.ts"
import { startProxy } from "../support/proxy.ts"
import { withDriver } from "./variants.ts"

const folder = makeScratchFolder("connecting")
const file = (name) => join(folder, name)
// The server's certificate has an issuer, since OpenSSL 3.6 looks up no self-signed one in a revocation list.
const issued = ["-CA", file("issuer.crt"), "-CAkey", file("issuer.key")]
for (const name of ["issuer", "localhost", "other"]) {
  const subject = ["-subj", `/CN=${name}`, "-addext", `subjectAltName=DNS:${name}`]
  const output = ["-keyout", file(`${name}.key`), "-out", file(`${name}.crt`)]
  const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes"]
  const signer = name === "localhost" ? issued : []
  execFileSync("openssl", ["req", "-x509", ...key, ...subject, ...signer, ...output], { stdio: "ignore" })
}
const asAuthority = (name, ...args) => {
  writeFileSync(file("ca.cnf"), `[ca]\ndefault_ca=d\n[d]\ndatabase=${file("revoked")}\ndefault_md=sha256`)
  const identity = ["-config", file("ca.cnf"), "-keyfile", file(`${name}.key`), "-cert", file(`${name}.crt`)]
  execFileSync("openssl", ["ca", ...identity, "-crldays", "1", ...args], { stdio: "ignore" })
}
writeFileSync(file("revoked"), "")
mkdirSync(file("lists"))
asAuthority("other", "-gencrl", "-out", file("other.crl"))
asAuthority("issuer", "-gencrl", "-out", file("empty.crl"))
asAuthority("issuer", "-revoke", file("localhost.crt"))
asAuthority("issuer", "-gencrl", "-out", file("lists/0123abcd.r0"))
const together = (...names) => names.map((name) => readFileSync(file(name), "utf8")).join("")
writeFileSync(file("clean.crl"), together("other.crl", "empty.crl"))
writeFileSync(file("revoking.crl"), together("other.crl", "lists/0123abcd.r0"))

const rules = [
  "hostssl all plain all reject",
  "hostnossl all secure all reject",
  "host all trusted all trust",
  "host all cleartext all password",
  "hostssl all certified all cert map=holders",
  "host all all all scram-sha-256",
  "local all all scram-sha-256",
]
writeFileSync(file("hba"), rules.join("\n"))
writeFileSync(file("ident"), "holders other certified")
for (const name of ["", "localhost.key", "localhost.crt", "other.crt", "hba", "ident"]) giveToServerUser(file(name))

const server = await startPostgres({
  settings: {
    ssl: "on",
    ssl_cert_file: file("localhost.crt"),
    ssl_key_file: file("localhost.key"),
    ssl_ca_file: file("other.crt"),
    hba_file: file("hba"),
    ident_file: file("ident"),
    unix_socket_directories: folder,
  },
})
afterAll(async () => {
  await server.stop()
  rmSync(folder, { recursive: true })
})

const password = "hush p@ss:/?#%é\\'"
for (const role of ["odd", "plain", "secure", "trusted", "cleartext", "certified"])
  await queryOnce(server.url, `CREATE ROLE ${role} LOGIN PASSWORD $$${password}$$`)
await queryOnce(server.url, "CREATE DATABASE latin ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0")

const { port } = server
const deadPort = await freePort()
const settings = { host: "127.0.0.1", port, user: "odd", password, database: "postgres" }
const urlWith = (query = "", host = "127.0.0.1", user = "odd") =>
  `postgres://${user}:${encodeURIComponent(password)}@${host}:${port}/postgres?${query}`

// Whatever the machine has, no default may lead anywhere but to this server.
beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith("PG")) vi.stubEnv(name, undefined)
  for (const [name, value] of Object.entries({
    HOME: folder,
    PGSYSCONFDIR: folder,
    PGHOST: "127.0.0.1",
    PGPORT: `${port}`,
  }))
    vi.stubEnv(name, value)
  return () => vi.unstubAllEnvs()
})

const ask = (layer, sql) =>
  withDriver(layer, function* (driver) {
    return (yield* driver.query(sql)).rows[0]
  })

const refusal = async (layer) => {
  const error = await ask(layer, "SELECT 1").then(
    () => expect.unreachable(),
    (error) => error,
  )
  expect(inspect(error, { depth: 9, showHidden: true })).not.toContain("hush")
  return error
}

describe.each([
  ["pg", Pg.layer],
  ["postgres.js", Postgres.layer],
])("%s", (_, layer) => {
  const session = (source) => ask(layer(source), "SELECT user, ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()")
  const trusting = (name) => `sslrootcert=${file(`${name}.crt`)}`
  const holding = `sslcert=${file("other.crt")}&sslkey=${file("other.key")}`
  const verifying = `sslmode=verify-ca&${trusting("issuer")}`

  test.each([
    ["", "127.0.0.1", "odd", "t"],
    ["", "127.0.0.1", "plain", "f"],
    ["sslmode=disable", "127.0.0.1", "odd", "f"],
    ["sslmode=allow", "127.0.0.1", "odd", "f"],
    ["sslmode=allow", "127.0.0.1", "secure", "t"],
    ["sslmode=require&channel_binding=require", "127.0.0.1", "odd", "t"],
    [`sslmode=verify-ca&${trusting("issuer")}`, "127.0.0.1", "odd", "t"],
    [`sslmode=verify-full&${trusting("issuer")}`, "localhost", "odd", "t"],
    ["sslmode=require", encodeURIComponent(folder), "odd", "f"],
    [`host=${folder}`, "", "odd", "f"],
    [`sslmode=verify-full&${trusting("issuer")}&hostaddr=127.0.0.1`, "localhost", "odd", "t"],
    ["hostaddr=127.0.0.1", encodeURIComponent(folder), "odd", "t"],
    ["", `127.0.0.1:${deadPort},127.0.0.1`, "odd", "t"],
    ["load_balance_hosts=random&target_session_attrs=primary", `127.0.0.1:${deadPort},127.0.0.1`, "odd", "t"],
    ["target_session_attrs=prefer-standby", "127.0.0.1", "odd", "t"],
    [`${trusting("issuer")}&sslcrl=${file("clean.crl")}`, "127.0.0.1", "odd", "t"],
    ["sslmode=require&sslnegotiation=direct&sslsni=0", "localhost", "odd", "t"],
    ["require_auth=scram-sha-256&gssencmode=disable&requirepeer=postgres", "127.0.0.1", "odd", "t"],
    ["require_auth=!none,!md5", "127.0.0.1", "cleartext", "t"],
    ["require_auth=none", "127.0.0.1", "trusted", "t"],
    [holding, "127.0.0.1", "certified", "t"],
  ])("connects with ?%s to %s as %s", async (query, host, user, ssl) => {
    expect(await session(urlWith(query, host, user))).toEqual({ user, ssl })
  })

  test.each([
    ["another host's certificate", urlWith(`sslmode=verify-full&${trusting("issuer")}`), /TLS failed.*127\.0\.0\.1/],
    ["another authority", urlWith(`sslmode=require&${trusting("other")}`), /TLS failed/],
    ["an unknown authority", { ...settings, host: "localhost", ssl: true }, /TLS failed/],
    ["a server without TLS", `${inject("postgresUrl")}?sslmode=require`, /doesn't offer TLS/],
    ["a channel that can't be bound", urlWith("sslmode=disable&channel_binding=require"), /channel.binding/i],
    ["a revoked certificate", urlWith(`${verifying}&sslcrl=${file("revoking.crl")}`), /revoked/],
    ["one revoked in a folder of lists", urlWith(`${verifying}&sslcrldir=${file("lists")}`), /revoked/],
    [
      "a client certificate held back",
      urlWith(`${holding}&sslcertmode=disable&sslmode=require`, "127.0.0.1", "certified"),
      /valid client cert/,
    ],
    ["a server that checks nobody", urlWith("require_auth=scram-sha-256", "127.0.0.1", "trusted"), /is "none"/],
    ["a method that is ruled out", urlWith("require_auth=!scram-sha-256"), /is "scram-sha-256"/],
    ["no password", { ...settings, password: undefined }, /user "odd".*asks for a password/],
  ])("doesn't retry %s", async (_, source, message) => {
    expect(await refusal(layer(source))).toMatchObject({ code: "28000", message: expect.stringMatching(message) })
  })

  test("names a wrong password's user, and a missing database", async () => {
    expect(await refusal(layer({ ...settings, password: "hush" }))).toMatchObject({
      code: "28P01",
      message: expect.stringContaining('"odd"'),
    })
    expect(await refusal(layer({ ...settings, database: "absent" }))).toMatchObject({
      code: "3D000",
      message: expect.stringContaining('"absent"'),
    })
  })

  test("reads settings, keywords, variables and the password file", async () => {
    const odd = { user: "odd", ssl: "t" }
    expect(
      await session({ url: urlWith("sslmode=disable", "127.0.0.1", "plain"), user: "odd", ssl: "require" }),
    ).toEqual(odd)
    expect(await session({ ...settings, password: async () => password })).toEqual(odd)
    expect(await session(`user=odd dbname = postgres password='${password.replace(/['\\]/g, "\\$&")}'`)).toEqual(odd)
    for (const [name, value] of Object.entries({ PGUSER: "odd", PGDATABASE: "postgres", PGPASSWORD: password }))
      vi.stubEnv(name, value)
    expect(await session()).toEqual(odd)
    vi.stubEnv("PGPASSWORD", undefined)
    vi.stubEnv("PGPASSFILE", file("pgpass"))
    writeFileSync(file("pgpass"), `*:*:*:plain:wrong\n127.0.0.1:${port}:*:odd:${password.replace(/[:\\]/g, "\\$&")}\n`)
    chmodSync(file("pgpass"), 0o644)
    expect((await refusal(layer())).message).toMatch(/0600/)
    chmodSync(file("pgpass"), 0o600)
    expect(await session()).toEqual(odd)
  })

  test("sends no password by a method that PGREQUIREAUTH rules out", async () => {
    vi.stubEnv("PGREQUIREAUTH", "scram-sha-256")
    const asked = vi.fn(() => password)
    expect((await refusal(layer({ ...settings, user: "cleartext", password: asked }))).message).toMatch(/is "password"/)
    expect(asked).not.toHaveBeenCalled()
    expect(await session(urlWith("require_auth=password", "127.0.0.1", "cleartext"))).toMatchObject({
      user: "cleartext",
    })
  })

  test("a URL beats its service, which beats the variables", async () => {
    writeFileSync(
      file(".pg_service.conf"),
      `# ours\n[app]\r\n port=${port}\nuser=plain\npassword=${password}\n[b]\nuser=odd`,
    )
    writeFileSync(file("pg_service.conf"), `[app]\nuser=odd\n[shared]\nuser=trusted\nport=${port}`)
    for (const [name, value] of Object.entries({
      PGSERVICE: "app",
      PGPORT: `${deadPort}`,
      PGUSER: "secure",
      PGDATABASE: "postgres",
    }))
      vi.stubEnv(name, value)
    expect(await session()).toMatchObject({ user: "plain" })
    expect(await session("postgres://odd@/postgres")).toMatchObject({ user: "odd" })
    expect(await session("service=shared")).toMatchObject({ user: "trusted" })
  })

  test("PGHOSTADDR says where to go, and the host only names the server", async () => {
    vi.stubEnv("PGHOSTADDR", "127.0.0.1")
    expect(await session(urlWith("", encodeURIComponent(file("absent"))))).toEqual({ user: "odd", ssl: "t" })
  })

  test("tells why each host of a list won't do, but stops at one that refuses the user", async () => {
    const hosts = `127.0.0.1:${deadPort},127.0.0.1`
    vi.stubEnv("PGTARGETSESSIONATTRS", "standby")
    expect(await refusal(layer(urlWith("", hosts)))).toMatchObject({
      code: "08001",
      message: expect.stringMatching(`${deadPort}.*ECONNREFUSED.*${port}.*a read-write primary.*asks for standby`),
    })
    expect(await session(urlWith("target_session_attrs=any", hosts))).toMatchObject({ user: "odd" })
    const { code, message } = await refusal(
      layer({ url: `host=127.0.0.1,127.0.0.1 port=${port},${deadPort}`, user: "odd", password: "hush" }),
    )
    expect([code, message]).toEqual(["28P01", expect.not.stringContaining(`${deadPort}`)])
  })

  test("keeps to the versions of TLS that it is given", async () => {
    const version = (query) =>
      ask(layer(urlWith(query)), "SELECT version FROM pg_stat_ssl WHERE pid = pg_backend_pid()")
    expect(await version("ssl_max_protocol_version=TLSv1.2")).toEqual({ version: "TLSv1.2" })
    expect(await version("ssl_min_protocol_version=TLSv1.3")).toEqual({ version: "TLSv1.3" })
  })

  test("speaks UTF-8 to any database, passes options on, and prints no notice", async () => {
    const log = vi.spyOn(console, "log")
    const source = { url: urlWith("options=-c%20search_path%3Dapp"), database: "latin" }
    const sql = "DROP TABLE IF EXISTS absent; SELECT length('é'), chr(233), current_setting('search_path') AS path"
    expect(await ask(layer(source), sql)).toEqual({ length: "1", chr: "é", path: "app" })
    expect(log).not.toHaveBeenCalled()
    log.mockRestore()
  })

  test("opens connections only when needed, and gives up on a silent server", async () => {
    await using proxy = await startProxy(server.url)
    await withDriver(layer(proxy.url), function* (driver) {
      expect([driver.connections, proxy.accepted]).toEqual([10, 0])
      yield* Effect.andThen(driver.query("SELECT 1"), driver.query("SELECT 2"))
      expect(proxy.accepted).toBe(1)
    })
    proxy.stall()
    expect(await refusal(layer(`${proxy.url}?connect_timeout=1`))).toMatchObject({
      code: "08001",
      message: expect.stringContaining("no answer in 1 s"),
    })
  })

  test("cancels over TLS", () =>
    withDriver(layer(urlWith("sslmode=require")), function* (driver) {
      const sleepers = Effect.promise(() =>
        queryOnce(server.url, "SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'"),
      )
      const until = (count) => Effect.repeat(sleepers, { until: (rows) => rows.length === count, times: 200 })
      expect(yield* Effect.raceFirst(driver.query("SELECT pg_sleep(50)"), until(1))).toHaveLength(1)
      expect(yield* until(0)).toEqual([])
    }))
})

test.each([
  [`postgres://odd:hush/x@127.0.0.1:${port}/postgres`, /percent-encode/],
  [`postgres://odd:1/hush@127.0.0.1:${port}/postgres`, /percent-encode/],
  [`postgres://odd:hush%@127.0.0.1:${port}/postgres`, /percent-encode/],
  [`mysql://odd:hush@127.0.0.1:${port}/postgres`, /Write postgres:/],
  [urlWith("sslmode=on"), /sslmode.* must be one of/],
  [urlWith("sslmode=verify-ca"), /needs sslrootcert/],
  [urlWith(`sslrootcert=${file("absent")}`), /Can't read the sslrootcert file/],
  [urlWith("sslmod=require"), /"sslmod"/],
  [urlWith("channel_binding=required"), /channel_binding.* must be one of/],
  [urlWith("require_auth=md5,!none"), /require_auth.* must list/],
  [urlWith("sslnegotiation=direct"), /needs sslmode=require/],
  [urlWith(`sslmode=require&sslcrl=${file("clean.crl")}`), /need sslrootcert/],
  [urlWith(`sslrootcert=${file("other.crt")}&sslcrl=${file("other.crt")}`), /no revocation list/],
  [urlWith("hostaddr=localhost"), /must be an IP address/],
  [urlWith("hostaddr=127.0.0.1,127.0.0.1"), /one hostaddr.* for each host/],
  [urlWith(`port=${port},${port}`), /one port for each host/],
  [urlWith(`host=${folder}&requirepeer=postgres`), /requirepeer.* can't be honoured/],
  [urlWith("replication=database"), /replication can't be honoured/],
  [{ connectionString: urlWith() }, /no setting "connectionString".*url/],
  [new pg.Pool(settings), /Wrap your own/],
  [{ pool: undefined }, /must be a pg.Pool/],
  [{ ...settings, connections: 0 }, /connections must be a whole number/],
])("refuses the settings of case %#", async (source, message) => {
  expect(await refusal(Pg.layer(source))).toMatchObject({
    reason: "InvalidOption",
    message: expect.stringMatching(message),
  })
})

test.each([
  ["PGGSSENCMODE", "require", /PGGSSENCMODE.*no GSSAPI/],
  ["PGSSLCERTMODE", "require", /PGSSLCERTMODE/],
  ["PGMINPROTOCOLVERSION", "3.2", /PGMINPROTOCOLVERSION/],
  ["PGSSLMINPROTOCOLVERSION", "1.3", /must be one of TLSv1.2/],
  ["PGSERVICE", "absent", /service "absent".*PGSERVICEFILE/],
])("refuses %s=%s beside a URL", async (name, value, message) => {
  vi.stubEnv(name, value)
  expect(await refusal(Pg.layer(urlWith()))).toMatchObject({
    reason: "InvalidOption",
    message: expect.stringMatching(message),
  })
})

test("PGREQUIRESSL=1 is sslmode=require", async () => {
  vi.stubEnv("PGREQUIRESSL", "1")
  expect((await refusal(Pg.layer(urlWith("", "127.0.0.1", "plain")))).message).toMatch(/pg_hba.conf rejects/)
})

test("a service file that can't be used is told by its line, not its text", async () => {
  vi.stubEnv("PGSERVICEFILE", file("services"))
  expect((await refusal(Pg.layer("service=app"))).message).toMatch(/Can't read the service file/)
  writeFileSync(file("services"), "[app]\npassword = hush")
  expect((await refusal(Pg.layer("service=app"))).message).toMatch(/Line 2 of the service file/)
})

test("refuses a pg client that isn't connected or is in a transaction, and leaves it open", async () => {
  const client = new pg.Client(server.url)
  expect((await refusal(Pg.layer({ client }))).message).toMatch(/connect\(\)/)
  await client.connect()
  await client.query("BEGIN")
  expect((await refusal(Pg.layer({ client }))).message).toMatch(/inside a transaction/)
  expect((await client.query("COMMIT")).command).toBe("COMMIT")
  expect(client.listenerCount("error")).toBe(0)
  await client.end()
})
