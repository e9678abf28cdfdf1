import * as s3 from "@pgbarge/s3"
import { queryOnce } from "../../servers/postgres.ts"
import { type Bench, run } from "../bench.ts"
import { command, loadObjects } from "../ours.ts"
import { goDesign } from "../peers/go-design.ts"
import { copyStreams, unnestUpserts } from "../peers/node-pg.ts"
import { pgloader, psqlCopy, psqlMerge } from "../peers/programs.ts"
import { copyReadyBinary, dumpBinary } from "../peers/ready-binary.ts"
import { type Contender, type Course, layCourse, race, type Times } from "../race.ts"
import { count, type Result, type Target, timeRatio, timesTable } from "../report.ts"
import { articles, changedEvents, embeddings, events, generate, type Workload } from "../workloads.ts"

export const names = {
  copy: "`psql \\copy`",
  merge: "psql with a merge",
  unnest: "`pg`, `unnest` upserts",
  streams: "pg-copy-streams",
  pgloader: "pgloader",
  go: "the Go SDK's design",
  ceiling: "the ceiling: ready binary, two connections",
  unstaged: "pgbarge, no bucket",
  staged: "pgbarge, `copy` staged in S3",
  external: "pgbarge, `file_fdw`",
  command: "`pgbarge load`, no bucket",
} as const

type Entry = keyof typeof names

/** Races those contenders, who reach the database at `url`. Programs get a ready CSV file, and libraries ready objects. */
export const raceOn = async (
  bench: Bench,
  course: Course,
  entries: ReadonlyArray<Entry>,
  url: string = bench.url,
): Promise<Times> => {
  const { workload } = course
  const csv = await bench.writeCsv(workload, course.count)
  const rows = entries.includes("unstaged") ? [...generate(workload.row, course.count)] : []
  const binary = entries.includes("ceiling") ? await dumpBinary(url, course.count, 100_000) : []
  const bucket = entries.includes("staged") ? await bench.bucket() : undefined
  const storage = bucket && s3.layer(bucket)
  const runs: Record<Entry, Contender["run"]> = {
    copy: () => psqlCopy(url, csv),
    merge: () => psqlMerge(url, csv, workload),
    unnest: () => unnestUpserts(url, rows, workload, workload === articles || workload === embeddings ? 500 : 10_000),
    streams: () => copyStreams(url, rows, workload),
    pgloader: () => pgloader(url, csv),
    go: () => goDesign(url, bucket!, rows, workload),
    ceiling: () => copyReadyBinary(url, binary),
    unstaged: () => loadObjects(url, rows),
    staged: () => loadObjects(url, rows, { storage }),
    external: () => loadObjects(url, rows, { storage, strategy: "file_fdw" }),
    command: () => run(process.execPath, command, "load", csv, "--table", "target", "--url", url),
  }
  const times = await race(
    bench,
    entries.map((entry) => ({ name: names[entry], course, run: runs[entry] })),
  )
  await bench.stopBucket()
  return times
}

const speed = (times: Times, what: string, ours: Entry, peer: Entry, atLeast: number): Target => ({
  name: `${what}: speed against ${names[peer]}`,
  measured: timeRatio(times, names[peer], names[ours]),
  unit: "×",
  atLeast,
})

export const newKeys = async (bench: Bench): Promise<Result> => {
  const course = await layCourse(bench, events, bench.scaled(1_000_000))
  const entries = [
    "copy",
    "merge",
    "unnest",
    "streams",
    "pgloader",
    "go",
    "ceiling",
    "unstaged",
    "staged",
    "external",
  ] as const
  const times = await raceOn(bench, course, entries)
  return {
    tables: [timesTable(`${count(course.count)} rows, new keys`, times)],
    targets: [
      speed(times, "New keys, no bucket", "unstaged", "copy", 2),
      speed(times, "New keys, `copy` staged in S3", "staged", "copy", 0.9),
      speed(times, "New keys, `file_fdw`", "external", "go", 2.2),
    ],
  }
}

export const existingKeys = async (bench: Bench): Promise<Result> => {
  await layCourse(bench, events, bench.scaled(1_000_000))
  await queryOnce(bench.url, "CREATE TABLE earlier AS SELECT * FROM target")
  const course = { ...(await layCourse(bench, changedEvents, bench.scaled(1_000_000))), startsAs: "earlier" }
  const times = await raceOn(bench, course, ["merge", "unnest", "unstaged"])
  await queryOnce(bench.url, "DROP TABLE earlier")
  return {
    tables: [timesTable(`${count(course.count)} rows, every key there`, times)],
    targets: [speed(times, "Every key there, no bucket", "unstaged", "merge", 1.6)],
  }
}

export const csvFile = async (bench: Bench): Promise<Result> => {
  const course = await layCourse(bench, events, bench.scaled(2_000_000))
  const times = await raceOn(bench, course, ["copy", "pgloader", "command"])
  return {
    tables: [timesTable(`A CSV file of ${count(course.count)} rows`, times)],
    targets: [
      speed(times, "The command on a CSV file", "command", "copy", 1.1),
      speed(times, "The command on a CSV file", "command", "pgloader", 15),
    ],
  }
}

const otherShape =
  (workload: Workload, rows: number, title: string) =>
  async (bench: Bench): Promise<Result> => {
    const course = await layCourse(bench, workload, bench.scaled(rows))
    const times = await raceOn(bench, course, ["copy", "unnest", "streams", "unstaged", "staged", "command"])
    return { tables: [timesTable(`${count(course.count)} rows ${title}`, times)], targets: [] }
  }

export const wideText = otherShape(articles, 100_000, "of 1.9 kB of text")
export const vectors = otherShape(embeddings, 10_000, "of float4[768]")
