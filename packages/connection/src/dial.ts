import type { Socket } from "node:net"
import { SqlError } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import type { SqlCalls } from "./borrow.ts"
import { connectFault, notAuthorized } from "./faults.ts"
import { openSocket } from "./open-socket.ts"
import { watchAuthentication } from "./require-auth.ts"
import { addressOf, type ConnectionTarget } from "./resolve-target.ts"
import type { SslMode } from "./resolve-tls.ts"

/** Logs in over an open socket. `password` is for when the server asks for one. */
export type LogIn = (socket: Socket, target: ConnectionTarget, password: () => Promise<string>) => Promise<SqlCalls>

export interface Session {
  readonly socket: Socket
  readonly calls: SqlCalls
}

// As in libpq, these two modes try the other way when the first is refused.
const attempts: Partial<Record<SslMode, readonly [SslMode, SslMode]>> = {
  prefer: ["prefer", "disable"],
  allow: ["disable", "require"],
}

const attempt = (target: ConnectionTarget, logIn: LogIn, signal: AbortSignal): Promise<Session> =>
  new Promise((resolve, reject) => {
    const controller = new AbortController()
    const settle = (): void => {
      clearTimeout(deadline)
      signal.removeEventListener("abort", abandon)
    }
    const fail = (cause: unknown): void => {
      settle()
      reject(connectFault(cause, `${addressOf(target)} (database "${target.database}", user "${target.user}")`))
      controller.abort()
    }
    const abandon = (): void => fail("interrupted")
    const deadline = setTimeout(fail, target.connectTimeoutMs, `no answer in ${target.connectTimeoutMs / 1000} s`)
    signal.addEventListener("abort", abandon)
    if (signal.aborted) abandon()

    // It never rejects, because postgres.js 3 would leave that unhandled.
    const password = async (): Promise<string> => {
      if (controller.signal.aborted) return new Promise(() => {})
      try {
        const found = await target.password()
        if (found) return found
        fail(notAuthorized("the server asks for a password. Give one in the URL, PGPASSWORD or ~/.pgpass (mode 0600)"))
      } catch (cause) {
        fail(notAuthorized(`the password function failed: ${messageOf(cause)}`))
      }
      return new Promise(() => {})
    }

    openSocket(target, controller.signal)
      .then(async (socket) => {
        if (target.authMethods) watchAuthentication(socket, target.authMethods, (why) => fail(notAuthorized(why)))
        const calls = await logIn(socket, target, password)
        settle()
        resolve({ socket, calls })
      })
      .catch(fail)
  })

/** Opens one connection, within the target's deadline. */
export const dial = async (target: ConnectionTarget, logIn: LogIn, signal: AbortSignal): Promise<Session> => {
  const [first, second] = attempts[target.tls.mode] ?? [target.tls.mode]
  const using = (mode: SslMode): Promise<Session> => attempt({ ...target, tls: { ...target.tls, mode } }, logIn, signal)
  try {
    return await using(first)
  } catch (error) {
    if (!second || !(error instanceof SqlError) || error.code !== "28000") throw error
    return using(second).catch((later: SqlError) => Promise.reject(later.code === "28000" ? error : later))
  }
}
