import {
  addressOf,
  type Endpoint,
  pumpCopy,
  type ServerFault,
  type SqlCalls,
  sendCancel,
  serverError,
} from "@pgbarge/connection"
import { SqlError, type SqlReply } from "@pgbarge/core"
import { connectionLost } from "@pgbarge/core/internal"
import type { Query, Result, Statements } from "./sql.ts"

// The server infers a type for `unknown` too, but postgres.js then leaves the text alone. Otherwise it would encode
// JSON twice, and turn "true" into false.
const unknownType = 705

/** The server's own error where there is one, else `cause`. */
export const unwrap = (cause: unknown): unknown => {
  if (!(cause instanceof Error)) return cause
  if (!("severity" in cause || "severity_local" in cause)) return cause.cause ? unwrap(cause.cause) : cause
  const fields = cause as unknown as ServerFault & Record<string, string | undefined>
  return serverError({
    ...fields,
    message: cause.message,
    column: fields.column_name,
    constraint: fields.constraint_name,
    dataType: fields.data_type_name ?? fields["data type_name"],
  })
}

const toReply = (answer: Result | Array<Result>): SqlReply => {
  const result = ("command" in answer ? answer : answer.at(-1)) as Result
  const names = result.columns?.map((column) => column.name) ?? []
  const rows = Array.from(result, (values) =>
    Object.fromEntries(names.map((name, at) => [name, values[at]?.toString() ?? null])),
  )
  return { rows, count: result.count ?? rows.length, command: result.command ?? "" }
}

/**
 * Version 3 never tells a COPY's stream its row count, nor an error that follows its end. It gives both to the query,
 * by settling it a second time.
 */
const secondSettling = (query: Query): Promise<number> =>
  new Promise((resolve, reject) => {
    const first = { resolve: query.resolve.bind(query), reject: query.reject.bind(query) }
    query.resolve = (value) => (Array.isArray(value) ? resolve((value as Result).count ?? 0) : first.resolve(value))
    query.reject = (cause) => {
      reject(cause)
      first.reject(cause)
    }
  })

export const callsOf = (sql: Statements, endpoints: ReadonlyArray<Endpoint>, version3: boolean): SqlCalls => {
  let running: Query | undefined
  const fail = (cause: unknown): never => {
    const error = unwrap(cause)
    throw error instanceof SqlError ? error : connectionLost(error, addressOf(endpoints[0]!))
  }
  const copyIn = async (text: string, chunks: Iterable<Uint8Array>): Promise<number> => {
    running = sql.unsafe(text)
    const late = version3 ? secondSettling(running) : undefined
    late?.catch(() => {})
    const stream = await running.writable()
    const outcome = new Promise<number>((resolve, reject) => {
      stream.on("error", late ? () => {} : reject)
      if (late) late.then(resolve, reject)
      else stream.on("finish", () => resolve(stream.count ?? 0))
    })
    let sourceFailed = false
    const sink = {
      write: stream.write.bind(stream),
      end: () => stream.end(),
      destroy: (error: Error) => {
        sourceFailed = true
        stream.destroy(error)
      },
    }
    // The stream hands back our own error, which is no sign of a lost connection.
    return pumpCopy(sink, chunks, outcome).catch((cause) => {
      throw sourceFailed ? serverError({ code: "57014", message: "The COPY was aborted" }) : cause
    })
  }
  return {
    query: (text, parameters) => {
      const typed = parameters.map((value) => sql.typed(value, unknownType))
      running = sql.unsafe(text, typed).raw()
      running.transform?.(false)
      return running.then(toReply, fail)
    },
    copyIn: (text, chunks) => copyIn(text, chunks).catch(fail),
    // The library's own cancel can't reach a COPY, and has no deadline in version 3.
    cancel: async (signal) => {
      // A query is handed to its connection a few ticks after it is made.
      await new Promise((resolve) => setImmediate(resolve))
      const key = running?.state
      if (key) await Promise.allSettled(endpoints.map((endpoint) => sendCancel(endpoint, key, signal)))
    },
  }
}
