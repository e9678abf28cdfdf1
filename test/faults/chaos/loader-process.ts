import { join } from "node:path"
import { startChild } from "../child.ts"
import { tables } from "./input.ts"

export const batchSize = 100

const command = join(import.meta.dirname, "../../../packages/pgbarge/dist/bin.js")
const producer = join(import.meta.dirname, "producer.ts")

/** Starts a process that loads `file` as the load `id`, into the table of that name, and prints its summary. */
export const startLoader = (scenario, { id, file, concurrency, database, env, flags: more = [] }) => {
  const { driver, route, resumeBy, skew } = scenario
  const { options, flags: modeFlags = [] } = tables[scenario.table]
  const storage = route === "unstaged copy" ? "none" : "s3://chaos/loads"
  const strategy = route === "file_fdw" ? route : "copy"
  const shared = { table: id, driver, storage, strategy, concurrency }
  if (resumeBy !== "--id") {
    const settings = { ...shared, ...options, database, processId: id, batchSize, file, resumeBy, skew }
    return startChild([producer, JSON.stringify(settings)], env)
  }
  const flags = { ...shared, url: database, id, "batch-size": batchSize, "max-errors": "unlimited" }
  const words = Object.entries(flags).flatMap(([name, value]) => [`--${name}`, String(value)])
  return startChild([command, "load", file, "--json", ...words, ...modeFlags, ...more], env)
}
