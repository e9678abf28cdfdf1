import * as Effect from "effect/Effect"
import { text } from "../encode/fields.ts"
import type { Fault, SqlError } from "../errors.ts"
import { type FrozenFile, hasDeletes, positionOf, rowTexts, shapeOf } from "../file/frozen-file.ts"
import type { KeyIndex } from "../file/key-index.ts"
import { incompleteRows } from "../plan/incomplete-rows.ts"
import { withLateRows } from "../plan/late-rows.ts"
import type { Pass, Plan } from "../plan/pass.ts"
import { planImport } from "../plan/plan.ts"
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
import type { Tally } from "./pass-runner.ts"
import { dropsFastPath, emptyTally, mannerFor, needsTrial, runPass, trialRows } from "./pass-runner.ts"
import { isRowError, mayBeBadText, rejectOf, suspectRow, toReject } from "./row-errors.ts"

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
  #followsReferences = false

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
    for (const { row, column, reason } of incompleteRows(file, this.#target)) {
      this.rejected.set(row, rejectOf(file, row, { reason, column: file.fields[column]!.column.name }))
    }
    this.#plan = this.#makePlan(true)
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

  write(transaction: SqlTransaction, tableName: string): Effect.Effect<Tally, Fault | Rollback> {
    return Effect.gen({ self: this }, function* () {
      const context = this.#context
      const startedAt = Date.now()
      const hasSavepoint = this.#isolates && context.dialect.savepoints
      this.#work.rewind()
      this.#stopAtBudget()
      const source = yield* this.#openSource(transaction, tableName)
      if (hasSavepoint) yield* transaction.query(savepoint)
      const tally = emptyTally()
      for (let pass = this.#work.current(source.mostRows); pass; pass = this.#work.current(source.mostRows)) {
        if (pass.isLate) yield* this.#standing.hold(transaction, startedAt)
        const wasFirst = this.#standing.isFirst()
        const manner = mannerFor(context, pass, this.#keys)
        // The server would read a whole object for each part.
        if (source.copyInto && needsTrial(context, pass, manner)) {
          this.#work.cutAt(trialRows)
          continue
        }
        const result = yield* Effect.result(runPass(context, { transaction, source, tally }, pass, manner))
        if (result._tag === "Success") {
          this.#work.succeed()
          if (hasSavepoint && this.#work.length > 0) yield* transaction.query(`RELEASE ${savepoint}; ${savepoint}`)
          continue
        }
        const error = result.failure
        if (error._tag !== "SqlError") return yield* error
        const wasFastPath = dropsFastPath(context, manner, error)
        if (!wasFastPath && !this.#mayBeOfRow(error, pass)) return yield* error
        if (hasSavepoint) yield* transaction.query(`ROLLBACK TO ${savepoint}`)
        if (!wasFastPath) {
          if (!wasFirst && !this.#target.judgesRowsAlone) return yield* rollback("inTurn")
          if (this.#plan.isGuess || this.#beginsToFollow(error)) return yield* this.#startOver()
          yield* this.#learnFrom(transaction, error, pass, hasSavepoint)
        }
        if (!hasSavepoint) return yield* rollback("again")
      }
      if (this.isOverBudget) return yield* rollback("overBudget")
      if ([...this.rejected.keys()].some((row) => this.#plan.reliesOn?.has(row))) return yield* this.#startOver()
      yield* source.close
      return tally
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

  #makePlan(mayGuess: boolean): Plan {
    const { dialect } = this.#context
    const known = { excluded: this.rejected, followsReferences: this.#followsReferences }
    const plan = planImport(this.#file, this.#keys, { target: this.#target, dialect, mayGuess, ...known })
    return this.#standing.isFirst() ? plan : withLateRows(plan, this.#target, this.#standing.lateRows)
  }

  /** Cutting a pass parts a row from a later one that it refers to. Among deletes, no row may move. */
  #beginsToFollow({ code, constraint }: SqlError): boolean {
    const isOwn = code === "23503" && this.#target.table.selfReferences.some(({ name }) => name === constraint)
    if (!isOwn || this.#followsReferences || hasDeletes(this.#file)) return false
    this.#followsReferences = true
    return true
  }

  /** With a plan that is sure, and that leaves out the rows found bad so far. */
  #startOver(): Effect.Effect<never, Rollback> {
    this.#plan = this.#makePlan(false)
    this.#work = new Worklist(this.#plan.passes)
    return rollback("again")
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
    this.#work.keep((row) => positionOf(this.#file, row) < position && !this.#plan.postponed?.has(row))
  }
}
