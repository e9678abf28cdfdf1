/** Runs a pass of deletes on each table, and gives the number of rows removed. */
export const deleteRows = Effect.fnUntraced(function* (
  transaction: SqlTransaction,
  target: Target,
  destinations: ReadonlyArray<Destination>,
  pass: Pass,
  { from, parameters }: SourceRows,
): Effect.fn.Return<number, SqlError> {
  const { forms, deleteBy } = pass.layout
  // The server reads a text only once a row is there to compare it with, so a bad one could pass unseen.
  const reads = target.columns.flatMap((column, index) => (forms[index] === text ? [`count(${given(column)})`] : []))
  if (reads.length > 0) yield* transaction.query(`SELECT ${reads.join(", ")} FROM ${from}`, parameters)
  let removed = 0
  for (const into of destinations) {
    const tests = deleteBy!.map((index) => equalSql(stored(into, target.columns[index]!), given(target.columns[index]!)))
    const where = [...tests, isNoNewerSql(target, pass, into)].join(" AND ")
    removed += (yield* transaction.query(`DELETE FROM ${into.table.sql} AS f USING ${from} WHERE ${where}`, parameters)).count
  }
  return removed
})
