import { binary } from "../encode/fields.ts"
import { type Fault, LoadError } from "../errors.ts"
import type { FrozenFile } from "../file/frozen-file.ts"
import { literal } from "../sql/quote.ts"
import type { StagedObject } from "../stage/manifest.ts"
import type { Target } from "../table/target.ts"

// Binary values don't say what type they are. After an ALTER TABLE the server would misread them, or refuse good rows.

/** Whether the server may read the object itself. If not, the file's rows, which were encoded afresh, are sent. */
export const fitsColumns = ({ manifest }: StagedObject, { fields }: FrozenFile): boolean =>
  manifest.columns.every(
    ({ name, codec }) => codec === null || codec === fields.find(({ column }) => column.name === name)?.codecName,
  )

/** Fails if a type has changed under the load. It goes with the BEGIN, which gives no result: hence the division. */
export const typeGuardSql = (
  { table, takesPlainInserts, privileges: { canLock } }: Target,
  file: FrozenFile,
): Array<string> => {
  const columns = file.fields.flatMap(({ column }, at) =>
    file.shapes.some((shape) => shape[at] === binary) ? [column] : [],
  )
  if (!takesPlainInserts || columns.length === 0) return []
  const names = `ARRAY[${columns.map(({ name }) => literal(name))}]::name[]`
  const types = `ARRAY[${columns.map(({ declaredTypeName }) => literal(declaredTypeName))}]::name[]`
  const check = `SELECT 1 / (count(*) = 0)::integer AS column_types_are_unchanged
    FROM pg_catalog.pg_attribute WHERE attrelid = ${literal(table.sql)}::regclass
    AND (SELECT typname FROM pg_catalog.pg_type t WHERE t.oid = atttypid) <> (${types})[array_position(${names}, attname)]`
  return canLock ? [`LOCK TABLE ONLY ${table.sql} IN ROW EXCLUSIVE MODE`, check] : [check]
}

/** A row's own division by zero is a reject, so one that ends an import is the guard's. */
export const explainTypeGuard = ({ table }: Target, fault: Fault): Fault =>
  fault._tag === "SqlError" && fault.code === "22012"
    ? new LoadError({
        reason: "InvalidTarget",
        message: `A column of ${table.label} has changed its type since the load was opened. Open the load again to go on.`,
      })
    : fault
