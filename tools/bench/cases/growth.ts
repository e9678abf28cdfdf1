import { statSync } from "node:fs"
import type { Bench } from "../bench.ts"
import { csvOf, oneRowGroupOf } from "../inputs.ts"
import { commandIn, loading, node, probed, script } from "../ours.ts"
import { type Contender, layCourse, race, type Times } from "../race.ts"
import {
  count,
  figuresOf,
  footprintsTable,
  median,
  type Result,
  type Target,
  timeRatio,
  timesTable,
} from "../report.ts"
import { events, fortyColumns } from "../workloads.ts"

const peakOf = (times: Times, name: string): number =>
  median(figuresOf(times, name, (turn) => turn.footprint!.peakMegabytes))

const longestWait = (times: Times, name: string): Target => ({
  name,
  measured: Math.max(...[...times.values()].flat().map((turn) => turn.footprint!.longestWaitMs)),
  unit: " ms",
  atMost: 50,
})

/** Races a probed process against itself at ten times the size. `what` begins the targets' names. */
export const tenfold = async (
  bench: Bench,
  title: string,
  what: string,
  size: number,
  make: (size: number) => Promise<Contender>,
) => {
  const [small, large] = [await make(size), await make(size * 10)]
  const times = await race(bench, [small, large])
  const peak = peakOf(times, large.name)
  const growth = peak / peakOf(times, small.name)
  return {
    times,
    peak,
    tables: [footprintsTable(title, times)],
    time: { name: `${what}: time`, measured: timeRatio(times, large.name, small.name), unit: "×", atMost: 11 },
    memory: { name: `${what}: growth of peak memory`, measured: growth, unit: "×", atMost: 1.25 },
  }
}

/** A process of its own, so that its memory and its event loop hold nothing of the benchmark's. */
const producer = async (bench: Bench, name: string, rows: number, ...batchSize: Array<string>): Promise<Contender> => ({
  name,
  course: await layCourse(bench, events, rows),
  run: () => probed(script("producer.ts"), bench.url, `${rows}`, ...batchSize),
})

export const moreRows = async (bench: Bench): Promise<Result> => {
  const make = (rows: number): Promise<Contender> => producer(bench, `${count(rows)} rows`, rows)
  const { tables, times, peak, time, memory } = await tenfold(
    bench,
    "A producer's process",
    "10× the rows",
    bench.scaled(1_000_000),
    make,
  )
  const most = { name: "10× the rows: peak memory", measured: peak, unit: " MB", atMost: 350 }
  return { tables, targets: [time, memory, most, longestWait(times, "The event loop's longest wait, in any round")] }
}

export const moreBatches = async (bench: Bench): Promise<Result> => {
  const make = (n: number): Promise<Contender> => producer(bench, `${count(n)} batches of 10 rows`, n * 10, "10")
  const { tables, time } = await tenfold(bench, "A producer's process", "10× the batches", bench.scaled(1000), make)
  return { tables, targets: [time] }
}

/** The table starts empty, since what it holds is no matter to the client. */
export const largerReplace = async (bench: Bench): Promise<Result> => {
  const make = async (rows: number): Promise<Contender> => {
    const args = loading(bench.url, await csvOf(events, rows), ["--replace"])
    return {
      name: `${count(rows)} rows`,
      course: await layCourse(bench, events, rows),
      once: true,
      run: () => probed(...args),
    }
  }
  const { tables, memory } = await tenfold(
    bench,
    "`pgbarge load --replace`",
    "A replace, 10× the rows",
    bench.scaled(500_000),
    make,
  )
  return { tables, targets: [memory] }
}

export const oneRowGroup = async (bench: Bench): Promise<Result> => {
  const size = bench.scaled(1_000_000)
  const file = await oneRowGroupOf(fortyColumns, size)
  const name = `${count(size)} rows by 40 columns, ${Math.round(statSync(file).size / 1e6)} MB`
  const course = await layCourse(bench, fortyColumns, size)
  const times = await race(bench, [{ name, course, run: () => probed(...loading(bench.url, file)) }])
  const title = "Parquet in one row group"
  return {
    tables: [footprintsTable(title, times)],
    targets: [
      { name: `${title}: peak memory`, measured: peakOf(times, name), unit: " MB", atMost: 1000 },
      longestWait(times, `${title}: the event loop's longest wait`),
    ],
  }
}

export const startUp = async ({ url, rounds }: Bench): Promise<Result> => {
  const [bare, help] = ["`node -e 0`", "`pgbarge --help`"]
  const times = await race({ url, rounds: rounds * 4 }, [
    { name: bare, run: () => node("-e", "0") },
    { name: help, run: () => node(commandIn(), "--help") },
  ])
  return {
    tables: [timesTable("Start-up", times, 3)],
    targets: [{ name: `${help}: time against ${bare}`, measured: timeRatio(times, help, bare), unit: "×", atMost: 3 }],
  }
}
