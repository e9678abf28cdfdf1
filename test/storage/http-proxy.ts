import { once } from "node:events"
import { createServer, type IncomingMessage, request, type ServerResponse } from "node:http"
import type { AddressInfo, Socket } from "node:net"
import { onTestFinished } from "vitest"

export interface Exchange {
  /** Such as `PUT`, `POST uploads` or `PUT uploadId`: the method, and the query's word for the operation. */
  readonly operation: string
  readonly query: URLSearchParams
  readonly request: IncomingMessage
  readonly response: ServerResponse
  /** Sends the request on, with another body if one is given. */
  forward(body?: Uint8Array): void
  xml(status: number, body: string): void
  refuse(status: number, code: string, more?: string): void
}

/** Stands in front of a store, until the test ends, and lets `handle` answer in its place. */
export const startHttpProxy = async (target: string, handle: (exchange: Exchange) => unknown) => {
  const operations: string[] = []
  const sockets = new Set<Socket>()
  const server = createServer((incoming, response) => {
    const query = new URL(incoming.url!, target).searchParams
    const words = ["uploads", "uploadId", "delete", "list-type"].filter((word) => query.has(word))
    const operation = [incoming.method, ...words].join(" ")
    operations.push(operation)
    const xml = (status: number, body: string) => void response.writeHead(status).end(body)
    const forward = (body?: Uint8Array) => {
      const options = { path: incoming.url, method: incoming.method, headers: incoming.headers, agent: false }
      const outgoing = request(target, options, (answer) => {
        answer.pipe(response.writeHead(answer.statusCode!, answer.headers))
      })
      outgoing.on("error", () => response.destroy())
      response.on("close", () => outgoing.destroy())
      if (body) outgoing.end(body)
      else incoming.pipe(outgoing)
    }
    const refuse = (status: number, code: string, more = "") =>
      xml(status, `<Error><Code>${code}</Code>${more}</Error>`)
    handle({ operation, query, request: incoming, response, forward, xml, refuse })
  })
  server.on("connection", (socket) => sockets.add(socket.on("close", () => sockets.delete(socket))))
  await once(server.listen(0, "127.0.0.1"), "listening")
  onTestFinished(() => server.close().closeAllConnections())
  const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  return { endpoint, operations, openSockets: () => sockets.size }
}
