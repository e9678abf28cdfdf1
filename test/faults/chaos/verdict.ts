import { isDeepStrictEqual } from "node:util"
import { contentOf } from "../../support/oracle.ts"

/** Counts with repeats. A row that is the wrong version of its key counts as one of each. */
const compareRows = (actual: string[], expected: string[]) => {
  const surplus = new Map<string, number>()
  for (const row of actual) surplus.set(row, (surplus.get(row) ?? 0) + 1)
  for (const row of expected) surplus.set(row, (surplus.get(row) ?? 0) - 1)
  const sum = (sign: number) => [...surplus.values()].reduce((total, each) => total + Math.max(each * sign, 0), 0)
  return { lost: sum(-1), doubled: sum(1) }
}

/** Holds a finished load's table, summary and checkpoint to the oracle's result. */
export const judge = async (db, id: string, summary, expected) => {
  const ofLoad = (what: string, table: string, order = "") =>
    db.query(`SELECT ${what} FROM relyt_sys.${table} WHERE process_id = '${id}' ${order}`)
  const { status, read, loaded, skipped, rejected, deleted, files } = summary
  const rejects = await ofLoad("row_position::int AS position", "pgbarge_reject", "ORDER BY 1")
  const checks = {
    summary: [
      [status, read, loaded, skipped, rejected, deleted],
      ["COMPLETED", expected.read, expected.loaded, expected.skipped, expected.rejected.length, expected.deleted ?? 0],
    ],
    "stored rejects": [rejects.map(({ position }) => position), expected.rejected],
    "file records": [
      await ofLoad("status, count(*)::int AS files, sum(num_records)::int AS read", "pgbarge_file", "GROUP BY 1"),
      [{ status: "IMPORTED", files, read: expected.read }],
    ],
    "checkpoint row": [
      await ofLoad("status, files_total, files_imported, error_records", "relyt_loader_checkpoint"),
      [{ status: "COMPLETED", files_total: files, files_imported: files, error_records: expected.rejected.length }],
    ],
    ...(summary.waiting !== undefined && { "waiting rows": [await ofLoad("part", "pgbarge_waiting"), []] }),
    "external tables": [await db.query("TABLE pg_foreign_table"), []],
  }
  const problems = Object.entries(checks)
    .filter(([, [actual, wanted]]) => !isDeepStrictEqual(actual, wanted))
    .map(([name, [actual, wanted]]) => `${name}: ${JSON.stringify(actual)}, not ${JSON.stringify(wanted)}`)
  return { ...compareRows(await contentOf(db, id), expected.content), problems }
}

/** Whether a reader of an atomic load's table sees its old rows or its new ones. */
export const isOldOrNew = async (db, id: string, { before, content }) => {
  const seen = await contentOf(db, id)
  return isDeepStrictEqual(seen, before) || isDeepStrictEqual(seen, content)
}
