import * as Effect from "effect/Effect"
import type { Target } from "../table/target.ts"
import { insertSql } from "./insert-sql.ts"
import { isSetUpSql, staleGuardSql } from "./stale-routing.ts"
import type { Writer } from "./writer.ts"

export const oneTableWriter = (target: Target): Writer => ({
  target,
  goesAlone: false,
  scans: 1,
  guardSql: staleGuardSql(target, isSetUpSql(target)),
  write: (transaction, source, pass, { isPlain }) =>
    (isPlain ? source.copyInto?.(target.table.sql, pass) : undefined) ??
    source.withRows(pass, ({ from, parameters }) =>
      Effect.map(transaction.query(insertSql({ target, pass, from, isPlain }), parameters), ({ count }) => count),
    ),
})
