import { rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { freePort, startDaemon } from "./daemon.ts"
import { type PostgresServer, queryOnce } from "./postgres.ts"
import { giveToServerUser, makeScratchFolder, serverUser } from "./server-user.ts"
import { ensureInstalled } from "./system-packages.ts"

export interface PgBouncer {
  /** Serves every database of the server behind it. */
  readonly port: number
  stop(): Promise<void>
}

const program = "/usr/sbin/pgbouncer"

/** PgBouncer in transaction mode, set up so that whatever leans on session state fails. */
export const startPgBouncer = async (postgres: PostgresServer): Promise<PgBouncer> => {
  ensureInstalled([program], ["pgbouncer"])
  const folder = makeScratchFolder("pgbouncer")
  const port = await freePort()
  const write = (name: string, lines: ReadonlyArray<string>): string => {
    const file = join(folder, name)
    writeFileSync(file, `${lines.join("\n")}\n`, { mode: 0o600 })
    giveToServerUser(file)
    return file
  }
  const configuration = write("pgbouncer.ini", [
    "[databases]",
    `* = host=127.0.0.1 port=${postgres.port}`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = scram-sha-256",
    `auth_file = ${write("users.txt", [`"postgres" "${postgres.password}"`])}`,
    "pool_mode = transaction",
    "server_reset_query = DISCARD ALL",
    "server_reset_query_always = 1",
    "server_round_robin = 1",
    // Soon enough that the tests' check for leaked connections doesn't count the pool's own.
    "server_idle_timeout = 1",
  ])
  const daemon = startDaemon(program, [configuration], { ...serverUser, cwd: "/", env: {}, killSignal: "SIGKILL" })
  await daemon.ready(() => queryOnce(postgres.url.replace(`:${postgres.port}/`, `:${port}/`), "SELECT 1"))
  return {
    port,
    stop: async () => {
      await daemon.stop()
      rmSync(folder, { recursive: true, force: true })
    },
  }
}
