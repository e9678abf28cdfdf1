import * as Effect from "effect/Effect"
import { messageOf, SqlError } from "../errors.ts"
import type { SqlParameter, SqlResult } from "../ports/sql-driver.ts"
import type { SqlConnection } from "./connector.ts"
import { asSqlError, connectionLost, endsSession } from "./faults.ts"

/** How long a cancel or a rollback may hold up an interruption. */
const graceMs = 1000

const succeedsInTime = (work: (signal: AbortSignal) => Promise<unknown>): Promise<boolean> =>
  new Promise((resolve) => {
    const controller = new AbortController()
    const timer = setTimeout(() => {
      controller.abort()
      resolve(false)
    }, graceMs)
    const settle = (succeeded: boolean) => (): void => {
      clearTimeout(timer)
      resolve(succeeded)
    }
    work(controller.signal).then(settle(true), settle(false))
  })

const transactionOver = (): SqlError => new SqlError({ code: "25P01", message: "The transaction is over" })

/** A connection from checkout to release. Its calls run one after another, and none starts after it is lost. */
export class HeldConnection {
  inTransaction = false
  readonly #connection: SqlConnection
  #lost: SqlError | undefined
  #over = false
  #running = 0
  #last: Promise<unknown> = Promise.resolve()
  #discarding: Promise<void> | undefined

  constructor(connection: SqlConnection) {
    this.#connection = connection
  }

  query<Row>(sql: string, parameters: ReadonlyArray<SqlParameter> = []): Effect.Effect<SqlResult<Row>, SqlError> {
    return this.#call(async () => {
      // The protocol would end the text there, and the server would blame its own framing.
      if (sql.includes("\0")) throw new SqlError({ code: "22021", message: "SQL text can't hold a NUL character" })
      const { rows, count } = await this.#connection.query(sql, parameters)
      return { rows: rows as ReadonlyArray<Row>, count }
    })
  }

  copyIn(sql: string, chunks: Iterable<Uint8Array>): Effect.Effect<number, SqlError> {
    let sourceFault: SqlError | undefined
    const held = this
    function* watched(): Generator<Uint8Array> {
      try {
        for (const chunk of chunks) {
          if (held.#lost) throw held.#lost
          if (chunk.length > 0) yield chunk
        }
      } catch (cause) {
        sourceFault = new SqlError({ code: "58030", message: `The data of a COPY failed: ${messageOf(cause)}` })
        throw new Error("its data failed")
      }
    }
    const copy = this.#call(() => this.#connection.copyIn(sql, watched()))
    return Effect.mapError(copy, (error) => this.#lost ?? sourceFault ?? error)
  }

  /** Says whether the server did commit. */
  commit(): Effect.Effect<boolean, SqlError> {
    return this.#call(async () => {
      this.#over = true
      this.inTransaction = false
      return (await this.#connection.query("COMMIT", [])).command === "COMMIT"
    })
  }

  /** Rolls back what is open and gives the connection up, in a bounded time. */
  finish(): Effect.Effect<void> {
    this.#over = true
    if (this.#lost || this.#running > 0) return Effect.promise(() => this.#discard())
    if (!this.inTransaction) return Effect.sync(() => this.#connection.release(false))
    return Effect.promise(async () => {
      this.#connection.release(!(await succeedsInTime(() => this.#connection.query("ROLLBACK", []))))
    })
  }

  #discard(): Promise<void> {
    this.#lost ??= connectionLost("a statement on it was interrupted")
    // The cancel goes first, since a pooler forgets the key of a client that has left.
    this.#discarding ??= (async () => {
      if (this.#running > 0) await succeedsInTime((signal) => this.#connection.cancel(signal))
      this.#connection.release(true)
    })()
    return this.#discarding
  }

  #call<A>(send: () => Promise<A>): Effect.Effect<A, SqlError> {
    return Effect.callback<A, SqlError>((resume) => {
      const run = async (): Promise<void> => {
        let outcome: Effect.Effect<A, SqlError>
        try {
          if (this.#lost) throw this.#lost
          if (this.#over) throw transactionOver()
          outcome = Effect.succeed(await send())
        } catch (cause) {
          const error = asSqlError(cause)
          if (endsSession(error)) this.#lost ??= error
          outcome = Effect.fail(error)
        }
        this.#running--
        resume(outcome)
      }
      if (this.#over) return resume(Effect.fail(this.#lost ?? transactionOver()))
      this.#last = this.#running++ === 0 ? run() : this.#last.then(run)
      return Effect.promise(() => this.#discard())
    })
  }
}
