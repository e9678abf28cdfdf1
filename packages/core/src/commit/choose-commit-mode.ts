import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Fault } from "../errors.ts"
import type { AnyOptions } from "../options.ts"
import type { Dialect } from "../server/dialect.ts"
import type { CommitMode, LoadPorts } from "./commit-mode.ts"
import { fileByFile } from "./file-by-file.ts"
import { rehearsed } from "./rehearsed.ts"

export const chooseCommitMode = (
  ports: LoadPorts,
  dialect: Dialect,
  options: AnyOptions,
): Effect.Effect<CommitMode, Fault, Scope.Scope> =>
  options.dryRun ? rehearsed(ports, dialect) : Effect.succeed(fileByFile(ports))
