import { once } from "node:events"
import net from "node:net"

export interface Proxy extends AsyncDisposable {
  readonly port: number
  /** The target's URL, by way of the proxy. */
  readonly url: string
  /** How many connections it has accepted so far. */
  readonly accepted: number
  /** Resets every open connection, and says whether there was any. New ones are served. */
  cut(): boolean
  /** Passes nothing on, on open and new connections, until the function that it gives is called. That says whether anything was held up. */
  stall(): () => boolean
  /** Cuts, and refuses new connections for that long. Resolves once it listens again. */
  refuse(ms: number): Promise<void>
  /**
   * The next connection whose client sends `bytes` gets no more replies, though the server gets all that it sends.
   * With `cut`, it is reset when the first reply comes. Resolves at that reply. TLS would hide the bytes.
   */
  dropRepliesAfter(bytes: string | Uint8Array, options?: TrapOptions): Promise<void>
  /** The next connection whose client sends `bytes` is reset, and the server never gets them. */
  cutBefore(bytes: string | Uint8Array, options?: Pick<TrapOptions, "skip" | "signal" | "after">): Promise<void>
  /** Delays data by that much in each direction, without limiting throughput. */
  delay(ms: number): void
  close(): Promise<void>
}

interface TrapOptions {
  readonly cut?: boolean
  /** Only a connection that has sent this text before is caught. */
  readonly after?: string
  /** Matches to let by first. */
  readonly skip?: number
  /** Bytes of the replies to let by first. */
  readonly pass?: number
  /** Takes the trap away, unless it has caught a connection. */
  readonly signal?: AbortSignal
}

interface Trap {
  readonly bytes: Buffer
  readonly cut: boolean
  readonly losesRequest: boolean
  readonly after: string | undefined
  skip: number
  pass: number
  readonly sprung: () => void
}

const reset = (socket: net.Socket) =>
  socket.connecting || socket.writableEnded ? socket.destroy() : socket.resetAndDestroy()

/** A TCP proxy on loopback, in front of the server at `target`. */
export const startProxy = async (target: string, { delayMs = 0 } = {}): Promise<Proxy> => {
  const url = new URL(target)
  const upstream = { host: url.hostname, port: Number(url.port) }
  const sockets = new Set<net.Socket>()
  const traps: Trap[] = []
  const flushes = new Set<() => void>()
  let stalled = false
  let heldUp = false
  let closed = false
  let accepted = 0

  /** Forwards in order what `admit` lets by, and then the end of the stream. */
  const forward = (from: net.Socket, to: net.Socket, admit: (data: Buffer) => boolean) => {
    const queue: Array<{ due: number; data: Buffer | null }> = []
    let timer: NodeJS.Timeout | undefined
    const flush = () => {
      clearTimeout(timer)
      while (!stalled && queue[0] && queue[0].due <= performance.now()) {
        const { data } = queue.shift()!
        if (data) to.write(data)
        else to.end(() => to.destroy())
      }
      if (stalled || to.writableNeedDrain) from.pause()
      else from.resume()
      if (!stalled && queue[0]) timer = setTimeout(flush, Math.max(0, queue[0].due - performance.now()))
    }
    const push = (data: Buffer | null) => {
      heldUp ||= stalled && data !== null
      queue.push({ due: performance.now() + delayMs, data })
      flush()
    }
    sockets.add(from)
    flushes.add(flush)
    from.on("data", (data: Buffer) => admit(data) && push(data))
    from.on("error", () => {})
    from.on("close", () => {
      sockets.delete(from)
      push(null)
    })
    to.on("drain", flush)
    to.on("close", () => {
      flushes.delete(flush)
      from.resume()
    })
  }

  const server = net.createServer({ noDelay: true }, (client) => {
    accepted++
    const origin = net.connect({ ...upstream, noDelay: true })
    let caught: Trap | undefined
    let armed: Trap | undefined
    let tail: Buffer = Buffer.alloc(0)
    forward(client, origin, (data) => {
      const trap = traps[0]
      if (!trap || caught) return true
      const seen = Buffer.concat([tail, data])
      tail = seen.subarray(Math.max(0, seen.length - trap.bytes.length + 1))
      if (trap.after === undefined || seen.includes(trap.after)) armed = trap
      if (armed === trap && seen.includes(trap.bytes) && trap.skip-- === 0) caught = traps.shift()
      if (!caught?.losesRequest) return true
      client.resetAndDestroy()
      caught.sprung()
      return false
    })
    forward(origin, client, (data) => {
      if (!caught) return true
      const passed = Math.min(caught.pass, data.length)
      caught.pass -= passed
      if (passed === data.length) return true
      if (passed > 0) client.write(data.subarray(0, passed))
      if (caught.cut && !client.destroyed) reset(client)
      caught.sprung()
      return false
    })
  })
  const listen = (port: number) => once(server.listen(port, "127.0.0.1"), "listening")
  const cut = () => {
    const hadAny = sockets.size > 0
    for (const socket of sockets) reset(socket)
    return hadAny
  }
  const setTrap = (bytes: string | Uint8Array, options: TrapOptions = {}, losesRequest = false) =>
    new Promise<void>((sprung) => {
      const { cut = false, skip = 0, pass = 0, after, signal } = options
      const trap = { bytes: Buffer.from(bytes), cut, skip, pass, after, losesRequest, sprung }
      traps.push(trap)
      signal?.addEventListener("abort", () => traps.includes(trap) && traps.splice(traps.indexOf(trap), 1))
    })
  const stop = async () => {
    cut()
    await new Promise((resolve) => server.close(resolve))
  }
  const close = () => {
    closed = true
    return stop()
  }

  await listen(0)
  const { port } = server.address() as net.AddressInfo
  url.host = `127.0.0.1:${port}`
  return {
    port,
    url: url.href.replace(/\/$/, ""),
    get accepted() {
      return accepted
    },
    cut,
    stall: () => {
      stalled = true
      heldUp = false
      return () => {
        stalled = false
        for (const flush of flushes) flush()
        return heldUp
      }
    },
    refuse: async (ms) => {
      await stop()
      await new Promise((resolve) => setTimeout(resolve, ms))
      if (!closed) await listen(port)
    },
    dropRepliesAfter: (bytes, options) => setTrap(bytes, options),
    cutBefore: (bytes, options) => setTrap(bytes, options, true),
    delay: (ms) => {
      delayMs = ms
    },
    close,
    [Symbol.asyncDispose]: close,
  }
}
