import * as Effect from "effect/Effect"
import type { StorageService } from "../ports/storage.ts"
import type { Run } from "../run/run.ts"
import { objectKey } from "../stage/object-keys.ts"
import { writeObject } from "../stage/write-object.ts"
import type { BufferPool } from "./buffer-pool.ts"
import type { FileJob } from "./job.ts"

/** Stores the file in the bucket. */
export const stage = Effect.fnUntraced(function* (
  run: Run,
  job: FileJob,
  storage: StorageService,
  buffers: BufferPool,
) {
  const encoding = run.parts.imports.strategy?.encoding ?? "pgcopy"
  const key = objectKey(run.parts.ledger.load, job.sequence, encoding)
  job.key = key
  const { body, buffer, manifest } = yield* writeObject(job.file, encoding, buffers.take())
  yield* run.persist(`The upload of batch ${job.sequence}`, storage.put(key, [body]))
  buffers.give(buffer)
  job.object = { key, manifest }
})
