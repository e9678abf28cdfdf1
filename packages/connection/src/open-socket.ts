import net, { type Socket } from "node:net"
import tls from "node:tls"
import { messageOf } from "@pgbarge/core/internal"
import { notAuthorized } from "./faults.ts"
import { type Endpoint, isLocal, socketPath } from "./resolve-target.ts"

const directNeeds = "sslnegotiation=direct needs PostgreSQL 17 or later, with encryption turned on"
const keepAliveMs = 30_000
const sslRequestCode = 80877103
const cancelRequestCode = 80877102

const request = (...words: ReadonlyArray<number>): Uint8Array => {
  const view = new DataView(new ArrayBuffer(4 + 4 * words.length))
  for (const [at, word] of [view.byteLength, ...words].entries()) view.setInt32(4 * at, word)
  return new Uint8Array(view.buffer)
}

const next = <A>(socket: Socket, event: string): Promise<A> =>
  new Promise((resolve, reject) => {
    socket.once(event, (value) => resolve(value as A))
    socket.once("error", reject)
    socket.once("close", () => reject(new Error("the server closed the connection")))
  })

const guarded = <S extends Socket>(socket: S, signal: AbortSignal): S => {
  socket.on("error", () => {})
  signal.addEventListener("abort", () => socket.destroy(), { once: true })
  return socket
}

/**
 * A socket that is ready for the start-up message. TLS is negotiated here because neither library gives `sslmode`
 * the meaning that libpq does. `signal` destroys the socket, at any time.
 */
export const openSocket = async (endpoint: Endpoint, signal: AbortSignal): Promise<Socket> => {
  signal.throwIfAborted()
  const { host, address = host, port } = endpoint
  const { mode, direct, options } = endpoint.tls
  const local = isLocal(endpoint)
  const socket = guarded(net.connect(local ? { path: socketPath(host, port) } : { host: address, port }), signal)
  await next(socket, "connect")
  socket.setNoDelay(true)
  socket.setKeepAlive(true, keepAliveMs)
  if (local || mode === "disable") return socket

  if (!direct) {
    socket.write(request(sslRequestCode))
    const answer = String.fromCharCode(...(await next<Uint8Array>(socket, "data")).subarray(0, 2))
    if (answer === "N" && mode === "prefer") return socket
    if (answer === "N") throw notAuthorized("the server doesn't offer TLS. Turn it on there, or set sslmode=prefer")
    if (answer !== "S") throw new Error("the server is overloaded, or isn't PostgreSQL")
  }
  try {
    const servername = net.isIP(host) || host.startsWith("/") ? undefined : host
    const ALPNProtocols = direct ? ["postgresql"] : undefined
    const secure = guarded(tls.connect({ socket, host, servername, ALPNProtocols, ...options }), signal)
    await next(secure, "secureConnect")
    if (!direct || secure.alpnProtocol) return secure
  } catch (cause) {
    const { code } = cause as { code?: string }
    if (direct && code === "ECONNRESET") throw new Error(`the server closed the connection. ${directNeeds}`)
    if (!code || /^E(CONNRESET|PIPE|TIMEDOUT)$/.test(code)) throw cause
    throw notAuthorized(`TLS failed: ${messageOf(cause).trim()}. Check sslmode and sslrootcert`)
  }
  throw notAuthorized(directNeeds)
}

export interface BackendKey {
  readonly pid: number
  readonly secret: number
}

/** Resolves once the server has taken the request, so that it can't hit a later statement. */
export const sendCancel = async (endpoint: Endpoint, key: BackendKey, signal: AbortSignal): Promise<void> => {
  const socket = await openSocket(endpoint, signal)
  socket.write(request(cancelRequestCode, key.pid, key.secret))
  socket.resume()
  await new Promise((resolve) => socket.once("close", resolve))
}

/** Where to send the cancels for a connection that the user opened. */
export const cancelEndpoint = (host: string, port: number, ssl: unknown): Endpoint => ({
  host,
  port,
  tls: {
    mode: ssl && ssl !== "disable" ? "prefer" : "disable",
    // node-postgres hides `key` from spreading.
    options:
      ssl && typeof ssl === "object"
        ? { ...ssl, key: (ssl as { key?: unknown }).key }
        : { rejectUnauthorized: ssl === true },
  },
})
