import { once } from "node:events"
import net from "node:net"

export interface Sink extends Disposable {
  readonly url: string
  /** How many rows it has dropped so far. */
  readonly rows: number
}

const message = (type: string, body: Buffer): Buffer => {
  const head = Buffer.alloc(5, type)
  head.writeInt32BE(body.length + 4, 1)
  return Buffer.concat([head, body])
}

const binaryHeader = Buffer.from("PGCOPY\n\xff\r\n\0\0\0\0\0\0\0\0\0", "latin1")

const countRows = (data: Buffer): number => {
  let rows = 0
  for (let at = binaryHeader.length; data.readInt16BE(at) >= 0; rows++) {
    let fields = data.readInt16BE(at)
    for (at += 2; fields > 0; fields--) at += 4 + Math.max(0, data.readInt32BE(at))
  }
  return rows
}

/** Cuts a stream into PostgreSQL's messages. A client's first has no type before its length. */
const onMessages = (socket: net.Socket, lengthAt: 0 | 1, take: (type: string, whole: Buffer) => void): void => {
  let [chunks, held, needed] = [[] as Array<Buffer>, 0, 5]
  socket.on("data", (chunk: Buffer) => {
    chunks.push(chunk)
    held += chunk.length
    if (held < needed) return
    let data = Buffer.concat(chunks)
    for (; ; lengthAt = 1) {
      needed = data.length < 5 ? 5 : lengthAt + data.readInt32BE(lengthAt)
      if (data.length < needed) break
      take(data.toString("latin1", 0, lengthAt), data.subarray(0, needed))
      data = data.subarray(needed)
    }
    ;[chunks, held] = [[data], data.length]
  })
}

/** A proxy that counts and drops the rows of each binary COPY, and says that they were stored. The rest reaches the server. */
export const startSink = async (target: string): Promise<Sink> => {
  const url = new URL(target)
  const upstream = { host: url.hostname, port: Number(url.port), noDelay: true }
  let total = 0
  const listener = net.createServer({ noDelay: true }, (client) => {
    const server = net.connect(upstream)
    const counts: Array<number> = []
    let data: Array<Buffer> = []
    onMessages(client, 0, (type, whole) => {
      if (type === "d") return void data.push(whole.subarray(5))
      if (type === "c") {
        counts.push(countRows(Buffer.concat(data)))
        total += counts.at(-1)!
        data = []
        server.write(message("d", Buffer.concat([binaryHeader, Buffer.from([0xff, 0xff])])))
      }
      server.write(whole)
    })
    onMessages(server, 1, (type, whole) => {
      const endsCopy = type === "C" && whole.includes("COPY ")
      client.write(endsCopy ? message("C", Buffer.from(`COPY ${counts.shift()}\0`)) : whole)
    })
    client.on("error", () => {}).on("close", () => server.destroy())
    server.on("error", () => {}).on("close", () => client.destroy())
  })
  await once(listener.listen(0, "127.0.0.1"), "listening")
  url.port = `${(listener.address() as net.AddressInfo).port}`
  return {
    url: url.href,
    get rows() {
      return total
    },
    [Symbol.dispose]: () => void listener.close(),
  }
}
