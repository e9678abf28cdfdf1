import { join } from "node:path"
import { pathToFileURL } from "node:url"
import { expect, test } from "vitest"
import { createBucket } from "../support/bucket.ts"
import { databaseForFile } from "../support/database.ts"
import { startChild } from "./child.ts"
import { loadingInto } from "./loading.ts"

const db = await databaseForFile()
const bucket = await createBucket()
const library = pathToFileURL(join(import.meta.dirname, "../../packages/pgbarge/dist/index.js"))

// An unhandled rejection would end the program with 1, and anything left open with the deadline's kill.
test.each([
  ["shutdown", "pg", "await loader.insert([{ id: 1 }]); tell((await loader.shutdown()).status)", "COMPLETED"],
  [
    "a failed call",
    "postgres",
    "await loader.insert([{ id: 'x' }]); await loader.flush().catch(tell)",
    "TooManyRejects",
  ],
  ["a failure that no call hears", "pg", "await loader.insert([{ id: 'x' }, { id: 2 }]); tell('left')", "left"],
  ["a signal", "postgres", "await loader.insert([{ id: 1 }]); controller.abort(); tell('stopped')", "stopped"],
])("a program ends by itself after %s", async (_, driver, steps, said) => {
  const table = await loadingInto(db).newTable()
  const options = { database: db.url, driver, table, storage: bucket.url, batchSize: 2, flushIntervalMs: 600_000 }
  const program = `import { createLoader } from "${library}"
    const tell = (what) => console.log(what.reason ?? what)
    const controller = new AbortController()
    const loader = await createLoader({ ...${JSON.stringify(options)}, signal: controller.signal })
    ${steps}`
  const { code, stdout, stderr } = await startChild(["--input-type=module", "-e", program], bucket.env, 40_000).ended
  expect({ code, stdout, stderr }).toEqual({ code: 0, stdout: `${said}\n`, stderr: "" })
})
