import * as Effect from "effect/Effect"
import { LoadError } from "../../errors.ts"
import type { Publication, Publishing } from "./publication.ts"

/** Gives the check to make of a count of deleted rows. */
export const deleteLimit = Effect.fnUntraced(function* (
  { run, transaction, imports }: Publishing,
  { scopeSql }: Publication,
) {
  const { maxDeletes = "100%" } = run.parts.settings
  const { target, destinations } = imports.writer
  let [most, ofAll] = [typeof maxDeletes === "number" ? maxDeletes : Number.POSITIVE_INFINITY, ""]
  if (typeof maxDeletes === "string" && Number.parseFloat(maxDeletes) < 100) {
    const counts = destinations.map((into) => `(SELECT count(*) FROM ${scopeSql(into, target)})`)
    const size = Number((yield* transaction.query(`SELECT ${counts.join(" + ")} AS size`)).rows[0]!.size)
    most = (size * Number.parseFloat(maxDeletes)) / 100
    ofAll = ` of ${size}`
  }
  return (deleted: number): Effect.Effect<void, LoadError> => {
    const message = `The load would delete ${deleted}${ofAll} rows of ${target.table.label}, and maxDeletes (--max-deletes) is ${maxDeletes}, so nothing was changed. Check the input, or raise that limit.`
    return deleted > most ? Effect.fail(new LoadError({ reason: "Input", message })) : Effect.void
  }
})
