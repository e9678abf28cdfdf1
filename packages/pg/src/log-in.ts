import type { Socket } from "node:net"
import { type LogIn, serverError } from "@pgbarge/core/internal"
import pg from "pg"
import { callsOf, isFromServer } from "./calls.ts"

export const logIn: LogIn = async (open, target, password) => {
  const socket = open as Socket
  // pg expects to connect the stream itself.
  socket.connect = () => {
    process.nextTick(() => socket.emit("connect"))
    return socket
  }
  const config = {
    stream: () => socket,
    host: target.host,
    port: target.port,
    user: target.user,
    database: target.database,
    password,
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
  try {
    await client.connect()
  } catch (cause) {
    throw isFromServer(cause) ? serverError(cause) : cause
  }
  return calls
}
