import * as Effect from "effect/Effect"
import { LoadError, messageOf } from "../errors.ts"
import type { Reject } from "../rows/reject.ts"
import { describeReject } from "../rows/reject.ts"
import type { Run } from "./run.ts"

export const reportRejects = (
  { parts: { log, options } }: Run,
  rejects: ReadonlyArray<Reject>,
): Effect.Effect<void, LoadError> =>
  Effect.tryPromise({
    try: async (stop) => {
      for (const reject of rejects) {
        stop.throwIfAborted()
        log(`Rejected ${describeReject(reject)}`)
        await options.onReject?.(reject)
      }
    },
    catch: (cause) => new LoadError({ reason: "Input", message: `onReject threw: ${messageOf(cause)}`, cause }),
  })
