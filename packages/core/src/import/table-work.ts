import * as Effect from "effect/Effect"
import type { Fault } from "../errors.ts"
import type { FrozenFile } from "../file/frozen-file.ts"
import type { KeyIndex } from "../file/key-index.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { StagedObject } from "../stage/manifest.ts"
import { changeLockSql } from "../write/change-lock.ts"
import { chooseAgain } from "../write/choose-writer.ts"
import { isStaleWriter } from "../write/stale-routing.ts"
import type { Writer } from "../write/writer.ts"
import type { FileOutcome, FileWork, Rollback, Standing } from "./file-work.ts"
import { overBudget, rollback } from "./file-work.ts"
import type { ImportContext } from "./import-context.ts"
import { emptyTally } from "./pass-runner.ts"
import type { Sequence } from "./sequences.ts"
import { advanceSequences, mixesIds } from "./sequences.ts"
import { Sifter } from "./sifter.ts"
import { explainTypeGuard, fitsColumns, typeGuardSql } from "./type-guard.ts"

/** A file that is ready to import. */
export interface Importable {
  readonly sequence: number
  readonly file: FrozenFile
  readonly keys: KeyIndex
  readonly object?: StagedObject | undefined
  /** Unique among the files that may be open at once, and fit for a table's name. */
  readonly name: string
}

/** Writes a file's rows into the table, within the error budget, and keeps its sequences ahead of them. */
export class TableWork implements FileWork {
  readonly #shared: ImportContext
  readonly #importable: Importable
  readonly #standing: Standing
  #writer: Writer
  #sifter: Sifter
  #tally = emptyTally()
  #transactions = 0

  constructor(shared: ImportContext, importable: Importable, standing: Standing) {
    this.#shared = shared
    this.#importable = importable
    this.#standing = standing
    this.#writer = shared.writer
    this.#sifter = this.#newSifter()
  }

  get guardSql(): ReadonlyArray<string> {
    const { guardSql, target } = this.#writer
    const [{ dialect }, { file }] = [this.#shared, this.#importable]
    return [
      ...changeLockSql(dialect, target, file),
      ...guardSql,
      ...(dialect.clientCopy ? typeGuardSql(target, file) : []),
    ]
  }

  write(transaction: SqlTransaction): Effect.Effect<void, Fault | Rollback> {
    return Effect.gen({ self: this }, function* () {
      const { file, name } = this.#importable
      // Or a generated id could be one that another row of the file gives.
      const mixed = this.#shared.sequences.filter((each) => mixesIds(file, each))
      yield* this.#advance(transaction, mixed)
      this.#tally = yield* this.#sifter.write(transaction, `${name}_${++this.#transactions}`)
    })
  }

  settle(transaction: SqlTransaction): Effect.Effect<FileOutcome, Fault | Rollback> {
    return Effect.gen({ self: this }, function* () {
      if (this.#sifter.isOverBudget) return yield* rollback("overBudget")
      yield* this.#advance(transaction, this.#shared.sequences)
      const { rejects } = this.#sifter
      const { skipped, deleted, ...kinds } = this.#tally
      const [read, rejected] = [this.#importable.file.inputRows, rejects.length]
      const counts = { read, loaded: read - skipped - rejected, skipped, rejected, ...(deleted > 0 && { deleted }) }
      return { rejects, counts: this.#shared.comparesRows ? { ...counts, ...kinds } : counts }
    })
  }

  recover(failure: Fault | Rollback): Effect.Effect<void, Fault> {
    return Effect.gen({ self: this }, function* () {
      const { turn, allowance, budget } = this.#standing
      if (isStaleWriter(failure)) return yield* Effect.andThen(turn, this.#followTables())
      if (failure._tag !== "Rollback") return yield* explainTypeGuard(this.#writer.target, failure)
      if (failure.next !== "again") yield* turn
      if (failure.next === "overBudget") return yield* overBudget(this.#sifter.rejects[allowance()]!, budget)
    })
  }

  done(): void {
    const { inserted, changed, deleted, skipped } = this.#tally
    const diverting = skipped > 0 && this.#writer.target.tables.find((table) => table.mayDivertRows)
    if (diverting) {
      const line = `A trigger or rule on ${diverting.label} may put rows elsewhere. Those count as skipped, since the server doesn't tell them from rows that were left out.`
      this.#shared.warn("diverted", line)
    }
    this.#shared.habits.rowsChanged += inserted + changed + deleted
    this.#shared.habits.fileDone(this.#sifter.rejected.size > 0)
  }

  #followTables(): Effect.Effect<void, Fault> {
    return Effect.gen({ self: this }, function* () {
      const shared = this.#shared
      if (this.#writer === shared.writer)
        shared.writer = yield* chooseAgain(shared.driver, this.#writer, shared.dialect)
      this.#writer = shared.writer
      this.#sifter = this.#newSifter()
    })
  }

  #newSifter(): Sifter {
    const { file, keys, object } = this.#importable
    const readable = object && fitsColumns(object, file) ? object : undefined
    return new Sifter({ ...this.#shared, writer: this.#writer }, file, keys, readable, this.#standing)
  }

  #advance(transaction: SqlTransaction, sequences: ReadonlyArray<Sequence>): Effect.Effect<void, Fault> {
    const rows = { file: this.#importable.file, rejected: this.#sifter.rejected }
    return advanceSequences(transaction, sequences, rows, this.#shared.warn)
  }
}
