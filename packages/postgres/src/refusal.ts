import type { Socket } from "node:net"
import { serverError } from "@pgbarge/connection"
import type { SqlError } from "@pgbarge/core"

const errorResponse = "E".charCodeAt(0)

const findError = (bytes: Buffer): SqlError | undefined => {
  for (let at = 0; at + 5 <= bytes.length; at += 1 + bytes.readUInt32BE(at + 1)) {
    if (bytes[at] !== errorResponse) continue
    const fields = bytes.toString("utf8", at + 5).split("\0")
    const field = (letter: string): string | undefined => fields.find((text) => text.startsWith(letter))?.slice(1)
    return serverError({ message: field("M") ?? "", code: field("C"), hint: field("H"), routine: field("R") })
  }
  return undefined
}

/**
 * postgres.js keeps some refusals to itself, such as too many connections, meaning to connect again. This listens to
 * the log-in, and gives a function that stops listening and tells the server's error, if there was one.
 */
export const watchRefusal = (socket: Socket): (() => SqlError | undefined) => {
  const chunks: Array<Buffer> = []
  const keep = (data: Buffer): void => void chunks.push(Buffer.from(data))
  socket.on("data", keep)
  return () => {
    socket.off("data", keep)
    return findError(Buffer.concat(chunks))
  }
}
