import { type messages, type PGlite, protocol } from "@electric-sql/pglite"
import { borrow, type SqlCalls, serverError } from "@pgbarge/connection"
import { type SqlConnector, SqlError, type SqlParameter, type SqlReply } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"

/** What is used of a `PGlite`. */
export type MemoryPglite = Pick<
  PGlite,
  "waitReady" | "closed" | "execProtocol" | "query" | "exec" | "_runExclusiveTransaction"
>

const { serialize } = protocol

const toReply = (answer: ReadonlyArray<messages.BackendMessage>): SqlReply => {
  let reply: SqlReply = { rows: [], count: 0, command: "" }
  let names: ReadonlyArray<string> = []
  let rows: Array<Record<string, string | null>> = []
  for (const message of answer) {
    if (message.name === "error") throw serverError(message as messages.DatabaseError)
    if (message.name === "rowDescription") {
      names = (message as messages.RowDescriptionMessage).fields.map((field) => field.name)
    } else if (message.name === "dataRow") {
      const { fields } = message as messages.DataRowMessage
      rows.push(Object.fromEntries(names.map((name, at) => [name, fields[at] ?? null])))
    } else if (message.name === "commandComplete") {
      const words = (message as messages.CommandCompleteMessage).text.split(" ")
      reply = { rows, count: Number(words.at(-1)) || rows.length, command: words[0]! }
      rows = []
    }
  }
  return reply
}

const statement = (text: string, values: ReadonlyArray<SqlParameter>): ReadonlyArray<Uint8Array> =>
  values.length === 0
    ? [serialize.query(text)]
    : [
        serialize.parse({ text }),
        serialize.bind({ values: [...values] }),
        serialize.describe({ type: "P" }),
        serialize.execute({}),
        serialize.sync(),
      ]

// PGlite's own `query` would parse the values, and can't COPY from STDIN, so this speaks the wire protocol to it.
const callsOf = (pglite: MemoryPglite): SqlCalls => {
  const exchange = async (request: ReadonlyArray<Uint8Array>): Promise<SqlReply> => {
    if (pglite.closed) throw new SqlError({ code: "55000", message: "The in-memory database has been closed" })
    return toReply((await pglite.execProtocol(Buffer.concat(request), { throwOnError: false })).messages)
  }
  return {
    query: (sql, parameters) => exchange(statement(sql, parameters)),
    copyIn: async (sql, chunks) => {
      // PGlite can't wait for input, so the whole COPY goes at once.
      const request = [serialize.query(sql)]
      try {
        for (const chunk of chunks) request.push(serialize.copyData(new Uint8Array(chunk).buffer))
        request.push(serialize.copyDone())
      } catch (cause) {
        request.push(serialize.copyFail(messageOf(cause)))
      }
      return (await exchange(request)).count
    },
    // A statement runs on this thread, so it has ended before anyone can ask.
    cancel: async () => {},
  }
}

/** PGlite is one session. Its own lock keeps the user's queries out of our transactions, and ours out of theirs. */
export const pgliteConnector = (pglite: MemoryPglite): SqlConnector => {
  const calls = callsOf(pglite)
  return {
    connections: 1,
    connect: async () => {
      await pglite.waitReady
      return new Promise((resolve, reject) => {
        pglite
          ._runExclusiveTransaction(() => new Promise<void>((unlock) => resolve(borrow(calls, unlock))))
          .catch(reject)
      })
    },
  }
}
