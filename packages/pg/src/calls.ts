import {
  addressOf,
  cancelEndpoint,
  type Endpoint,
  pumpCopy,
  type ServerFault,
  type SqlCalls,
  sendCancel,
  serverError,
} from "@pgbarge/connection"
import { connectionLost } from "@pgbarge/core/internal"
import copyStreams from "pg-copy-streams"
import { detailsOf, type PgClient } from "./client.ts"

interface PgResult {
  readonly rows: Array<Record<string, string | null>>
  readonly rowCount: number | null
  readonly command: string | null
}

const keepText = (text: string): string => text
const types = { getTypeParser: () => keepText }

// By shape, since the user's pool may come from another copy of pg.
export const isFromServer = (cause: unknown): cause is ServerFault => cause instanceof Error && "severity" in cause

export interface ClientCalls extends SqlCalls {
  /** The client's `error` listener: it notes why the connection was lost between calls. */
  readonly onError: (cause: Error) => void
}

export const callsOf = (client: PgClient, ownEndpoint?: Endpoint): ClientCalls => {
  const details = detailsOf(client)
  const endpoint = ownEndpoint ?? cancelEndpoint(details.host, details.port, details.ssl)
  let lostBy: Error | undefined
  const translate = (cause: unknown): Error => {
    const first = lostBy ?? cause
    return isFromServer(first) ? serverError(first) : connectionLost(first, addressOf(endpoint))
  }
  return {
    onError: (cause) => {
      lostBy ??= cause
    },
    query: async (text, values) => {
      try {
        const answer: PgResult | Array<PgResult> = await client.query({ text, values, types })
        const { rows, rowCount, command } = Array.isArray(answer) ? answer.at(-1)! : answer
        return { rows, count: rowCount ?? rows.length, command: command ?? "" }
      } catch (cause) {
        throw translate(cause)
      }
    },
    copyIn: (sql, chunks) => {
      const stream = copyStreams.from(sql)
      const outcome = new Promise<number>((resolve, reject) => {
        stream.on("error", (cause) => reject(translate(cause)))
        stream.on("finish", () => resolve(stream.rowCount))
      })
      client.query(stream)
      return pumpCopy(stream, chunks, outcome)
    },
    cancel: (signal) => sendCancel(endpoint, { pid: details.processID, secret: details.secretKey }, signal),
  }
}
