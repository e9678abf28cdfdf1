import { createLoader } from "pgbarge"

/** Loads `rows` in one call. Gives the summary, with the rejects and the logged lines. */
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
  await loader.insert(rows).catch(() => {})
  return { ...(await loader.shutdown()), rejects, lines }
}
