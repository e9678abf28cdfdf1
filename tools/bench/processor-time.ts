import { readFileSync } from "node:fs"
import { cpus } from "node:os"

/** Seconds of processor time, over all cores. */
export interface ProcessorTime {
  /** This process, with the programs that it has run to their end. */
  readonly client: number
  /** Everything else, which is PostgreSQL and Ceph. */
  readonly servers: number
  readonly idle: number
}

const ticksPerSecond = 100

const soFar = (): ProcessorTime => {
  // Fields 14 to 17 of proc_pid_stat(5). The second may hold spaces, so they are counted from its end.
  const ticks = readFileSync("/proc/self/stat", "utf8").split(") ")[1]!.split(" ").slice(11, 15)
  const client = ticks.reduce((sum, each) => sum + Number(each), 0) / ticksPerSecond
  const busy = cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys + times.irq, 0) / 1000
  return { client, servers: busy - client, idle: cpus().reduce((sum, { times }) => sum + times.idle, 0) / 1000 }
}

export const processorTimeOf = async (run: () => Promise<unknown>): Promise<ProcessorTime> => {
  const before = soFar()
  await run()
  const { client, servers, idle } = soFar()
  return { client: client - before.client, servers: servers - before.servers, idle: idle - before.idle }
}
