import * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import type { FileState } from "../lifecycle.ts"
import type { Pipeline } from "../pipeline/pipeline.ts"
import type { StorageService } from "../ports/storage.ts"
import type { Run } from "../run/run.ts"
import { collect } from "../stage/collect.ts"
import { checksumOf, type Manifest, type StagedObject } from "../stage/manifest.ts"
import { readObject } from "../stage/read-object.ts"
import { sweepObjects } from "../stage/sweep.ts"

/** A wrong checksum may be a bad transfer; several in a row are a bad object. */
const downloads = 3

const download = Effect.fnUntraced(function* (run: Run, storage: StorageService, { key, manifest }: StagedObject) {
  for (let left = downloads; left > 0; left--) {
    const chunks = yield* Effect.catch(run.persist(`The download of ${key}`, collect(storage.get(key))), (fault) =>
      fault._tag === "StorageError" && fault.reason === "NotFound" ? Effect.succeed(undefined) : Effect.fail(fault),
    )
    if (!chunks) return undefined
    const body = Buffer.concat(chunks)
    if ((yield* checksumOf(body, manifest)) === manifest.sha256) return body
  }
  return undefined
})

/** Imports the files that earlier owners stored, up to the first gap, and discards the rest. */
export const recover = Effect.fnUntraced(function* (run: Run, pipeline: Pipeline): Effect.fn.Return<void, Fault> {
  const { ledger, storage, encoder, settings, log } = run.parts
  const { load } = ledger
  if (load.owner === 1) return
  let sequence = load.totals.files + 1
  for (const record of storage ? ledger.unfinished : []) {
    if (record.sequence !== sequence || record.manifest === undefined) break
    const object = { key: record.key!, manifest: JSON.parse(record.manifest) as Manifest }
    if (object.manifest.offset !== run.taken) break
    yield* pipeline.room
    const body = yield* download(run, storage!, object)
    if (!body) {
      log(
        `The staged batch ${object.key} is missing or damaged. The input must be sent again from row ${run.taken + 1}.`,
      )
      break
    }
    const state: FileState =
      record.status === "ERROR"
        ? { _tag: "ERROR", stored: true, reason: record.error ?? "" }
        : { _tag: "FROZEN", stored: true }
    pipeline.submit(yield* readObject(body, object.manifest, encoder, () => pipeline.buffers.take()), record, {
      state,
      object,
    })
    run.taken += record.rows
    sequence++
  }
  yield* pipeline.drained
  yield* run.checkpoint(ledger.discardFrom(sequence))
  yield* pipeline.publish()
  if (!storage) return
  const isKept = (number: number): boolean => settings.keepFiles && number < sequence
  yield* run.tidy(sweepObjects(storage, load, { owner: load.owner - 1, isKept }))
})
