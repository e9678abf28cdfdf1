import { SqlError } from "@pgbarge/core"
import type { SqlCalls } from "./borrow.ts"

/** The same calls, which also tell when the server has refused one for being read-only. */
export const onReadOnly = (calls: SqlCalls, tell: () => void): SqlCalls => {
  const watch = (fault: unknown): never => {
    if (fault instanceof SqlError && fault.code === "25006") tell()
    throw fault
  }
  return {
    query: (sql, parameters) => calls.query(sql, parameters).catch(watch),
    copyIn: (sql, chunks) => calls.copyIn(sql, chunks).catch(watch),
    cancel: calls.cancel,
  }
}
