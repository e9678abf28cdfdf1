// node producer.ts URL ROWS [BATCH_SIZE]
// A service that makes its rows as it goes. It prints its peak memory, and the event loop's longest wait while loading.
import { readFileSync } from "node:fs"
import { monitorEventLoopDelay } from "node:perf_hooks"
import { createLoader } from "pgbarge"
import { events, generate, type Row } from "./workloads.ts"

export interface Footprint {
  readonly peakMegabytes: number
  readonly longestWaitMs: number
  /** The same in processor time, which leaves out waiting for a core. */
  readonly longestWorkMs: number
}

const [database, count, batchSize] = process.argv.slice(2)
const loader = await createLoader<Row>({ database, table: "target", ...(batchSize ? { batchSize: +batchSize } : {}) })
const waits = monitorEventLoopDelay({ resolution: 5 })
waits.enable()
let [longestWorkMs, last] = [0, process.threadCpuUsage()]
setInterval(() => {
  const { user, system } = process.threadCpuUsage(last)
  longestWorkMs = Math.max(longestWorkMs, (user + system) / 1000)
  last = process.threadCpuUsage()
}, 5).unref()
await loader.insert(generate(events.row, Number(count)))
await loader.shutdown()
// Not maxRSS, which starts at the size that the parent had when it forked.
const peakKibibytes = Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "utf8"))![1])
const footprint: Footprint = {
  peakMegabytes: (peakKibibytes * 1024) / 1e6,
  longestWaitMs: waits.max / 1e6,
  longestWorkMs,
}
console.log(JSON.stringify(footprint))
