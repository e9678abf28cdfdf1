import { type LogIn, notAuthorized, serverError } from "@pgbarge/connection"
import pg from "pg"
import { callsOf, isFromServer } from "./calls.ts"

export const logIn: LogIn = async (socket, target, password) => {
  // pg expects to connect the stream itself.
  socket.connect = () => {
    process.nextTick(() => socket.emit("connect"))
    return socket
  }
  let bindsChannel = false
  // pg uses channel binding where it can, but has no way to insist on it.
  const checkBinding = (): void => {
    if (target.channelBinding !== "require" || bindsChannel) return
    throw notAuthorized("channel_binding=require needs TLS, SCRAM-SHA-256-PLUS on the server, and pg 8.14 or later")
  }
  const config = {
    stream: () => socket,
    host: target.host,
    port: target.port,
    user: target.user,
    database: target.database,
    password: () => {
      checkBinding()
      return password()
    },
    ssl: false,
    sslnegotiation: "postgres",
    enableChannelBinding: "encrypted" in socket && target.channelBinding !== "disable",
    application_name: target.applicationName,
    options: target.options,
  }
  const client = new pg.Client(config as pg.ClientConfig)
  const calls = callsOf(client, target)
  client.on("error", (cause) => {
    calls.onError(cause)
    socket.destroy()
  })
  client.connection.on("authenticationSASL", ({ mechanisms }: { mechanisms: ReadonlyArray<string> }) => {
    bindsChannel =
      config.enableChannelBinding && "enableChannelBinding" in client && mechanisms.includes("SCRAM-SHA-256-PLUS")
  })
  try {
    await client.connect()
    checkBinding()
  } catch (cause) {
    throw isFromServer(cause) ? serverError(cause) : cause
  }
  return calls
}
