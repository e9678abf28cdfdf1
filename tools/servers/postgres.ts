import { execFile } from "node:child_process"
import { randomBytes } from "node:crypto"
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join, resolve } from "node:path"
import { promisify } from "node:util"
import pg from "pg"
import { type Daemon, freePort, startDaemon } from "./daemon.ts"
import { findPostgres, newestPostgres } from "./find-programs.ts"
import { giveToServerUser, makeScratchFolder, serverUser, serverUserCanReach, withinReach } from "./server-user.ts"

export interface PostgresOptions {
  /** Keeps the data here from one start to the next. Without it, the data is deleted by `stop`. */
  readonly directory?: string
  /** The folder that holds `bin/postgres`. By default one is found, or installed. */
  readonly installation?: string
  /** The oldest major version that will do, where none is named. By default, the one that the tests need. */
  readonly oldest?: number
  /** Starts as a copy of that server, and follows it. */
  readonly standbyOf?: PostgresServer
  /** Server settings, such as `{ fsync: "off" }`. */
  readonly settings?: Readonly<Record<string, string | number>>
}

export interface PostgresServer {
  /** The superuser `postgres`, in the database `postgres`. */
  readonly url: string
  readonly port: number
  readonly password: string
  /** An immediate stop, with no checkpoint: the next start recovers from the log. */
  crash(): Promise<void>
  /** Starts again on the same port and data, after a fast stop if it is still running. */
  restart(): Promise<void>
  stop(): Promise<void>
}

/** Data that was kept opens only with the major version that wrote it. */
const installationFor = (data: string, oldest = newestPostgres): string => {
  const versionFile = join(data, "PG_VERSION")
  // Before 16, a server leaves the folder that it was started in, and can't come back to one that is out of its reach.
  if (!existsSync(versionFile)) return findPostgres(serverUserCanReach(data) ? oldest : Math.max(oldest, 16))
  const major = Number(readFileSync(versionFile, "utf8"))
  return findPostgres(major, major)
}

/** Runs one statement on a connection of its own. */
export const queryOnce = async (url: string, sql: string): Promise<Array<pg.QueryResultRow>> => {
  const client = new pg.Client({ connectionString: url, ssl: false, connectionTimeoutMillis: 30_000 })
  client.on("error", () => {})
  try {
    await client.connect()
    return (await client.query(sql)).rows
  } finally {
    await client.end()
  }
}

export const startPostgres = async (options: PostgresOptions = {}): Promise<PostgresServer> => {
  const scratch = makeScratchFolder("postgres")
  const directory = resolve(options.directory ?? scratch)
  const data = join(directory, "data")
  mkdirSync(directory, { recursive: true })
  mkdirSync(data, { recursive: true, mode: 0o700 })
  giveToServerUser(data)
  const bin = join(withinReach(options.installation ?? installationFor(data, options.oldest), scratch), "bin")
  // Under a folder such as /root the server can't walk down to its data, but it can be started inside it.
  const reachable = serverUserCanReach(data)
  const dataPath = reachable ? data : "/proc/self/cwd"
  const asServer = {
    ...serverUser,
    ...(reachable ? { cwd: "/" } : { cwd: data }),
    env: { PATH: process.env.PATH, LC_ALL: "C", TZ: "UTC" },
  }

  const passwordFile = join(directory, "password")
  if (options.standbyOf) {
    writeFileSync(passwordFile, options.standbyOf.password, { mode: 0o600 })
    const args = [
      "-D",
      dataPath,
      "-d",
      options.standbyOf.url,
      "--write-recovery-conf",
      "--checkpoint=fast",
      "--no-sync",
    ]
    await promisify(execFile)(join(bin, "pg_basebackup"), args, asServer)
  } else if (!existsSync(join(data, "PG_VERSION"))) {
    const password = randomBytes(12).toString("hex")
    const initialPasswordFile = join(scratch, "initial-password")
    for (const file of [passwordFile, initialPasswordFile]) writeFileSync(file, password, { mode: 0o600 })
    giveToServerUser(initialPasswordFile)
    const args = ["-D", dataPath, "-U", "postgres", "-A", "scram-sha-256", "-E", "UTF8", "--no-sync"]
    await promisify(execFile)(join(bin, "initdb"), [...args, `--pwfile=${initialPasswordFile}`], asServer)
  }
  const password = readFileSync(passwordFile, "utf8")

  const port = await freePort()
  const url = `postgres://postgres:${password}@127.0.0.1:${port}/postgres`
  const settings = { port, listen_addresses: "127.0.0.1", unix_socket_directories: "", ...options.settings }
  const args = ["-D", dataPath, ...Object.entries(settings).flatMap(([name, value]) => ["-c", `${name}=${value}`])]

  let daemon: Daemon | undefined
  const restart = async (): Promise<void> => {
    await daemon?.stop("SIGINT")
    daemon = startDaemon(join(bin, "postgres"), args, { ...asServer, killSignal: "SIGQUIT" })
    await daemon.ready(() => queryOnce(url, "SELECT 1"))
  }
  const stop = async (): Promise<void> => {
    await daemon?.stop(options.directory ? "SIGINT" : "SIGQUIT")
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 })
  }
  await restart().catch(async (error: unknown) => {
    await stop()
    throw error
  })
  return { url, port, password, crash: async () => daemon?.stop("SIGQUIT"), restart, stop }
}
