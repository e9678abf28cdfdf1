import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type { Fault } from "../../errors.ts"
import type { FrozenFile } from "../../file/frozen-file.ts"
import type { SqlSession, SqlTransaction } from "../../ports/sql-driver.ts"
import { answeredWithin } from "../../retry.ts"
import type { Run } from "../../run/run.ts"
import { readKeptFile } from "./kept-file.ts"
import type { Publishing } from "./publication.ts"

const heartbeatMs = 100

/** Reads each file while the one before it is in use, if there is a connection for that. */
export const eachKeptFile = (
  run: Run,
  transaction: SqlTransaction,
  sequences: ReadonlyArray<number>,
  onFile: () => void,
): Publishing["eachFile"] =>
  Effect.fnUntraced(function* (use, only) {
    const { driver } = run.parts
    const start = (sequence: number | undefined): Effect.Effect<Effect.Effect<FrozenFile, Fault> | undefined> => {
      if (sequence === undefined) return Effect.undefined
      if (driver.connections < 3) return Effect.succeed(readKeptFile(run, transaction, sequence, only))
      return Effect.map(Effect.forkChild(readKeptFile(run, patient(driver, run.patienceMs), sequence, only)), (fiber) =>
        keepingAwake(transaction, Fiber.join(fiber)),
      )
    }
    let next = yield* start(sequences[0])
    for (const [index, sequence] of sequences.entries()) {
      const file = yield* next!
      next = yield* start(sequences[index + 1])
      yield* use(file, sequence)
      onFile()
    }
  })

const patient = (sql: SqlSession, ms: number): SqlSession => ({
  query: (text, parameters) => answeredWithin(sql.query(text, parameters), ms),
})

/** A transaction that is silent while it waits would be taken for a dead one. */
const keepingAwake = Effect.fnUntraced(function* <A>(transaction: SqlTransaction, wait: Effect.Effect<A, Fault>) {
  while (true) {
    const result = yield* Effect.timeoutOption(wait, heartbeatMs)
    if (result._tag === "Some") return result.value
    yield* transaction.query("SELECT 1")
  }
})
