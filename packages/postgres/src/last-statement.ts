import type { Socket } from "node:net"
import type { SqlReply } from "@pgbarge/core"

const headerSize = 5

/**
 * postgres.js 3 merges a statement that returns no rows into the result of the one before it. This follows the
 * server's messages, and gives a function that makes a script's reply its last statement's.
 */
export const watchLastStatement = (socket: Socket): ((reply: SqlReply) => SqlReply) => {
  let pending: Buffer = Buffer.alloc(0)
  let toSkip = 0
  let described = false
  let last = { hasRows: false, count: undefined as string | undefined }
  socket.on("data", (data: Buffer) => {
    const bytes = pending.length > 0 ? Buffer.concat([pending, data]) : data
    let at = toSkip
    while (at + headerSize <= bytes.length) {
      const type = String.fromCharCode(bytes[at]!)
      const end = at + 1 + bytes.readUInt32BE(at + 1)
      if (type === "C") {
        if (end > bytes.length) break
        last = { hasRows: described, count: / (\d+)$/.exec(bytes.toString("latin1", at + headerSize, end - 1))?.[1] }
      }
      if (type === "T" || type === "C" || type === "Z") described = type === "T"
      at = end
    }
    toSkip = Math.max(0, at - bytes.length)
    pending = bytes.subarray(at)
  })
  return (reply) => {
    const rows = last.hasRows ? reply.rows : []
    return { rows, count: Number(last.count ?? rows.length), command: reply.command }
  }
}
