import {
  type ConnectionSettings,
  type LoadError,
  makeSqlDriver,
  type SqlConnection,
  type SqlDriverService,
  SqlError,
} from "@pgbarge/core"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { chooseHost } from "./choose-host.ts"
import type { LogIn, Session } from "./dial.ts"
import type { Environment } from "./keywords.ts"
import { onReadOnly } from "./read-only.ts"
import { resolvePlan } from "./resolve-target.ts"
import { makeTurns } from "./turns.ts"

const terminateMessage = Uint8Array.of(0x58, 0, 0, 0, 4)

const closedError = (): SqlError => new SqlError({ code: "55000", message: "The database driver has been closed" })

/** Says goodbye without waiting for an answer, which a dead network would never bring. */
const hangUp = ({ socket }: Session): void => {
  if (!socket.destroyed) socket.write(terminateMessage)
  socket.destroy()
}

/** A driver over connections of our own, which are opened when needed and closed with the scope. */
export const makePooledDriver = Effect.fnUntraced(function* (
  settings: string | ConnectionSettings | undefined,
  logIn: LogIn,
  env?: Environment,
): Effect.fn.Return<SqlDriverService, LoadError, Scope.Scope> {
  const plan = yield* Effect.try({
    try: () => resolvePlan(settings, env),
    catch: (cause) => cause as LoadError,
  })
  const takeTurn = makeTurns(plan.connections)
  const open = new Set<Session>()
  const idle: Array<Session> = []
  let closed = false
  const closeIdle = (): void => {
    for (const session of idle.splice(0)) hangUp(session)
  }

  yield* Effect.addFinalizer(() =>
    Effect.sync(() => {
      closed = true
      closeIdle()
      for (const { socket } of open) socket.destroy()
    }),
  )

  const checkOut = async (signal: AbortSignal): Promise<Session> => {
    if (closed) throw closedError()
    for (let session = idle.pop(); session; session = idle.pop()) if (!session.socket.destroyed) return session
    const session = await chooseHost(plan, logIn, signal)
    if (closed) {
      hangUp(session)
      throw closedError()
    }
    open.add(session)
    session.socket.once("end", () => session.socket.destroy())
    session.socket.once("close", () => open.delete(session))
    return session
  }

  const connect = async (signal: AbortSignal): Promise<SqlConnection> => {
    const endTurn = await takeTurn(signal)
    try {
      const session = await checkOut(signal)
      const release = (discard: boolean): void => {
        if (discard) session.socket.destroy()
        else idle.push(session)
        endTurn()
      }
      // After a failover the idle connections lead to the same server, and each would cost a retry to find that out.
      return { ...onReadOnly(session.calls, closeIdle), release }
    } catch (error) {
      endTurn()
      throw error
    }
  }

  return makeSqlDriver({ connections: plan.connections, connect })
})
