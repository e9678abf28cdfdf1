// node --expose-gc objects.ts LIBRARY URL WORKLOAD ROWS
// Loads ready objects with a cold library. Node's start and the import count, but making the objects doesn't.
import type { Account } from "../race.ts"
import { changedEvents, events, generate, type Row } from "../workloads.ts"

const [library, database, name, count] = process.argv.slice(2)
const rows = [...generate([events, changedEvents].find((workload) => workload.name === name)!.row, Number(count))]
globalThis.gc?.()
const nodeStart = performance.nodeTiming.bootstrapComplete / 1000
const { user, system } = process.cpuUsage()
const untimed = { seconds: performance.now() / 1000 - nodeStart, client: (user + system) / 1e6 - nodeStart }

const { createLoader }: typeof import("pgbarge") = await import(library!)
const loader = await createLoader<Row>({ database, table: "target" })
await loader.insert(rows)
await loader.shutdown()
console.log(JSON.stringify({ untimed } satisfies Account))
