import * as Memory from "@pgbarge/memory"
import { expect, test } from "vitest"
import { eventually, failureOf, loadingInto, range, rows } from "../faults/loading.ts"
import { databaseForFile } from "../support/database.ts"
import { pgVariants, postgresVariants } from "./variants.ts"

const db = await databaseForFile()
const { newTable, open, idsIn, newRole } = loadingInto(db)

/** A role whose new sessions can be made read-only for life, as those to a former primary are. */
const newLoader = async () => {
  const { role, url } = await newRole()
  await db.query(`ALTER ROLE ${role} SUPERUSER`)
  const setReadOnly = (value) => db.query(`ALTER ROLE ${role} SET default_transaction_read_only = ${value}`)
  const disconnect = () => db.query("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = $1", [role])
  return { url, setReadOnly, disconnect }
}

const { "pg with a client": _, ...reconnecting } = { ...pgVariants, ...postgresVariants }

test.each(Object.keys(reconnecting))("%s: a load leaves its read-only connections for new ones", async (name) => {
  const [table, { url, setReadOnly, disconnect }] = [await newTable(), await newLoader()]
  const faults = []
  const loader = await open(table, {
    database: reconnecting[name](url),
    onProgress: ({ retrying }) => faults.push(retrying),
  })
  await loader.insert(rows(1, 30))
  await loader.flush()
  await setReadOnly("on")
  await disconnect()
  await loader.insert(rows(31, 50))
  await eventually(() => expect(faults.join()).toContain("read-only"))
  await setReadOnly("off")
  expect(await loader.shutdown()).toMatchObject({ status: "COMPLETED", loaded: 50 })
  expect(await idsIn(table)).toEqual(range(1, 50))
})

test.each([
  ["pg", { driver: "pg" }],
  ["postgres.js", { driver: "postgres" }],
  ["checkpoints kept elsewhere", { checkpoint: Memory.checkpointLayer() }],
])("%s: a server that is read-only at the start is refused, with the remedy", async (_, options) => {
  const { url, setReadOnly } = await newLoader()
  await setReadOnly("on")
  const error = await failureOf(open(await newTable(), { database: url, ...options }))
  expect(error).toMatchObject({ reason: "Database", message: expect.stringMatching(/25006.*Connect to the primary/) })
})
