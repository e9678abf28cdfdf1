import * as Effect from "effect/Effect"
import type { Fault } from "../../errors.ts"
import { LoadError } from "../../errors.ts"
import type { FrozenFile } from "../../file/frozen-file.ts"
import type { ImportContext } from "../../import/import-context.ts"
import type { Totals, WaitingRoom } from "../../ports/checkpoint-store.ts"
import type { SqlTransaction } from "../../ports/sql-driver.ts"
import type { Run } from "../../run/run.ts"
import type { Target } from "../../table/target.ts"
import type { Destination } from "../../write/insert-sql.ts"
import type { Writer } from "../../write/writer.ts"

/** The transaction that publishes an atomic load. */
export interface Publishing {
  readonly run: Run
  readonly transaction: SqlTransaction
  /** Its `driver` is that transaction. */
  readonly imports: ImportContext
  /** Reads the waiting files in order, or at least those columns of them. It may be called again. */
  eachFile(
    use: (file: FrozenFile, sequence: number) => Effect.Effect<void, Fault>,
    only?: ReadonlyArray<string>,
  ): Effect.Effect<void, Fault>
}

/** What publishing does besides writing the input's rows. */
export interface Publication {
  /** Whether the load may take more rows once it has been published. */
  readonly repeats: boolean
  /** The columns that `clear` reads of the files. */
  readsFirst(target: Target): ReadonlyArray<number>
  check(imports: ImportContext): Effect.Effect<void, Fault>
  begin(run: Run): Effect.Effect<void, Fault>
  /** SQL that the transaction begins with. */
  lockSql(target: Target): ReadonlyArray<string>
  /** The rows that `maxDeletes` is a share of, as what follows FROM. */
  scopeSql(into: Destination, target: Target): string
  /** Runs before the rows are written, and gives how many of the table's it removed. */
  clear(publishing: Publishing): Effect.Effect<number, Fault>
  writer(writer: Writer): Writer
  /** Runs after the rows are written. */
  confirm(publishing: Publishing, totals: Totals): Effect.Effect<void, Fault>
}

/** The input's rows, and nothing else. */
export const adding: Publication = {
  repeats: true,
  readsFirst: () => [],
  check: () => Effect.void,
  begin: () => Effect.void,
  lockSql: () => [],
  scopeSql: ({ table }) => table.sql,
  clear: () => Effect.succeed(0),
  writer: (writer) => writer,
  confirm: () => Effect.void,
}

export const roomOf = (run: Run): WaitingRoom => run.parts.ledger.waitingRoom!

export const isPublished = ({ totals }: Run): boolean => totals.inserted !== undefined

export const hiddenRows = ({ parts: { ledger } }: Run): LoadError =>
  new LoadError({
    reason: "WrongLoad",
    message: `This role can't see all the waiting rows of load "${ledger.load.processId}". Go on with it as the role that began it.`,
  })
