import { pipeline } from "node:stream/promises"
import { from as copyFrom } from "pg-copy-streams"
import { csvChunks, textOf } from "../csv.ts"
import type { Row, Workload } from "../workloads.ts"
import { upsertClause, withClient } from "./sql.ts"

/** The next batch is made ready while the server works on the last. */
export const unnestUpserts = (
  url: string,
  rows: ReadonlyArray<Row>,
  workload: Workload,
  batch: number,
): Promise<void> =>
  withClient(url, async (client) => {
    const columns = Object.entries(workload.columns)
    // unnest would flatten an array of arrays, so those go as text.
    const arrays = columns.map(([, type], n) => `$${n + 1}::${type.endsWith("[]") ? "text" : type}[]`)
    const text = `INSERT INTO target SELECT ${columns.map(([name, type]) => `${name}::${type}`)}
      FROM unnest(${arrays}) AS u (${Object.keys(workload.columns)}) ${upsertClause(workload)}`
    let last: Promise<unknown> | undefined
    for (let start = 0; start < rows.length; start += batch) {
      const slice = rows.slice(start, start + batch)
      const values = columns.map(([name, type]) => {
        const texts = slice.map((row) => textOf(row[name]!))
        return `{"${(type === "text" ? texts.map((each) => each.replace(/["\\]/g, "\\$&")) : texts).join('","')}"}`
      })
      await last
      last = client.query({ name: "upsert", text, values })
    }
    await last
  })

export const copyStreams = (url: string, rows: ReadonlyArray<Row>, { columns }: Workload): Promise<void> =>
  withClient(url, (client) =>
    pipeline(csvChunks(rows, Object.keys(columns)), client.query(copyFrom("COPY target FROM STDIN CSV"))),
  )
