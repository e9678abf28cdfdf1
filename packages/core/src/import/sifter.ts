import * as Effect from "effect/Effect"
import { text } from "../encode/fields.ts"
import type { Fault, SqlError } from "../errors.ts"
import { type FrozenFile, positionOf, rowTexts, shapeOf } from "../file/frozen-file.ts"
import type { KeyIndex } from "../file/key-index.ts"
import { type Pass, type Plan, planImport } from "../plan/plan.ts"
import { Worklist } from "../plan/worklist.ts"
import type { SqlTransaction } from "../ports/sql-driver.ts"
import type { Reject } from "../rows/reject.ts"
import { clientSource } from "../source/client-source.ts"
import { externalSource } from "../source/external-source.ts"
import type { RowSource } from "../source/row-source.ts"
import type { StagedObject } from "../stage/manifest.ts"
import type { Target } from "../table/target.ts"
import type { Rollback, Standing } from "./file-work.ts"
import { rollback } from "./file-work.ts"
import { type ImportContext, temporarySchema } from "./import-context.ts"
import { isRowError, mayBeBadText, suspectRow, toReject } from "./row-errors.ts"

const savepoint = "SAVEPOINT pgbarge_pass"

/**
 * Writes one file's rows, and finds the bad ones. It outlives its transactions: what it has learnt carries over to the
 * next try, which is how a server without savepoints gets to the bad row too.
 */
export class Sifter {
  /** By row. */
  readonly rejected = new Map<number, Reject>()
  readonly #context: ImportContext
  readonly #target: Target
  readonly #file: FrozenFile
  readonly #keys: KeyIndex
  readonly #object: StagedObject | undefined
  readonly #standing: Standing
  #plan: Plan
  #work: Worklist
  /** Whether the file is thought to have bad rows. A clean file is spared the savepoints. */
  #isolates: boolean

  constructor(
    context: ImportContext,
    file: FrozenFile,
    keys: KeyIndex,
    object: StagedObject | undefined,
    standing: Standing,
  ) {
    this.#context = context
    this.#target = context.writer.target
    this.#file = file
    this.#keys = keys
    this.#object = context.strategy?.encoding === object?.manifest.encoding ? object : undefined
    this.#standing = standing
    this.#plan = this.#replan()
    this.#work = new Worklist(this.#plan.passes)
    this.#isolates = context.habits.expectsRejects && !this.#object
  }

  /** All found so far, in input order. */
  get rejects(): Array<Reject> {
    return [...this.#file.rejects, ...this.rejected.values()].sort((a, b) => a.position - b.position)
  }

  get isOverBudget(): boolean {
    return this.#file.rejects.length + this.rejected.size > this.#standing.allowance()
  }

  /** Gives the number of rows skipped. */
  write(transaction: SqlTransaction, tableName: string): Effect.Effect<number, Fault | Rollback> {
    return Effect.gen({ self: this }, function* () {
      const { dialect, writer } = this.#context
      const target = this.#target
      const hasSavepoint = this.#isolates && dialect.savepoints
      this.#work.rewind()
      this.#stopAtBudget()
      const source = yield* this.#openSource(transaction, tableName)
      if (hasSavepoint) yield* transaction.query(savepoint)
      let skipped = 0
      for (let pass = this.#work.current(source.mostRows); pass; pass = this.#work.current(source.mostRows)) {
        const wasFirst = this.#standing.isFirst()
        const isPlain = this.#triesPlain(pass)
        const result = yield* Effect.result(
          writer.write(transaction, source, pass, { isPlain, keysAreExact: this.#keys.isExact }),
        )
        if (result._tag === "Success") {
          if (target.onConflict === "nothing") skipped += pass.rows.length - result.success
          this.#work.succeed()
          if (hasSavepoint && this.#work.length > 0) yield* transaction.query(`RELEASE ${savepoint}; ${savepoint}`)
          continue
        }
        const error = result.failure
        if (error._tag !== "SqlError" || !this.#mayBeOfRow(error, pass)) return yield* error
        if (hasSavepoint) yield* transaction.query(`ROLLBACK TO ${savepoint}`)
        if (isPlain && error.code === "23505" && target.onConflict !== "error") this.#context.habits.newKeys.lose()
        else if (!wasFirst && !target.judgesRowsAlone) return yield* rollback("inTurn")
        else yield* this.#learnFrom(transaction, error, pass, hasSavepoint)
        if (!hasSavepoint) return yield* rollback("again")
      }
      if (this.isOverBudget) return yield* rollback("overBudget")
      if ([...this.rejected.keys()].some((row) => this.#plan.reliesOn.has(row))) {
        this.#plan = this.#replan()
        this.#work = new Worklist(this.#plan.passes)
        return yield* rollback("again")
      }
      yield* source.close
      return skipped
    })
  }

  /**
   * Narrowing down takes many small statements, so where the client can send rows it does, whatever the strategy.
   * Past the budget only the first rows are wanted, and a fetch that the server cuts short would count as failed.
   */
  #openSource(transaction: SqlTransaction, tableName: string): Effect.Effect<RowSource, Fault | Rollback> {
    const { dialect, strategy, scratchSchema, writer } = this.#context
    const object = this.#object
    const wantsPart = this.#isolates || this.isOverBudget
    if (!strategy || !object || this.#work.length === 0 || (wantsPart && dialect.clientCopy)) {
      const can = { copy: dialect.clientCopy, makeTemporaryTables: scratchSchema === temporarySchema }
      return Effect.succeed(clientSource(transaction, this.#file, can))
    }
    const scans = this.#work.length * writer.scans
    const read = { strategy, object, dialect, scratchSchema, tableName, scans }
    return Effect.catch(
      externalSource(transaction, this.#file, read),
      (error): Effect.Effect<never, Fault | Rollback> => {
        if (error._tag !== "SqlError" || !isRowError(error) || !dialect.clientCopy) return Effect.fail(error)
        this.#isolates = true
        return rollback("again")
      },
    )
  }

  #replan(): Plan {
    return planImport(this.#file, this.#keys, { target: this.#target, dialect: this.#context.dialect }, this.rejected)
  }

  #triesPlain(pass: Pass): boolean {
    const { dialect, habits } = this.#context
    const target = this.#target
    if (!target.takesPlainInserts) return false
    return (
      target.onConflict === "error" ||
      (dialect.clientCopy && habits.newKeys.isOn && !pass.repeatsKeys && !pass.onlyChecks)
    )
  }

  #mayBeOfRow(error: SqlError, { layout }: Pass): boolean {
    return isRowError(error) || (mayBeBadText(error) && this.#context.dialect.savepoints && layout.forms.includes(text))
  }

  #learnFrom(
    transaction: SqlTransaction,
    error: SqlError,
    pass: Pass,
    hasSavepoint: boolean,
  ): Effect.Effect<void, Fault> {
    return Effect.gen({ self: this }, function* () {
      const { dialect } = this.#context
      const target = this.#target
      this.#isolates = true
      if (pass.rows.length > 1)
        return error.code === "21000" ? this.#work.separate() : this.#work.narrow(suspectRow(error))
      // Reading a whole object can fail on another row than the one that was asked for.
      if (dialect.savepoints && !hasSavepoint) return
      const row = pass.rows[0]!
      const column = isRowError(error) ? undefined : yield* this.#findBadText(transaction, row, error)
      this.rejected.set(row, toReject(this.#file, row, target, error, column))
      this.#work.reject()
      this.#stopAtBudget()
    })
  }

  /** The column whose text alone raises `error`. If there is none, the fault isn't the row's. */
  #findBadText(transaction: SqlTransaction, row: number, error: SqlError): Effect.Effect<string, Fault> {
    return Effect.gen({ self: this }, function* () {
      const values = rowTexts(this.#file, row)
      for (const [index, { name, type }] of this.#target.columns.entries()) {
        if (shapeOf(this.#file, row)[index] !== text) continue
        const cast = yield* Effect.result(transaction.query(`SELECT CAST($1::text AS ${type.sql})`, [values[index]!]))
        if (cast._tag === "Success") continue
        yield* transaction.query(`ROLLBACK TO ${savepoint}`)
        if (cast.failure.code === error.code) return name
      }
      return yield* error
    })
  }

  /** Once over the budget, all that is left to learn is whether an earlier row was the one too many. */
  #stopAtBudget(): void {
    if (!this.isOverBudget) return
    const { position } = this.rejects[this.#standing.allowance()]!
    this.#work.keep((row) => positionOf(this.#file, row) < position)
  }
}
