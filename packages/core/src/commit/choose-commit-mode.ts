import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Fault } from "../errors.ts"
import type { AnyOptions } from "../options.ts"
import type { Dialect } from "../server/dialect.ts"
import { adding } from "./atomic/publication.ts"
import { replacing } from "./atomic/replacing.ts"
import { atomic } from "./atomic.ts"
import type { CommitMode, LoadPorts } from "./commit-mode.ts"
import { fileByFile } from "./file-by-file.ts"
import { rehearsed } from "./rehearsed.ts"

export const chooseCommitMode = Effect.fnUntraced(function* (
  ports: LoadPorts,
  dialect: Dialect,
  options: AnyOptions,
): Effect.fn.Return<CommitMode, Fault, Scope.Scope> {
  const base = options.dryRun ? yield* rehearsed(ports, dialect) : fileByFile(ports)
  if (!options.atomic && !options.replace) return base
  return yield* atomic(base, dialect, options.replace ? replacing(options.replace, options.maxDeletes) : adding)
})
