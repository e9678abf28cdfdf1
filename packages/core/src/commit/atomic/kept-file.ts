import * as Effect from "effect/Effect"
import type { Fault } from "../../errors.ts"
import { LoadError } from "../../errors.ts"
import type { FrozenFile } from "../../file/frozen-file.ts"
import type { FileWork, Standing } from "../../import/file-work.ts"
import { overBudget } from "../../import/file-work.ts"
import type { SqlSession } from "../../ports/sql-driver.ts"
import type { Run } from "../../run/run.ts"
import type { Manifest } from "../../stage/manifest.ts"
import { checksumOf } from "../../stage/manifest.ts"
import { readObject } from "../../stage/read-object.ts"
import { writeObject } from "../../stage/write-object.ts"
import type { Publication } from "./publication.ts"
import { isPublished, roomOf } from "./publication.ts"

// A waiting file is its object and its manifest, as a bucket would hold them, in base64. The first part has their sizes.

/** Small enough to encode, send and decode without holding the event loop. */
const partBytes = 1536 * 1024

const partsOf = Effect.fnUntraced(function* (file: FrozenFile) {
  const room = Buffer.allocUnsafeSlow(file.starts.at(-1)! + 64 * 1024)
  const { body, manifest } = yield* writeObject(file, "pgcopy", room)
  const pieces = [Buffer.from(JSON.stringify(manifest)), body]
  const parts = [pieces.map(({ length }) => length).join(" ")]
  for (const piece of pieces) {
    for (let start = 0; start < piece.length; start += partBytes) {
      parts.push(piece.toString("base64", start, start + partBytes))
      yield* Effect.yieldNow
    }
  }
  return parts
})

export const readKeptFile = Effect.fnUntraced(function* (
  run: Run,
  sql: SqlSession,
  sequence: number,
): Effect.fn.Return<FrozenFile, Fault> {
  const damaged = new LoadError({
    reason: "Database",
    message: `The waiting rows of load "${run.parts.ledger.load.processId}" are damaged. Give it up with "pgbarge clean ID", and load it again.`,
  })
  let next = 0
  const readPart = Effect.flatMap(
    Effect.suspend(() => roomOf(run).read(sql, sequence, next++)),
    (part) => (part ? Effect.succeed(part) : Effect.fail(damaged)),
  )
  const [head, body] = (yield* readPart).split(" ").map((size) => Buffer.allocUnsafeSlow(Number(size)))
  for (const piece of [head!, body!]) {
    for (let start = 0; start < piece.length; start += partBytes) piece.write(yield* readPart, start, "base64")
  }
  const manifest = JSON.parse(head!.toString()) as Manifest
  if ((yield* checksumOf(body!, manifest)) !== manifest.sha256) return yield* damaged
  return yield* readObject(body!, manifest, run.parts.encoder, () => Buffer.allocUnsafeSlow(body!.length))
})

/** A file's transaction in an atomic load. Only the rejects that the client found are known yet. */
export const keepWork = (
  run: Run,
  file: FrozenFile,
  sequence: number,
  { allowance, budget, turn }: Standing,
  { repeats }: Publication,
): FileWork => ({
  guardSql: [],
  write: Effect.fnUntraced(function* (transaction) {
    if (file.inputRows === 0) return
    if (!repeats && isPublished(run)) {
      const message = `Load "${run.parts.ledger.load.processId}" has replaced its rows already, so it takes no more. Use a new id for each replace.`
      return yield* new LoadError({ reason: "WrongLoad", message })
    }
    yield* roomOf(run).keep(transaction, sequence, yield* partsOf(file))
  }),
  settle: () => {
    const { rejects, inputRows: read, count: waiting } = file
    if (rejects.length > allowance()) return Effect.fail(overBudget(rejects[allowance()]!, budget))
    return Effect.succeed({ rejects, counts: { read, waiting, rejected: rejects.length } })
  },
  recover: (failure) => (failure._tag === "Rollback" ? turn : Effect.fail(failure)),
  done: () => {},
})
