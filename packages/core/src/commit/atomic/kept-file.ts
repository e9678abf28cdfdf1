import * as Effect from "effect/Effect"
import type { Fault } from "../../errors.ts"
import { LoadError } from "../../errors.ts"
import { type FrozenFile, namesOf } from "../../file/frozen-file.ts"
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

// A waiting file is its manifest and its object, as a bucket would hold them, in base64. Where publishing reads some
// columns ahead of the rest, a second pair has only those. The first part is the `Contents`, as JSON.

interface Contents {
  readonly sizes: ReadonlyArray<number>
  /** The second pair's columns. */
  readonly extract: ReadonlyArray<string>
}

/** Node keeps a string of under 1 MB in the heap, where it is freed cheaply. A larger one sets off full collections. */
const partBytes = 720 * 1024

const partsOf = Effect.fnUntraced(function* (file: FrozenFile, extract: ReadonlyArray<number>) {
  const objects = [yield* writeObject(file, "pgcopy", Buffer.allocUnsafeSlow(file.starts.at(-1)! + 64 * 1024))]
  if (extract.length > 0) objects.push(yield* writeObject(file, "pgcopy", Buffer.allocUnsafeSlow(64 * 1024), extract))
  const pieces = objects.flatMap(({ manifest, body }) => [Buffer.from(JSON.stringify(manifest)), body])
  const contents: Contents = { sizes: pieces.map(({ length }) => length), extract: namesOf(file.fields, extract) }
  const parts = [Buffer.from(JSON.stringify(contents)).toString("base64")]
  for (const piece of pieces) {
    for (let start = 0; start < piece.length; start += partBytes) {
      parts.push(piece.toString("base64", start, start + partBytes))
      yield* Effect.yieldNow
    }
  }
  return parts
})

/** With `only`, the file may lack the other columns. */
export const readKeptFile = Effect.fnUntraced(function* (
  run: Run,
  sql: SqlSession,
  sequence: number,
  only?: ReadonlyArray<string>,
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
  const { sizes, extract } = JSON.parse(Buffer.from(yield* readPart, "base64").toString()) as Contents
  const first = only?.every((name) => extract.includes(name)) ? 2 : 0
  for (const size of sizes.slice(0, first)) next += Math.ceil(size / partBytes)
  const [head, body] = sizes.slice(first, first + 2).map((size) => Buffer.allocUnsafeSlow(size))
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
  { repeats, readsFirst }: Publication,
): FileWork => ({
  guardSql: [],
  write: Effect.fnUntraced(function* (transaction) {
    if (file.inputRows === 0) return
    if (!repeats && isPublished(run)) {
      const message = `Load "${run.parts.ledger.load.processId}" has replaced its rows already, so it takes no more. Use a new id for each replace.`
      return yield* new LoadError({ reason: "WrongLoad", message })
    }
    yield* roomOf(run).keep(transaction, sequence, yield* partsOf(file, readsFirst(run.parts.imports.writer.target)))
  }),
  settle: () => {
    const { rejects, inputRows: read, count: waiting } = file
    if (rejects.length > allowance()) return Effect.fail(overBudget(rejects[allowance()]!, budget))
    return Effect.succeed({ rejects, counts: { read, waiting, rejected: rejects.length } })
  },
  recover: (failure) => (failure._tag === "Rollback" ? turn : Effect.fail(failure)),
  done: () => {},
})
