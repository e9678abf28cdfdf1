import * as Effect from "effect/Effect"
import { LoadError, toLoadError } from "../errors.ts"
import type { LoaderOptions, Summary } from "../options.ts"
import { CheckpointStore } from "../ports/checkpoint-store.ts"
import { atStart } from "../retry.ts"
import { didYouMean } from "../table/nearest.ts"
import { makeLoader } from "./make-loader.ts"
import type { Ports } from "./open.ts"

export type ResumeOptions = Pick<
  LoaderOptions,
  "maxErrorRecords" | "concurrency" | "importTimeoutMs" | "retryDelayMs" | "onReject" | "onProgress" | "log" | "signal"
>

export const requireLoad = Effect.fnUntraced(function* (processId: string) {
  const store = yield* CheckpointStore
  const load = yield* atStart(store.read(processId))
  if (load) return load
  const suggestion = didYouMean(
    processId,
    (yield* atStart(store.list)).map((each) => each.processId),
  )
  const message = `There is no load "${processId}" in this database.${suggestion || ' "pgbarge status" lists the loads.'}`
  return yield* new LoadError({ reason: "WrongLoad", message })
}, Effect.mapError(toLoadError))

/**
 * Imports a load's staged or waiting files with no source at hand. The load is COMPLETED if they reach the end of its input;
 * otherwise it stays FAILED, and its producer must go on from row `read + 1`.
 */
export const resumeLoad = (processId: string, options: ResumeOptions = {}): Effect.Effect<Summary, LoadError, Ports> =>
  Effect.gen(function* () {
    const { status, totals, table, settings, finalFiles } = yield* requireLoad(processId)
    if (status === "COMPLETED") return { processId, status, deleted: 0, ...totals, seconds: 0 }
    const { storage: _, maxErrorRecords, ...stored } = settings
    const budget = options.maxErrorRecords ?? maxErrorRecords ?? Number.POSITIVE_INFINITY
    const loader = yield* makeLoader({ ...stored, ...options, table, processId, maxErrorRecords: budget })
    if (loader.progress.files === finalFiles) return yield* loader.shutdown
    return yield* loader.fail(
      `${settings.atomic ? "Nothing was published, since" : "The staged batches are imported, but"} the input went on. Load it again under this id, from row ${loader.offset + 1}.`,
    )
  }).pipe(Effect.scoped)
