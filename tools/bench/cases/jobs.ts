import { queryOnce } from "../../servers/postgres.ts"
import type { Bench } from "../bench.ts"
import { csvOf, jsonLinesOf, parquetOf } from "../inputs.ts"
import { loading, node } from "../ours.ts"
import { copyCommand, duckdbPipe, psql, psqlChanges, psqlCopy, psqlMerge } from "../peers/programs.ts"
import { type Course, layCourse, race } from "../race.ts"
import { count, figuresOf, median, type Result, speedTarget, type Target, timeRatio, timesTable } from "../report.ts"
import { changesTo, events, indexedEvents, shrunkSnapshot, snapshot, type Workload } from "../workloads.ts"
import { names } from "./against-peers.ts"

/** The command against what people would run instead, on the same file of a million rows. */
interface Job {
  readonly name: string
  readonly workload: Workload
  /** Default: CSV. */
  readonly fileOf?: typeof csvOf
  /** What the table holds at the start. */
  readonly over?: Workload
  /** The table at the end, where that isn't the file's rows. */
  readonly course?: Course
  readonly flags?: ReadonlyArray<string>
  readonly peer: readonly [name: string, run: (url: string, file: string) => Promise<string>]
  /** Our speed against the peer's. */
  readonly atLeast?: number
  /** Our time against the peer's, where that is pgbarge too. */
  readonly atMost?: number
  /** Our WAL against the peer's. */
  readonly walAtMost?: number
}

const rows = 1_000_000

const job =
  ({
    name,
    workload,
    fileOf = csvOf,
    over,
    flags = [],
    peer: [peer, runPeer],
    atLeast,
    atMost,
    walAtMost,
    ...rest
  }: Job) =>
  async (bench: Bench): Promise<Result> => {
    const { url } = bench
    const size = bench.scaled(rows)
    const file = await fileOf(workload, size)
    const end = rest.course ?? (await layCourse(bench, workload, size))
    const course = { ...end, ...(over && { startsAs: await csvOf(over, size) }) }
    const ours = `\`${["pgbarge load", ...flags].join(" ")}\``
    const start = flags.includes("--create") && { before: () => queryOnce(url, "DROP TABLE IF EXISTS target") }
    const times = await race(bench, [
      { name: peer, course, run: () => runPeer(url, file) },
      { name: ours, course, ...start, run: () => node(...loading(url, file, flags)) },
    ])
    const speed = timeRatio(times, peer, ours)
    const wal = (whose: string): number => median(figuresOf(times, whose, (turn) => turn.walMegabytes))
    const targets: Array<Target> = []
    if (atLeast) targets.push(speedTarget(times, name, ours, peer, atLeast))
    if (atMost) targets.push({ name: `${name}: time against ${peer}`, measured: 1 / speed, unit: "×", atMost })
    if (walAtMost) {
      targets.push({
        name: `${name}: WAL against ${peer}`,
        measured: wal(ours) / wal(peer),
        unit: "×",
        atMost: walAtMost,
      })
    }
    return {
      tables: [timesTable(`${name}, ${count(size)} rows`, times)],
      targets,
      bars: atLeast ? [{ job: name, peer, speed }] : [],
    }
  }

const pipe = ["DuckDB piped into psql", duckdbPipe] as const

export const jsonLines = job({ name: "JSON Lines", workload: events, fileOf: jsonLinesOf, peer: pipe, atLeast: 1.1 })

export const parquet = job({ name: "Parquet", workload: events, fileOf: parquetOf, peer: pipe, atLeast: 1.3 })

export const create = job({
  name: "CSV, guessing the table",
  workload: events,
  flags: ["--create", "--key", "id"],
  peer: [`${names.copy} into a ready table`, psqlCopy],
  atLeast: 0.9,
})

export const laterSnapshot = job({
  name: "A snapshot, 2% changed",
  workload: snapshot,
  over: indexedEvents,
  peer: [names.merge, (url, csv) => psqlMerge(url, csv, snapshot)],
  atLeast: 2.8,
  walAtMost: 0.33,
})

export const replace = job({
  name: "A replace, 2% changed and 1% gone",
  workload: shrunkSnapshot,
  over: indexedEvents,
  flags: ["--replace"],
  peer: ["`TRUNCATE` and `\\copy`", (url, csv) => psql(url, "TRUNCATE target", copyCommand("target", csv))],
  atLeast: 1,
})

export const atomic = job({
  name: "An atomic load of new keys",
  workload: indexedEvents,
  flags: ["--atomic"],
  peer: ["a plain load", (url, csv) => node(...loading(url, csv))],
  atMost: 1.5,
})

export const changeFeed = async (bench: Bench): Promise<Result> => {
  const { changes, outcome } = changesTo(bench.scaled(rows))
  return job({
    name: "Updates, inserts and deletes",
    workload: changes,
    over: events,
    course: await layCourse(bench, outcome, 2 * bench.scaled(rows)),
    flags: ["--delete-when", "op=D"],
    peer: ["a careful psql script", (url, csv) => psqlChanges(url, csv, changes, outcome)],
    atLeast: 1.3,
  })(bench)
}
