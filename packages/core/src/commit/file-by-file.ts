import * as Effect from "effect/Effect"
import { TableWork } from "../import/table-work.ts"
import type { CommitMode, LoadPorts } from "./commit-mode.ts"

/** Each file's rows commit with its mark, so readers see the load arrive. */
export const fileByFile = (ports: LoadPorts): CommitMode => ({
  ...ports,
  isDurable: true,
  isAtomic: false,
  check: () => Effect.void,
  begin: () => Effect.void,
  publish: () => Effect.void,
  workOn: (run, importable, standing) => new TableWork(run.parts.imports, importable, standing),
})
