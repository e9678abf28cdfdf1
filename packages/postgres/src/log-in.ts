import { addressOf, type LogIn, notAuthorized } from "@pgbarge/connection"
import type { SqlReply } from "@pgbarge/core"
import { connectionLost } from "@pgbarge/core/internal"
import postgres from "postgres"
import { callsOf, unwrap } from "./calls.ts"
import { watchLastStatement } from "./last-statement.ts"
import { watchRefusal } from "./refusal.ts"
import { isVersion3, type Statements } from "./sql.ts"

/** We have acted on these, if nothing beat them. postgres.js has no option to make it overlook them. */
const settledVariables = ["PGTARGETSESSIONATTRS", "PGREQUIREAUTH"]

const newInstance = (options: object): postgres.Sql => {
  const hidden = Object.entries(process.env).filter(([name]) => settledVariables.includes(name))
  for (const [name] of hidden) delete process.env[name]
  try {
    return postgres(options)
  } finally {
    Object.assign(process.env, Object.fromEntries(hidden))
  }
}

/**
 * Each connection is an instance of its own that gets one socket and no second. Left to itself, postgres.js would
 * reconnect and run the rest of a transaction outside it.
 */
export const logInWith =
  (startUpParameters: Readonly<Record<string, unknown>> = {}): LogIn =>
  async (socket, target, password) => {
    let used = false
    const options = {
      socket: () => {
        if (used) throw new Error("the server closed the connection")
        used = true
        return socket
      },
      // Only for its messages. In a list, because version 3 splits a string at the colons of an IPv6 address.
      host: [target.host],
      port: [target.port],
      user: target.user,
      database: target.database,
      password,
      ssl: false,
      sslnegotiation: null,
      channel_binding: target.channelBinding,
      max: 1,
      prepare: false,
      fetch_types: false,
      connect_timeout: 0,
      idle_timeout: 0,
      max_lifetime: 0,
      keep_alive: 0,
      onnotice: () => {},
      connection: {
        application_name: target.applicationName,
        ...(target.options && { options: target.options }),
        ...startUpParameters,
        client_encoding: "UTF8",
      },
    }
    const instance = newInstance(options)
    const version3 = isVersion3(instance)
    if (version3 && target.channelBinding === "require")
      throw notAuthorized("channel_binding=require needs postgres.js 4")
    const calls = callsOf(instance as unknown as Statements, [target], version3)
    const lastOnly = version3 ? watchLastStatement(socket) : (reply: SqlReply) => reply
    socket.once("close", () => void instance.end({ timeout: 0 }).catch(() => {}))
    // Version 3 crashes the process on a write to a closed connection.
    const whileOpen = <A>(call: () => Promise<A>): Promise<A> =>
      socket.destroyed ? Promise.reject(connectionLost("it was closed", addressOf(target))) : call()

    const endWatch = watchRefusal(socket)
    await instance.unsafe("").then(endWatch, (cause) => Promise.reject(endWatch() ?? unwrap(cause)))
    return {
      query: (sql, parameters) => whileOpen(() => calls.query(sql, parameters).then(lastOnly)),
      copyIn: (sql, chunks) => whileOpen(() => calls.copyIn(sql, chunks)),
      cancel: calls.cancel,
    }
  }
