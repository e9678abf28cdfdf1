import { join } from "node:path"
import { type Bench, run } from "../bench.ts"
import { command } from "../ours.ts"
import type { Footprint } from "../producer.ts"
import { type Contender, layCourse, race } from "../race.ts"
import { count, markdownTable, median, type Result, secondsOf, timeRatio, timesTable, withSpread } from "../report.ts"
import { events } from "../workloads.ts"

interface Producer extends Contender {
  readonly peaks: Array<number>
  readonly waits: Array<number>
  readonly works: Array<number>
}

/** A process of its own, so that its memory and its event loop hold nothing of the benchmark's. */
const producer = async (bench: Bench, name: string, rows: number, ...batchSize: Array<string>): Promise<Producer> => {
  const script = join(import.meta.dirname, "../producer.ts")
  const [peaks, waits, works]: [Array<number>, Array<number>, Array<number>] = [[], [], []]
  const load = async (): Promise<void> => {
    const footprint = JSON.parse(await run(process.execPath, script, bench.url, `${rows}`, ...batchSize)) as Footprint
    peaks.push(footprint.peakMegabytes)
    waits.push(footprint.longestWaitMs)
    works.push(footprint.longestWorkMs)
  }
  return { name, peaks, waits, works, course: await layCourse(bench, events, rows), run: load }
}

const tenfold = async (bench: Bench, make: (factor: number) => Promise<Producer>) => {
  const [small, large] = [await make(1), await make(10)]
  const times = await race(bench, [small, large])
  const table = markdownTable(
    ["A producer's process", "Seconds", "Peak memory, MB", "The event loop's longest wait, ms", "Its longest work, ms"],
    [small, large].map(({ name, peaks, waits, works }) => [
      name,
      withSpread(secondsOf(times, name)),
      withSpread(peaks, 0),
      withSpread(waits, 0),
      withSpread(works, 0),
    ]),
  )
  return { small, large, table, slowdown: timeRatio(times, large.name, small.name) }
}

export const moreRows = async (bench: Bench): Promise<Result> => {
  const rows = bench.scaled(1_000_000)
  const { small, large, table, slowdown } = await tenfold(bench, (factor) =>
    producer(bench, `${count(rows * factor)} rows`, rows * factor),
  )
  const peak = median(large.peaks)
  return {
    tables: [table],
    targets: [
      { name: "10× the rows: time", measured: slowdown, unit: "×", atMost: 11 },
      { name: "10× the rows: growth of peak memory", measured: peak / median(small.peaks), unit: "×", atMost: 1.25 },
      { name: "10× the rows: peak memory", measured: peak, unit: " MB", atMost: 350 },
      {
        name: "The event loop's longest wait, in any round",
        measured: Math.max(...small.waits, ...large.waits),
        unit: " ms",
        atMost: 50,
      },
    ],
  }
}

export const moreFiles = async (bench: Bench): Promise<Result> => {
  const files = bench.scaled(1000)
  const { table, slowdown } = await tenfold(bench, (factor) =>
    producer(bench, `${count(files * factor)} files of 10 rows`, files * factor * 10, "10"),
  )
  return { tables: [table], targets: [{ name: "10× the files: time", measured: slowdown, unit: "×", atMost: 11 }] }
}

export const startUp = async ({ url, rounds }: Bench): Promise<Result> => {
  const [bare, help] = ["`node -e 0`", "`pgbarge --help`"]
  const times = await race({ url, rounds: rounds * 4 }, [
    { name: bare, run: () => run(process.execPath, "-e", "0") },
    { name: help, run: () => run(process.execPath, command, "--help") },
  ])
  return {
    tables: [timesTable("Start-up", times, 3)],
    targets: [{ name: `${help}: time against ${bare}`, measured: timeRatio(times, help, bare), unit: "×", atMost: 3 }],
  }
}
