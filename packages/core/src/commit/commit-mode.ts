import type * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import type { FileWork, Standing } from "../import/file-work.ts"
import type { ImportContext } from "../import/import-context.ts"
import type { Importable } from "../import/table-work.ts"
import type { CheckpointStoreService, StrategyName } from "../ports/checkpoint-store.ts"
import type { SqlDriverService } from "../ports/sql-driver.ts"
import type { StorageService } from "../ports/storage.ts"
import type { Run } from "../run/run.ts"

/** The ports, as a load is to use them. */
export interface LoadPorts {
  readonly driver: SqlDriverService
  readonly storage: StorageService | undefined
  readonly store: CheckpointStoreService
}

/** When rows are committed. It is chosen once, when a load opens. */
export interface CommitMode extends LoadPorts {
  /** Whether what it commits lasts. If not, no retry can bring a lost transaction back, and no sequence may move. */
  readonly isDurable: boolean
  /** The only strategy that it can use, if any. */
  readonly strategy?: StrategyName
  /** Whether rows reach the table only in `publish`, which must then be asked for, and which reports the rejects. */
  readonly isAtomic: boolean
  /** Fails where it can't work. It runs before the load is claimed. */
  check(imports: ImportContext): Effect.Effect<void, Fault>
  /** Fails where the load that was claimed can't go on. */
  begin(run: Run): Effect.Effect<void, Fault>
  /** What is left to do once the input has ended, and every file is marked. */
  publish(run: Run): Effect.Effect<void, Fault>
  /** What a file's transaction does. */
  workOn(run: Run, importable: Importable, standing: Standing): FileWork
}
