// node --expose-gc --import probe.mjs PROGRAM…
// Prints the program's Footprint as it exits. It isn't TypeScript, whose stripper would add to the memory.
import { subscribe } from "node:diagnostics_channel"
import { readFileSync, writeSync } from "node:fs"
import { monitorEventLoopDelay } from "node:perf_hooks"
import { isMainThread } from "node:worker_threads"

const waits = monitorEventLoopDelay({ resolution: 5 })
let longestWorkMs = 0

// The loop is watched from the first connection on, once the program's modules are loaded.
subscribe("net.client.socket", () => {
  if (!waits.enable()) return
  let last = process.threadCpuUsage()
  setInterval(() => {
    const { user, system } = process.threadCpuUsage(last)
    longestWorkMs = Math.max(longestWorkMs, (user + system) / 1000)
    last = process.threadCpuUsage()
  }, 5).unref()
})

process.on("exit", (code) => {
  if (!isMainThread || code !== 0) return
  if (waits.count === 0) throw new Error("The event loop was never watched.")
  // Not maxRSS, which starts at the size that the parent had when it forked.
  const peakKibibytes = Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "utf8"))[1])
  // Buffers that one collection frees are counted until the next.
  globalThis.gc()
  globalThis.gc()
  const { heapUsed, arrayBuffers } = process.memoryUsage()
  const memory = { peakMegabytes: (peakKibibytes * 1024) / 1e6, liveMegabytes: (heapUsed + arrayBuffers) / 1e6 }
  writeSync(1, `\n${JSON.stringify({ footprint: { ...memory, longestWaitMs: waits.max / 1e6, longestWorkMs } })}\n`)
})
