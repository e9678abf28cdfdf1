import * as Effect from "effect/Effect"
import { absent, binary } from "../encode/fields.ts"
import type { SqlError } from "../errors.ts"
import { deleteByOf, type FrozenFile, fieldAt, fieldText, shapeOf } from "../file/frozen-file.ts"
import type { SqlSession } from "../ports/sql-driver.ts"
import { literal } from "../sql/quote.ts"
import type { Target } from "../table/target.ts"

/** A sequence that fills a column, and must end past the ids that rows give for that column. */
export interface Sequence {
  readonly column: number
  readonly name: string
  readonly canSet: boolean
  readonly ascends: boolean
  readonly bounds: readonly [bigint, bigint]
}

export const readSequences = Effect.fnUntraced(function* (
  sql: SqlSession,
  target: Target,
): Effect.fn.Return<Array<Sequence>, SqlError> {
  const sequences: Array<Sequence> = []
  for (const [index, name] of target.sequences.entries()) {
    if (name === undefined) continue
    const { rows } = yield* sql.query<Record<string, string>>(
      `SELECT seqincrement, seqmin, seqmax,
        has_sequence_privilege(seqrelid, 'UPDATE') AND has_sequence_privilege(seqrelid, 'SELECT, USAGE') AS can_set
      FROM pg_catalog.pg_sequence WHERE seqrelid = ${literal(name)}::regclass`,
    )
    for (const row of rows) {
      sequences.push({
        column: index,
        name,
        canSet: row.can_set === "t",
        ascends: !row.seqincrement!.startsWith("-"),
        bounds: [BigInt(row.seqmin!), BigInt(row.seqmax!)],
      })
    }
  }
  return sequences
})

const idAt = (file: FrozenFile, row: number, column: number): number | bigint | undefined => {
  const at = fieldAt(file, row, column)
  if (at < 0 || deleteByOf(file, row)) return undefined
  const form = shapeOf(file, row)[column]!
  const codec = form === binary && file.view.getInt32(at) > 0 ? file.fields[column]!.codecName : undefined
  if (codec === "int4") return file.view.getInt32(at + 4)
  if (codec === "int8") return file.view.getBigInt64(at + 4)
  const digits = fieldText(file, at, column, form)?.trim().replaceAll("_", "")
  return digits && /^[+-]?\d+$/.test(digits) ? BigInt(digits) : undefined
}

/** Whether some of the file's rows give the column and others leave it to the sequence. */
export const mixesIds = (file: FrozenFile, { column }: Sequence): boolean =>
  new Set(file.shapes.flatMap((shape, index) => (file.deleteBy[index] ? [] : [shape[column] === absent]))).size > 1

/** The id furthest along the sequence that the file's good rows give. */
const furthestId = (
  file: FrozenFile,
  { column, ascends, bounds }: Sequence,
  rejected: ReadonlyMap<number, unknown>,
): bigint | undefined => {
  if (file.shapes.every((shape) => shape[column] === absent)) return undefined
  let furthest: number | bigint | undefined
  for (let row = file.count - 1; row >= 0; row--) {
    const id = idAt(file, row, column)
    if (id === undefined || (furthest !== undefined && (ascends ? id <= furthest : id >= furthest))) continue
    if (id >= bounds[0] && id <= bounds[1] && !rejected.has(row)) furthest = id
  }
  return furthest === undefined ? undefined : BigInt(furthest)
}

/**
 * Never moves the sequence back. An unused one shows no last value, and may have been restarted anywhere, so one value
 * is drawn to find where it stands.
 */
const advanceSql = ({ name, ascends }: Sequence, id: bigint): string => {
  const sequence = `${literal(name)}::regclass`
  return `SELECT setval(${sequence}, ${id})
    WHERE ${id} ${ascends ? ">" : "<"} COALESCE(pg_sequence_last_value(${sequence}), nextval(${sequence}))`
}

/** Moves each sequence past the ids that the file's good rows give. */
export const advanceSequences = Effect.fnUntraced(function* (
  transaction: SqlSession,
  sequences: ReadonlyArray<Sequence>,
  { file, rejected }: { readonly file: FrozenFile; readonly rejected: ReadonlyMap<number, unknown> },
  warn: (topic: string, line: string) => void,
): Effect.fn.Return<void, SqlError> {
  for (const sequence of sequences) {
    const id = furthestId(file, sequence, rejected)
    if (id === undefined) continue
    if (sequence.canSet) yield* transaction.query(advanceSql(sequence, id))
    else {
      warn(
        sequence.name,
        `The rows give ids of their own, but this role can't move the sequence ${sequence.name} past them. GRANT USAGE, UPDATE on it, or call setval after the load.`,
      )
    }
  }
})
