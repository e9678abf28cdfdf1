import { createLoader } from "pgbarge"
import { deleteByOf } from "./oracle.ts"

/** One call for each run of upserts, and of `deletion`s by the same columns. */
const send = async (loader, rows) => {
  if (!Array.isArray(rows) || !rows.some((row) => row && deleteByOf(row))) return loader.insert(rows)
  for (let start = 0, end = 1; start < rows.length; start = end++) {
    const by = deleteByOf(rows[start])
    while (end < rows.length && `${deleteByOf(rows[end])}` === `${by}`) end++
    await (by
      ? loader.delete(rows.slice(start, end), by.length > 0 ? { by } : {})
      : loader.insert(rows.slice(start, end)))
  }
}

/** Loads `rows`, in one call where it can. Gives the summary, with the rejects and the logged lines. */
export const load = async (db, options, rows) => {
  const rejects = []
  const lines = []
  const loader = await createLoader({
    database: db.url,
    storage: "none",
    onReject: (reject) => rejects.push(reject),
    log: (line) => lines.push(line),
    ...options,
  })
  // A failure comes again from shutdown, which must run either way to free the connections.
  await send(loader, rows).catch(() => {})
  return { ...(await loader.shutdown()), rejects, lines }
}
