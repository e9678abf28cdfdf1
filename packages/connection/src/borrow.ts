import type { SqlConnection } from "@pgbarge/core"

export type SqlCalls = Omit<SqlConnection, "release">

/**
 * For a connection that is the user's, and so can't be closed. Discarding it lets the running call end and rolls back,
 * in the background; only then is it given back.
 */
export const borrow = (calls: SqlCalls, giveBack: () => void): SqlConnection => {
  let running: Promise<unknown> = Promise.resolve()
  const track = <A>(call: Promise<A>): Promise<A> => {
    running = call
    return call
  }
  const rollBack = (): Promise<unknown> => calls.query("ROLLBACK", [])
  return {
    query: (sql, parameters) => track(calls.query(sql, parameters)),
    copyIn: (sql, chunks) => track(calls.copyIn(sql, chunks)),
    cancel: calls.cancel,
    release: (discard) => {
      if (!discard) return giveBack()
      // Twice, since a late cancel may hit the first rollback.
      running.then(rollBack, rollBack).catch(rollBack).then(giveBack, giveBack)
    },
  }
}
