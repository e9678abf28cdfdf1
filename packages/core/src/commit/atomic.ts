import * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import { LoadError } from "../errors.ts"
import type { Dialect } from "../server/dialect.ts"
import { keepWork } from "./atomic/kept-file.ts"
import type { Publication } from "./atomic/publication.ts"
import { publish } from "./atomic/publish.ts"
import type { CommitMode } from "./commit-mode.ts"

const unsupported = (message: string): LoadError => new LoadError({ reason: "Unsupported", message })

/**
 * Each file is kept with its mark, where it outlives a crash and no reader looks. When the input has ended, one
 * transaction writes them all. It works over a rehearsal as over a real load.
 */
export const atomic = Effect.fnUntraced(function* (
  base: CommitMode,
  dialect: Dialect,
  publication: Publication,
): Effect.fn.Return<CommitMode, Fault> {
  const { prepareWaitingRoom } = base.store
  if (!dialect.savepoints || !dialect.modifyingCtes) {
    return yield* unsupported(
      `An atomic load needs savepoints, which ${dialect.title} may lack. Load a copy of the table, or go without.`,
    )
  }
  if (!prepareWaitingRoom) {
    return yield* unsupported(
      "This checkpoint store has no waiting room for an atomic load's rows. Use the default one.",
    )
  }
  return {
    ...base,
    isAtomic: true,
    check: Effect.fnUntraced(function* (imports) {
      const { table } = imports.writer.target
      if (table.kind === "f") {
        return yield* unsupported(
          `${table.label} is a foreign table, which may not commit as one. Load the table behind it.`,
        )
      }
      yield* publication.check(imports)
      yield* prepareWaitingRoom
    }),
    begin: (run) => run.checkpoint(publication.begin(run)),
    workOn: (run, { file, sequence }, standing) => keepWork(run, file, sequence, standing, publication),
    publish: (run) => publish(run, publication),
  }
})
