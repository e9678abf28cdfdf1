import { totalsSql } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import type { Lease } from "./lease.ts"
import type { FeedRecords } from "./records.ts"

/** Frees an atomic feed's unpublished rows, so that their files are new again. What it has published stays known. */
export const giveUpWaiting = async (records: FeedRecords, lease: Lease): Promise<void> => {
  const { session, tables, isOurs, processId } = records
  const load = await session.ask(session.store.read(processId))
  const files = await records.files("AND is_waiting")
  const total = (name: "read" | "rejected"): number => files.reduce((sum, file) => sum + file[name], 0)
  const statements = [`DELETE FROM ${tables.feedFile} WHERE ${isOurs} AND is_waiting`]
  if (load) {
    const { totals, settings } = load
    const left = { ...totals, read: totals.read - total("read"), rejected: totals.rejected - total("rejected") }
    statements.push(
      `UPDATE ${tables.load} SET ${totalsSql(settings, { ...left, waiting: 0 }).join(", ")} WHERE ${isOurs}`,
      `DELETE FROM ${tables.waiting} WHERE ${isOurs}`,
      `DELETE FROM ${tables.reject} WHERE ${isOurs} AND row_position > ${left.read}`,
    )
  }
  await session.run(
    session.driver.transaction(
      Effect.fnUntraced(function* (transaction) {
        const sql = records.encoding.inside(transaction)
        if ((yield* sql.query(`${lease.updateSql()}; ${lease.heldSql}`)).count === 0) return yield* lease.lost
        yield* sql.query(statements.join(";\n"))
      }),
    ),
  )
}
