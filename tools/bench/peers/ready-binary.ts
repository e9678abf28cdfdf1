import { pipeline } from "node:stream/promises"
import copyStreams from "pg-copy-streams"
import { withClient } from "./sql.ts"

const connections = 2
const pieceBytes = 1024 * 1024

/** The rows that `target` holds now, as the server's own binary COPY data, in files of `fileRows`. */
export const dumpBinary = (url: string, count: number, fileRows: number): Promise<Array<Buffer>> =>
  withClient(url, async (client) => {
    const files: Array<Buffer> = []
    for (let last = 0; last < count; last += fileRows) {
      const rows = `SELECT * FROM target WHERE id > ${last} AND id <= ${last + fileRows} ORDER BY id`
      files.push(
        Buffer.concat(await client.query(copyStreams.to(`COPY (${rows}) TO STDOUT (FORMAT binary)`)).toArray()),
      )
    }
    return files
  })

function* piecesOf(file: Buffer): Generator<Buffer> {
  for (let start = 0; start < file.length; start += pieceBytes) yield file.subarray(start, start + pieceBytes)
}

/** No loader, but the server's share of one: ready bytes over two connections, with no encoding, order or checkpoint. */
export const copyReadyBinary = async (url: string, files: ReadonlyArray<Buffer>): Promise<void> => {
  const queue = files.values()
  const lane = (): Promise<void> =>
    withClient(url, async (client) => {
      for (const file of queue)
        await pipeline(piecesOf(file), client.query(copyStreams.from("COPY target FROM STDIN (FORMAT binary)")))
    })
  await Promise.all(Array.from({ length: connections }, lane))
}
