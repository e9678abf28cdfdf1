import { borrow, connectFault, makeTurns, serverError, type TakeTurn } from "@pgbarge/connection"
import { type SqlConnector, SqlError } from "@pgbarge/core"
import { type ClientCalls, callsOf, isFromServer } from "./calls.ts"
import { detailsOf, type PgClient, type PgPool } from "./client.ts"

const unusable = (message: string): SqlError => new SqlError({ code: "55000", message })

/** Listens for the client's errors, and gives its calls and the way to stop listening. */
const hold = (client: PgClient): [ClientCalls, () => void] => {
  const { pipeline, connection } = detailsOf(client)
  if (pipeline || !connection) {
    throw unusable("pg can't run COPY in pipeline mode or through pg-native. Pass a plain pool, or connection settings")
  }
  const calls = callsOf(client)
  client.on("error", calls.onError)
  return [calls, () => client.removeListener("error", calls.onError)]
}

export const poolConnector = (pool: PgPool): SqlConnector => ({
  connections: pool.options?.max ?? 10,
  connect: async () => {
    const client = await pool.connect().catch((cause: unknown) => {
      if (cause instanceof Error && cause.message.includes("after calling end"))
        throw unusable("The pg pool has been ended")
      const { address, port } = cause as { address?: string; port?: number }
      const where = address ? `${address}${port ? `:${port}` : ""}` : "the pool's database"
      throw connectFault(isFromServer(cause) ? serverError(cause) : cause, where)
    })
    try {
      const [calls, stopListening] = hold(client)
      const release = (discard: boolean): void => {
        client.release(discard)
        if (!discard) stopListening()
      }
      return { ...calls, release }
    } catch (error) {
      client.release()
      throw error
    }
  },
})

// Loaders that share a client must share its turns too.
const turnsByClient = new WeakMap<PgClient, TakeTurn>()

const checkReady = async (client: PgClient, calls: ClientCalls): Promise<void> => {
  const details = detailsOf(client)
  if (details._connected === false && !details._connecting) {
    throw unusable("The pg client isn't connected. Call its connect() first")
  }
  if (details._queryable === false || details._ending) {
    throw unusable("The pg client's connection is closed, and a client can't reconnect. Pass a pool to outlive that")
  }
  const inTransaction = (): boolean => /[TE]/.test(details.getTransactionStatus?.() ?? "")
  // pg reports an error before it has read the status that follows, so ask again.
  if (inTransaction()) await calls.query("", [])
  if (inTransaction()) throw unusable("The pg client is inside a transaction, which a load would commit. End it first")
}

export const clientConnector = (client: PgClient): SqlConnector => {
  const takeTurn = turnsByClient.get(client) ?? makeTurns(1)
  turnsByClient.set(client, takeTurn)
  return {
    connections: 1,
    connect: async (signal) => {
      const endTurn = await takeTurn(signal)
      let giveBack = endTurn
      try {
        const [calls, stopListening] = hold(client)
        giveBack = () => {
          stopListening()
          endTurn()
        }
        await checkReady(client, calls)
        return borrow(calls, giveBack)
      } catch (error) {
        giveBack()
        throw error
      }
    },
  }
}
